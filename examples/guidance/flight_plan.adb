package body Flight_Plan with Refined_State => (Legs => (Levels, Count)) is

   type Level_List is array (1 .. Capacity) of Altitude;

   Levels : Level_List := (others => 0);
   Count  : Leg_Count := 0;

   function Remaining return Leg_Count is (Count) with Refined_Global => Count;

   function Target return Altitude is (Levels (1)) with
     Refined_Global => (Input => Levels, Proof_In => Count);

   function Stays_Below (Limit : Altitude) return Boolean is
     (for all L in 1 .. Count => Levels (L) <= Limit)
   with Refined_Global => (Levels, Count);

   procedure Append (Level : Altitude) with Refined_Global => (In_Out => (Levels, Count)) is
   begin
      Count := Count + 1;
      Levels (Count) := Level;
   end Append;

   procedure Advance with Refined_Global => (In_Out => (Levels, Count)) is
   begin
      Levels (1 .. Count - 1) := Levels (2 .. Count);
      Count := Count - 1;
   end Advance;

   procedure Cap (Limit : Altitude) with Refined_Global => (In_Out => Levels, Input => Count) is
   begin
      for L in 1 .. Count loop
         Levels (L) := Altitude'Min (Levels (L), Limit);
         pragma Loop_Invariant (for all Done in 1 .. L => Levels (Done) <= Limit);
      end loop;
   end Cap;

end Flight_Plan;
