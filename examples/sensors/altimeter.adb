package body Altimeter with Refined_State => (History => (Samples, Newest)) is

   Window : constant := 4;
   subtype Slot is Positive range 1 .. Window;
   type Sample_Ring is array (Slot) of Altitude;

   Samples : Sample_Ring := (others => 0);
   Newest  : Slot := Slot'First;

   procedure Sample (R : Voting.Readings) with
     Refined_Global  => (In_Out => (Samples, Newest)),
     Refined_Depends => (Samples =>+ (Newest, R), Newest =>+ null)
   is
   begin
      Newest := Newest mod Window + 1;
      Samples (Newest) := Voting.Median (R);
   end Sample;

   function Current return Altitude with Refined_Global => Samples is
      Sum : Natural := 0;
   begin
      for S in Slot loop
         Sum := Sum + Samples (S);
         pragma Loop_Invariant (Sum <= S * Altitude'Last);
      end loop;
      return Sum / Window;
   end Current;

end Altimeter;
