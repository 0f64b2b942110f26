with Units; use Units;
with Voting;

--  The altitude, voted on and averaged over the last few cycles.
package Altimeter with
  Abstract_State => History,
  Initializes    => History
is

   procedure Sample (R : Voting.Readings) with
     Global  => (In_Out => History),
     Depends => (History =>+ R);

   function Current return Altitude with Global => History;

end Altimeter;
