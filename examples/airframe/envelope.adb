package body Envelope with Refined_State => (Limits => (Highest, Fastest)) is

   Highest : Altitude;
   Fastest : Rate_Limit;

   function Ceiling return Altitude is (Highest) with Refined_Global => Highest;
   function Best_Climb return Rate_Limit is (Fastest) with Refined_Global => Fastest;

begin
   Highest := Altitude'Last - Airframe.Mass;
   Fastest := Climb_Rate'Last - Airframe.Mass / 250;
end Envelope;
