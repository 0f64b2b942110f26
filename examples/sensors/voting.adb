package body Voting is

   function Median (R : Readings) return Altitude is
      Lower  : constant Altitude := Altitude'Min (R (Captain), R (First_Officer));
      Higher : constant Altitude := Altitude'Max (R (Captain), R (First_Officer));
   begin
      return Altitude'Max (Lower, Altitude'Min (Higher, R (Standby)));
   end Median;

   function Agree (R : Readings) return Boolean is
      Middle : constant Altitude := Median (R);
   begin
      for C in Channel loop
         if abs (R (C) - Middle) > Tolerance then
            return False;
         end if;
         pragma Loop_Invariant (for all D in Channel'First .. C => abs (R (D) - Middle) <= Tolerance);
      end loop;
      return True;
   end Agree;

end Voting;
