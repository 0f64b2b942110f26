--  RM A.5.2.
package Ada.Numerics.Float_Random with SPARK_Mode, Always_Terminates is
   type Generator is limited private with Default_Initial_Condition;
   subtype Uniformly_Distributed is Float range 0.0 .. 1.0;

   function Random (Gen : Generator) return Uniformly_Distributed with
     Side_Effects,
     Global => null;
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
end Ada.Numerics.Float_Random;
