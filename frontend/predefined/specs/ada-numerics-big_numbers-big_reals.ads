--  RM A.5.7. Proof knows Big_Real as the mathematical reals, and these operations by name.
--  Only an object that was never given a value is invalid, and flow analysis finds those.
with Ada.Numerics.Big_Numbers.Big_Integers; use Ada.Numerics.Big_Numbers.Big_Integers;

package Ada.Numerics.Big_Numbers.Big_Reals with Preelaborate, SPARK_Mode, Always_Terminates is
   type Big_Real is private with Real_Literal => From_Universal_Image;

   function Is_Valid (Arg : Big_Real) return Boolean with Global => null, Post => Is_Valid'Result;
   subtype Valid_Big_Real is Big_Real;

   function "=" (L, R : Valid_Big_Real) return Boolean with Global => null;
   function "<" (L, R : Valid_Big_Real) return Boolean with Global => null;
   function "<=" (L, R : Valid_Big_Real) return Boolean with Global => null;
   function ">" (L, R : Valid_Big_Real) return Boolean with Global => null;
   function ">=" (L, R : Valid_Big_Real) return Boolean with Global => null;

   function "/" (Num, Den : Valid_Big_Integer) return Valid_Big_Real with
     Global => null,
     Pre => Den /= To_Big_Integer (0);

   function Numerator (Arg : Valid_Big_Real) return Valid_Big_Integer with Global => null;

   function Denominator (Arg : Valid_Big_Real) return Big_Positive with
     Global => null,
     Post => Arg = Numerator (Arg) / Denominator'Result;

   function To_Big_Real (Arg : Valid_Big_Integer)
     return Valid_Big_Real is (Arg / To_Big_Integer (1));
   function To_Real (Arg : Integer) return Valid_Big_Real is (To_Big_Real (To_Big_Integer (Arg)));
   function In_Range (Arg, Low, High : Valid_Big_Real)
     return Boolean is (Low <= Arg and Arg <= High);

   generic
      type Num is digits <>;
   package Float_Conversions is
      function To_Big_Real (Arg : Num) return Valid_Big_Real with Global => null;

      function From_Big_Real (Arg : Valid_Big_Real) return Num with
        Global => null,
        Pre => In_Range (Arg, To_Big_Real (Num'First), To_Big_Real (Num'Last));
   end Float_Conversions;

   generic
      type Num is delta <>;
   package Fixed_Conversions is
      function To_Big_Real (Arg : Num) return Valid_Big_Real with Global => null;

      function From_Big_Real (Arg : Valid_Big_Real) return Num with
        Global => null,
        Pre => In_Range (Arg, To_Big_Real (Num'First), To_Big_Real (Num'Last));
   end Fixed_Conversions;

   function To_String (Arg : Valid_Big_Real; Fore : Field := 2; Aft : Field := 3; Exp : Field := 0)
       return String with
     Global => null,
     Post => To_String'Result'First = 1;

   function From_String (Arg : String) return Valid_Big_Real with Global => null;
   function From_Universal_Image (Arg : String) return Valid_Big_Real with Global => null;
   function From_Universal_Image (Num, Den : String) return Valid_Big_Real with Global => null;
   function To_Quotient_String (Arg : Valid_Big_Real) return String with Global => null;
   function From_Quotient_String (Arg : String) return Valid_Big_Real with Global => null;

   function "+" (L : Valid_Big_Real) return Valid_Big_Real with Global => null;
   function "-" (L : Valid_Big_Real) return Valid_Big_Real with Global => null;
   function "abs" (L : Valid_Big_Real) return Valid_Big_Real with Global => null;
   function "+" (L, R : Valid_Big_Real) return Valid_Big_Real with Global => null;
   function "-" (L, R : Valid_Big_Real) return Valid_Big_Real with Global => null;
   function "*" (L, R : Valid_Big_Real) return Valid_Big_Real with Global => null;

   function "/" (L, R : Valid_Big_Real) return Valid_Big_Real with
     Global => null,
     Pre => R /= To_Real (0);

   function "**" (L : Valid_Big_Real; R : Integer) return Valid_Big_Real with
     Global => null,
     Pre => R >= 0 or else L /= To_Real (0);

   function Min (L, R : Valid_Big_Real) return Valid_Big_Real is (if L <= R then L else R);
   function Max (L, R : Valid_Big_Real) return Valid_Big_Real is (if L >= R then L else R);
private
   pragma SPARK_Mode (Off);
   type Big_Real is null record;
end Ada.Numerics.Big_Numbers.Big_Reals;
