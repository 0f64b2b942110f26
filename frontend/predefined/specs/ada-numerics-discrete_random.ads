--  RM A.5.2. Generators stands for the state of every Generator, which an "in" parameter changes.
generic
   type Result_Subtype is (<>);
package Ada.Numerics.Discrete_Random with
  SPARK_Mode,
  Always_Terminates,
  Abstract_State => Generators,
  Initializes => Generators
is
   type Generator is limited private with Default_Initial_Condition;

   function Random (Gen : Generator) return Result_Subtype with
     Side_Effects,
     Global => (In_Out => Generators);

   function Random (Gen : Generator; First, Last : Result_Subtype) return Result_Subtype with
     Side_Effects,
     Global => (In_Out => Generators),
     Pre => First <= Last,
     Post => Random'Result in First .. Last;

   procedure Reset (Gen : Generator) with Global => (In_Out => Generators);
   procedure Reset (Gen : Generator; Initiator : Integer) with Global => (In_Out => Generators);

   type State is private;
   Max_Image_Width : constant := 624 * 11;

   procedure Save (Gen : Generator; To_State : out State) with Global => Generators;
   procedure Reset (Gen : Generator; From_State : State) with Global => (In_Out => Generators);
   function Image (Of_State : State) return String with Global => null;
   function Value (Coded_State : String) return State with SPARK_Mode => Off;
private
   pragma SPARK_Mode (Off);
   type Generator is limited null record;
   type State is null record;
end Ada.Numerics.Discrete_Random;
