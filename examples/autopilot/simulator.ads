with Units; use Units;
with Voting;

--  Stands in for the aircraft. Its standby altimeter sticks at 3,000 feet.
package Simulator with
  Abstract_State => World,
  Initializes    => World
is

   function Instruments return Voting.Readings with Global => World;

   procedure Fly (Rate : Climb_Rate) with
     Global  => (In_Out => World),
     Depends => (World =>+ Rate);

end Simulator;
