with Arithmetic; use Arithmetic;

package body Controller with Refined_State => (Memory => Previous) is

   Largest_Step : constant := 5;

   Previous : Climb_Rate := 0;

   --  The speed from which a steady deceleration ends at the target.
   function Approach (Error : Feet) return Integer is
     (if Error >= 0 then Square_Root (Error) else -Square_Root (-Error));

   procedure Command (Current, Target : Altitude; Rate : out Climb_Rate) with
     Refined_Global  => (Input => Envelope.Limits, In_Out => Previous),
     Refined_Depends => ((Rate, Previous) => (Current, Target, Previous, Envelope.Limits))
   is
      Gentle : constant Integer :=
        Clamp (Approach (Target - Current), Previous - Largest_Step, Previous + Largest_Step);
   begin
      Rate := Clamp (Gentle, -Envelope.Best_Climb, Envelope.Best_Climb);
      Previous := Rate;
   end Command;

end Controller;
