--  GNAT's name for the big integers that only ghost code uses.
with Ada.Numerics.Big_Numbers.Big_Integers;

package Ada.Numerics.Big_Numbers.Big_Integers_Ghost renames Ada.Numerics.Big_Numbers.Big_Integers;
