--  RM A.18.26. The result is in order only if "<" is a strict weak ordering, so nothing is promised.
generic
   type Index_Type is (<>);
   type Element_Type is private;
   type Array_Type is array (Index_Type) of Element_Type;
   with function "<" (Left, Right : Element_Type) return Boolean is <>;
procedure Ada.Containers.Generic_Constrained_Array_Sort (Container : in out Array_Type) with
  Pure,
  SPARK_Mode => Off;
