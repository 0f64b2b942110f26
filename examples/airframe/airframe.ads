with Units; use Units;

--  How the aircraft is loaded, which is known once this package is elaborated.
package Airframe with
  Abstract_State => Loading,
  Initializes    => Loading
is

   function Mass return Kilograms with Global => Loading;

end Airframe;
