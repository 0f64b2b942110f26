--  The physical quantities of the autopilot.
package Units with Pure is

   subtype Feet is Integer range -100_000 .. 100_000;
   subtype Altitude is Feet range 0 .. 45_000;

   --  A vertical speed, in feet for each cycle of the control loop.
   subtype Climb_Rate is Integer range -100 .. 100;

   subtype Kilograms is Integer range 0 .. 20_000;

end Units;
