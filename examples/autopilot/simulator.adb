with Arithmetic;

package body Simulator with Refined_State => (World => Height) is

   Height : Altitude := 0;

   function Instruments return Voting.Readings is
     (Voting.Captain       => Height,
      Voting.First_Officer => Altitude'Min (Height + 6, Altitude'Last),
      Voting.Standby       => Altitude'Min (Height, 3_000))
   with Refined_Global => Height;

   procedure Fly (Rate : Climb_Rate) with
     Refined_Global  => (In_Out => Height),
     Refined_Depends => (Height =>+ Rate)
   is
   begin
      Height := Arithmetic.Clamp (Height + Rate, Altitude'First, Altitude'Last);
   end Fly;

end Simulator;
