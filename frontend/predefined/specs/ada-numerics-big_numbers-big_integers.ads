--  RM A.5.6. Proof knows Big_Integer as the mathematical integers, and these operations by name.
--  Only an object that was never given a value is invalid, and flow analysis finds those.
package Ada.Numerics.Big_Numbers.Big_Integers with Preelaborate, SPARK_Mode, Always_Terminates is
   type Big_Integer is private with Integer_Literal => From_Universal_Image;

   function Is_Valid (Arg : Big_Integer) return Boolean with
     Global => null,
     Post => Is_Valid'Result;

   subtype Valid_Big_Integer is Big_Integer;

   function "=" (L, R : Valid_Big_Integer) return Boolean with Global => null;
   function "<" (L, R : Valid_Big_Integer) return Boolean with Global => null;
   function "<=" (L, R : Valid_Big_Integer) return Boolean with Global => null;
   function ">" (L, R : Valid_Big_Integer) return Boolean with Global => null;
   function ">=" (L, R : Valid_Big_Integer) return Boolean with Global => null;

   function To_Big_Integer (Arg : Integer) return Valid_Big_Integer with Global => null;

   subtype Big_Positive is Big_Integer with Dynamic_Predicate => Big_Positive > To_Big_Integer (0);
   subtype Big_Natural is Big_Integer with Dynamic_Predicate => Big_Natural >= To_Big_Integer (0);

   function In_Range (Arg, Low, High : Valid_Big_Integer)
     return Boolean is (Low <= Arg and Arg <= High);

   function To_Integer (Arg : Valid_Big_Integer) return Integer with
     Global => null,
     Pre => In_Range (Arg, To_Big_Integer (Integer'First), To_Big_Integer (Integer'Last));

   generic
      type Int is range <>;
   package Signed_Conversions is
      function To_Big_Integer (Arg : Int) return Valid_Big_Integer with Global => null;

      function From_Big_Integer (Arg : Valid_Big_Integer) return Int with
        Global => null,
        Pre => In_Range (Arg, To_Big_Integer (Int'First), To_Big_Integer (Int'Last));
   end Signed_Conversions;

   generic
      type Int is mod <>;
   package Unsigned_Conversions is
      function To_Big_Integer (Arg : Int) return Valid_Big_Integer with Global => null;

      function From_Big_Integer (Arg : Valid_Big_Integer) return Int with
        Global => null,
        Pre => In_Range (Arg, To_Big_Integer (Int'First), To_Big_Integer (Int'Last));
   end Unsigned_Conversions;

   function To_String (Arg : Valid_Big_Integer; Width : Field := 0; Base : Number_Base := 10)
       return String with
     Global => null,
     Post => To_String'Result'First = 1;

   function From_String (Arg : String) return Valid_Big_Integer with Global => null;
   function From_Universal_Image (Arg : String) return Valid_Big_Integer with Global => null;

   function "+" (L : Valid_Big_Integer) return Valid_Big_Integer with Global => null;
   function "-" (L : Valid_Big_Integer) return Valid_Big_Integer with Global => null;
   function "abs" (L : Valid_Big_Integer) return Valid_Big_Integer with Global => null;
   function "+" (L, R : Valid_Big_Integer) return Valid_Big_Integer with Global => null;
   function "-" (L, R : Valid_Big_Integer) return Valid_Big_Integer with Global => null;
   function "*" (L, R : Valid_Big_Integer) return Valid_Big_Integer with Global => null;

   function "/" (L, R : Valid_Big_Integer) return Valid_Big_Integer with
     Global => null,
     Pre => R /= To_Big_Integer (0);

   function "mod" (L, R : Valid_Big_Integer) return Valid_Big_Integer with
     Global => null,
     Pre => R /= To_Big_Integer (0);

   function "rem" (L, R : Valid_Big_Integer) return Valid_Big_Integer with
     Global => null,
     Pre => R /= To_Big_Integer (0);

   function "**" (L : Valid_Big_Integer; R : Natural) return Valid_Big_Integer with Global => null;
   function Min (L, R : Valid_Big_Integer) return Valid_Big_Integer is (if L <= R then L else R);
   function Max (L, R : Valid_Big_Integer) return Valid_Big_Integer is (if L >= R then L else R);

   function Greatest_Common_Divisor (L, R : Valid_Big_Integer) return Big_Positive with
     Global => null,
     Pre => L /= To_Big_Integer (0) and R /= To_Big_Integer (0),
     Post => L mod Greatest_Common_Divisor'Result = To_Big_Integer (0)
       and R mod Greatest_Common_Divisor'Result = To_Big_Integer (0);
private
   pragma SPARK_Mode (Off);
   type Big_Integer is null record;
end Ada.Numerics.Big_Numbers.Big_Integers;
