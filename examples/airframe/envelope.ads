with Airframe;
pragma Elaborate_All (Airframe);
with Units; use Units;

--  What the aircraft can safely do. The limits are worked out from its mass
--  during elaboration, so Airframe must be elaborated first.
package Envelope with
  Abstract_State => Limits,
  Initializes    => (Limits => Airframe.Loading)
is

   subtype Rate_Limit is Climb_Rate range 10 .. Climb_Rate'Last;

   function Ceiling return Altitude with Global => Limits;
   function Best_Climb return Rate_Limit with Global => Limits;

end Envelope;
