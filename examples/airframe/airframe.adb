package body Airframe with Refined_State => (Loading => Tanks) is

   Empty_Mass : constant := 7_400;

   type Tank is (Left, Centre, Right);
   subtype Fuel is Kilograms range 0 .. 2_000;
   type Tank_Levels is array (Tank) of Fuel;

   Tanks : Tank_Levels;

   function Mass return Kilograms is
     (Empty_Mass + Tanks (Left) + Tanks (Centre) + Tanks (Right))
   with Refined_Global => Tanks;

begin
   Tanks := (Centre => 600, others => 1_500);
end Airframe;
