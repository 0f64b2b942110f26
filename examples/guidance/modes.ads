with Units; use Units;

package Modes with Pure is

   type Mode is (Climb, Descend, Hold);

   --  An altitude counts as reached within this many feet.
   Capture_Band : constant := 20;

   function Choose (Current, Target : Altitude) return Mode with
     Contract_Cases =>
       (Target - Current > Capture_Band        => Choose'Result = Climb,
        Current - Target > Capture_Band        => Choose'Result = Descend,
        abs (Target - Current) <= Capture_Band => Choose'Result = Hold);

end Modes;
