with Units; use Units;

--  Two good altimeters outvote one that has failed.
package Voting with Pure is

   type Channel is (Captain, First_Officer, Standby);
   type Readings is array (Channel) of Altitude;

   Tolerance : constant := 200;

   function Median (R : Readings) return Altitude with
     Post => (for some C in Channel => R (C) = Median'Result);

   function Agree (R : Readings) return Boolean with
     Post => Agree'Result = (for all C in Channel => abs (R (C) - Median (R)) <= Tolerance);

end Voting;
