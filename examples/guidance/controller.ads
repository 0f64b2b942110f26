with Envelope;
with Units; use Units;

--  Commands a vertical speed that stays in the envelope and changes gently.
package Controller with
  Abstract_State => Memory,
  Initializes    => Memory
is

   procedure Command (Current, Target : Altitude; Rate : out Climb_Rate) with
     Global  => (Input => Envelope.Limits, In_Out => Memory),
     Depends => ((Rate, Memory) => (Current, Target, Memory, Envelope.Limits)),
     Post    => abs Rate <= Envelope.Best_Climb;

end Controller;
