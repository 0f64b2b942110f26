--  RM A.5.2.
generic
   type Result_Subtype is (<>);
package Ada.Numerics.Discrete_Random with SPARK_Mode, Always_Terminates is
   type Generator is limited private with Default_Initial_Condition;

   function Random (Gen : Generator) return Result_Subtype with
     Side_Effects,
     Global => null,
     Pre => Result_Subtype'First <= Result_Subtype'Last;
   pragma Annotate (GNATprove, Mutable_In_Parameters, Generator);

   function Random (Gen : Generator; First, Last : Result_Subtype) return Result_Subtype with
     Side_Effects,
     Global => null,
     Pre => First <= Last,
     Post => Random'Result in First .. Last;
   pragma Annotate (GNATprove, Mutable_In_Parameters, Generator);

   procedure Reset (Gen : Generator) with Global => null;
   pragma Annotate (GNATprove, Mutable_In_Parameters, Generator);
   procedure Reset (Gen : Generator; Initiator : Integer) with Global => null;
   pragma Annotate (GNATprove, Mutable_In_Parameters, Generator);

   type State is private;
   Max_Image_Width : constant := 624 * 11;

   procedure Save (Gen : Generator; To_State : out State) with Global => null;
   procedure Reset (Gen : Generator; From_State : State) with Global => null;
   pragma Annotate (GNATprove, Mutable_In_Parameters, Generator);

   --  This is not Ada's. Value raises Constraint_Error on any other string.
   function Is_State_Image (Coded_State : String) return Boolean with Ghost, Global => null;

   function Image (Of_State : State) return String with
     Global => null,
     Post => Is_State_Image (Image'Result);
   function Value (Coded_State : String) return State with
     Global => null,
     Pre => Is_State_Image (Coded_State);
private
   pragma SPARK_Mode (Off);
   type State is null record;
   type Generator is access State;
end Ada.Numerics.Discrete_Random;
