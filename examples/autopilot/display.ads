with Units; use Units;

package Display with
  Abstract_State => Screen,
  Initializes    => Screen
is

   procedure Reached (Level : Altitude) with Global => (In_Out => Screen);

   procedure Altimeters_Disagree with Global => (In_Out => Screen);

end Display;
