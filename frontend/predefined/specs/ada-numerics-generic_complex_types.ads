--  RM G.1.1. Overflow of a component is not checked.
generic
   type Real is digits <>;
package Ada.Numerics.Generic_Complex_Types with Pure, SPARK_Mode, Always_Terminates is
   type Complex is record
      Re, Im : Real'Base;
   end record;

   type Imaginary is private;
   i : constant Imaginary;
   j : constant Imaginary;

   function Re (X : Complex) return Real'Base is (X.Re);
   function Im (X : Complex) return Real'Base is (X.Im);
   function Im (X : Imaginary) return Real'Base with Global => null;

   procedure Set_Re (X : in out Complex; Re : Real'Base) with
     Global => null,
     Post => X = (Re, X.Im'Old);

   procedure Set_Im (X : in out Complex; Im : Real'Base) with
     Global => null,
     Post => X = (X.Re'Old, Im);

   procedure Set_Im (X : out Imaginary; Im : Real'Base) with Global => null;
   function Compose_From_Cartesian (Re, Im : Real'Base) return Complex is (Re, Im);
   function Compose_From_Cartesian (Re : Real'Base) return Complex is (Re, 0.0);
   function Compose_From_Cartesian (Im : Imaginary) return Complex with Global => null;

   function Modulus (X : Complex) return Real'Base with
     Global => null,
     Post => Modulus'Result >= 0.0;

   function "abs" (Right : Complex) return Real'Base renames Modulus;
   function Argument (X : Complex) return Real'Base with Global => null;

   function Argument (X : Complex; Cycle : Real'Base) return Real'Base with
     Global => null,
     Pre => Cycle > 0.0;

   function Compose_From_Polar (Modulus, Argument : Real'Base) return Complex with Global => null;

   function Compose_From_Polar (Modulus, Argument, Cycle : Real'Base) return Complex with
     Global => null,
     Pre => Cycle > 0.0;

   function "+" (Right : Complex) return Complex with Global => null;
   function "-" (Right : Complex) return Complex with Global => null;
   function "+" (Right : Imaginary) return Imaginary with Global => null;
   function "-" (Right : Imaginary) return Imaginary with Global => null;
   function "abs" (Right : Imaginary) return Real'Base with Global => null;
   function Conjugate (X : Complex) return Complex with Global => null;
   function Conjugate (X : Imaginary) return Imaginary with Global => null;

   function "**" (Left : Complex; Right : Integer) return Complex with
     Global => null,
     Pre => Right >= 0 or Left.Re /= 0.0 or Left.Im /= 0.0;

   function "**" (Left : Imaginary; Right : Integer) return Complex with
     Global => null,
     Pre => Right >= 0 or Im (Left) /= 0.0;

   function "<" (Left, Right : Imaginary) return Boolean with Global => null;
   function "<=" (Left, Right : Imaginary) return Boolean with Global => null;
   function ">" (Left, Right : Imaginary) return Boolean with Global => null;
   function ">=" (Left, Right : Imaginary) return Boolean with Global => null;

   function "+" (Left, Right : Complex) return Complex with Global => null;
   function "-" (Left, Right : Complex) return Complex with Global => null;
   function "*" (Left, Right : Complex) return Complex with Global => null;

   function "/" (Left, Right : Complex) return Complex with
     Global => null,
     Pre => Right.Re /= 0.0 or Right.Im /= 0.0;

   function "+" (Left : Complex; Right : Real'Base) return Complex with Global => null;
   function "-" (Left : Complex; Right : Real'Base) return Complex with Global => null;
   function "*" (Left : Complex; Right : Real'Base) return Complex with Global => null;

   function "/" (Left : Complex; Right : Real'Base) return Complex with
     Global => null,
     Pre => Right /= 0.0;

   function "+" (Left : Real'Base; Right : Complex) return Complex with Global => null;
   function "-" (Left : Real'Base; Right : Complex) return Complex with Global => null;
   function "*" (Left : Real'Base; Right : Complex) return Complex with Global => null;

   function "/" (Left : Real'Base; Right : Complex) return Complex with
     Global => null,
     Pre => Right.Re /= 0.0 or Right.Im /= 0.0;

   function "+" (Left : Complex; Right : Imaginary) return Complex with Global => null;
   function "-" (Left : Complex; Right : Imaginary) return Complex with Global => null;
   function "*" (Left : Complex; Right : Imaginary) return Complex with Global => null;

   function "/" (Left : Complex; Right : Imaginary) return Complex with
     Global => null,
     Pre => Im (Right) /= 0.0;

   function "+" (Left : Imaginary; Right : Complex) return Complex with Global => null;
   function "-" (Left : Imaginary; Right : Complex) return Complex with Global => null;
   function "*" (Left : Imaginary; Right : Complex) return Complex with Global => null;

   function "/" (Left : Imaginary; Right : Complex) return Complex with
     Global => null,
     Pre => Right.Re /= 0.0 or Right.Im /= 0.0;

   function "+" (Left : Imaginary; Right : Real'Base) return Complex with Global => null;
   function "-" (Left : Imaginary; Right : Real'Base) return Complex with Global => null;
   function "*" (Left : Imaginary; Right : Real'Base) return Imaginary with Global => null;

   function "/" (Left : Imaginary; Right : Real'Base) return Imaginary with
     Global => null,
     Pre => Right /= 0.0;

   function "+" (Left : Real'Base; Right : Imaginary) return Complex with Global => null;
   function "-" (Left : Real'Base; Right : Imaginary) return Complex with Global => null;
   function "*" (Left : Real'Base; Right : Imaginary) return Imaginary with Global => null;

   function "/" (Left : Real'Base; Right : Imaginary) return Imaginary with
     Global => null,
     Pre => Im (Right) /= 0.0;

   function "+" (Left, Right : Imaginary) return Imaginary with Global => null;
   function "-" (Left, Right : Imaginary) return Imaginary with Global => null;
   function "*" (Left, Right : Imaginary) return Real'Base with Global => null;

   function "/" (Left, Right : Imaginary) return Real'Base with
     Global => null,
     Pre => Im (Right) /= 0.0;
private
   pragma SPARK_Mode (Off);
   type Imaginary is record
      Im : Real'Base;
   end record;
   i : constant Imaginary := (Im => 1.0);
   j : constant Imaginary := (Im => 1.0);
end Ada.Numerics.Generic_Complex_Types;
