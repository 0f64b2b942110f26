package body Modes is

   function Choose (Current, Target : Altitude) return Mode is
   begin
      if abs (Target - Current) <= Capture_Band then
         return Hold;
      elsif Target > Current then
         return Climb;
      else
         return Descend;
      end if;
   end Choose;

end Modes;
