--  RM G.3.1. Overflow of a component is not checked.
generic
   type Real is digits <>;
package Ada.Numerics.Generic_Real_Arrays with Pure, SPARK_Mode, Always_Terminates is
   type Real_Vector is array (Integer range <>) of Real'Base;
   type Real_Matrix is array (Integer range <>, Integer range <>) of Real'Base;

   function "+" (Right : Real_Vector) return Real_Vector with
     Global => null,
     Post => "+"'Result'First (1) = Right'First (1) and "+"'Result'Last (1) = Right'Last (1);

   function "-" (Right : Real_Vector) return Real_Vector with
     Global => null,
     Post => "-"'Result'First (1) = Right'First (1) and "-"'Result'Last (1) = Right'Last (1);

   function "abs" (Right : Real_Vector) return Real_Vector with
     Global => null,
     Post => "abs"'Result'First (1) = Right'First (1) and "abs"'Result'Last (1) = Right'Last (1);

   function "+" (Left, Right : Real_Vector) return Real_Vector with
     Global => null,
     Pre => Left'Length (1) = Right'Length (1),
     Post => "+"'Result'First (1) = Left'First (1) and "+"'Result'Last (1) = Left'Last (1);

   function "-" (Left, Right : Real_Vector) return Real_Vector with
     Global => null,
     Pre => Left'Length (1) = Right'Length (1),
     Post => "-"'Result'First (1) = Left'First (1) and "-"'Result'Last (1) = Left'Last (1);

   function "*" (Left : Real'Base; Right : Real_Vector) return Real_Vector with
     Global => null,
     Post => "*"'Result'First (1) = Right'First (1) and "*"'Result'Last (1) = Right'Last (1);

   function "*" (Left : Real_Vector; Right : Real'Base) return Real_Vector with
     Global => null,
     Post => "*"'Result'First (1) = Left'First (1) and "*"'Result'Last (1) = Left'Last (1);

   function "/" (Left : Real_Vector; Right : Real'Base) return Real_Vector with
     Global => null,
     Pre => Right /= 0.0,
     Post => "/"'Result'First (1) = Left'First (1) and "/"'Result'Last (1) = Left'Last (1);

   function "+" (Right : Real_Matrix) return Real_Matrix with
     Global => null,
     Post => "+"'Result'First (1) = Right'First (1) and "+"'Result'Last (1) = Right'Last (1)
       and "+"'Result'First (2) = Right'First (2) and "+"'Result'Last (2) = Right'Last (2);

   function "-" (Right : Real_Matrix) return Real_Matrix with
     Global => null,
     Post => "-"'Result'First (1) = Right'First (1) and "-"'Result'Last (1) = Right'Last (1)
       and "-"'Result'First (2) = Right'First (2) and "-"'Result'Last (2) = Right'Last (2);

   function "abs" (Right : Real_Matrix) return Real_Matrix with
     Global => null,
     Post => "abs"'Result'First (1) = Right'First (1) and "abs"'Result'Last (1) = Right'Last (1)
       and "abs"'Result'First (2) = Right'First (2) and "abs"'Result'Last (2) = Right'Last (2);

   function "+" (Left, Right : Real_Matrix) return Real_Matrix with
     Global => null,
     Pre => Left'Length (1) = Right'Length (1) and Left'Length (2) = Right'Length (2),
     Post => "+"'Result'First (1) = Left'First (1) and "+"'Result'Last (1) = Left'Last (1)
       and "+"'Result'First (2) = Left'First (2) and "+"'Result'Last (2) = Left'Last (2);

   function "-" (Left, Right : Real_Matrix) return Real_Matrix with
     Global => null,
     Pre => Left'Length (1) = Right'Length (1) and Left'Length (2) = Right'Length (2),
     Post => "-"'Result'First (1) = Left'First (1) and "-"'Result'Last (1) = Left'Last (1)
       and "-"'Result'First (2) = Left'First (2) and "-"'Result'Last (2) = Left'Last (2);

   function "*" (Left : Real'Base; Right : Real_Matrix) return Real_Matrix with
     Global => null,
     Post => "*"'Result'First (1) = Right'First (1) and "*"'Result'Last (1) = Right'Last (1)
       and "*"'Result'First (2) = Right'First (2) and "*"'Result'Last (2) = Right'Last (2);

   function "*" (Left : Real_Matrix; Right : Real'Base) return Real_Matrix with
     Global => null,
     Post => "*"'Result'First (1) = Left'First (1) and "*"'Result'Last (1) = Left'Last (1)
       and "*"'Result'First (2) = Left'First (2) and "*"'Result'Last (2) = Left'Last (2);

   function "/" (Left : Real_Matrix; Right : Real'Base) return Real_Matrix with
     Global => null,
     Pre => Right /= 0.0,
     Post => "/"'Result'First (1) = Left'First (1) and "/"'Result'Last (1) = Left'Last (1)
       and "/"'Result'First (2) = Left'First (2) and "/"'Result'Last (2) = Left'Last (2);

   function "*" (Left, Right : Real_Vector) return Real'Base with
     Global => null,
     Pre => Left'Length = Right'Length;

   function "abs" (Right : Real_Vector) return Real'Base with
     Global => null,
     Post => "abs"'Result >= 0.0;

   function "*" (Left, Right : Real_Vector) return Real_Matrix with
     Global => null,
     Post => "*"'Result'First (1) = Left'First (1) and "*"'Result'Last (1) = Left'Last (1)
       and "*"'Result'First (2) = Right'First (1) and "*"'Result'Last (2) = Right'Last (1);

   function "*" (Left, Right : Real_Matrix) return Real_Matrix with
     Global => null,
     Pre => Left'Length (2) = Right'Length (1),
     Post => "*"'Result'First (1) = Left'First (1) and "*"'Result'Last (1) = Left'Last (1)
       and "*"'Result'First (2) = Right'First (2) and "*"'Result'Last (2) = Right'Last (2);

   function "*" (Left : Real_Vector; Right : Real_Matrix) return Real_Vector with
     Global => null,
     Pre => Left'Length = Right'Length (1),
     Post => "*"'Result'First (1) = Right'First (2) and "*"'Result'Last (1) = Right'Last (2);

   function "*" (Left : Real_Matrix; Right : Real_Vector) return Real_Vector with
     Global => null,
     Pre => Left'Length (2) = Right'Length,
     Post => "*"'Result'First (1) = Left'First (1) and "*"'Result'Last (1) = Left'Last (1);

   function Transpose (X : Real_Matrix) return Real_Matrix with
     Global => null,
     Post => Transpose'Result'First (1) = X'First (2) and Transpose'Result'Last (1) = X'Last (2)
       and Transpose'Result'First (2) = X'First (1) and Transpose'Result'Last (2) = X'Last (1);

   function Determinant (A : Real_Matrix) return Real'Base with
     Global => null,
     Pre => A'Length (1) = A'Length (2);

   function Unit_Vector (Index : Integer; Order : Positive; First : Integer := 1)
       return Real_Vector with
     Global => null,
     Pre => First <= Integer'Last - (Order - 1) and then Index in First .. First + (Order - 1),
     Post => Unit_Vector'Result'First = First and Unit_Vector'Result'Length = Order;

   function Unit_Matrix (Order : Positive; First_1, First_2 : Integer := 1) return Real_Matrix with
     Global => null,
     Pre => Integer'Max (First_1, First_2) <= Integer'Last - (Order - 1),
     Post => Unit_Matrix'Result'First (1) = First_1 and Unit_Matrix'Result'Length (1) = Order
       and Unit_Matrix'Result'First (2) = First_2 and Unit_Matrix'Result'Length (2) = Order;

   --  No precondition can rule out a matrix that is ill-conditioned.
   function Solve (A : Real_Matrix; X : Real_Vector) return Real_Vector with SPARK_Mode => Off;
   function Solve (A, X : Real_Matrix) return Real_Matrix with SPARK_Mode => Off;
   function Inverse (A : Real_Matrix) return Real_Matrix with SPARK_Mode => Off;
   function Eigenvalues (A : Real_Matrix) return Real_Vector with SPARK_Mode => Off;

   procedure Eigensystem (A : Real_Matrix; Values : out Real_Vector; Vectors : out Real_Matrix) with
     SPARK_Mode => Off;
end Ada.Numerics.Generic_Real_Arrays;
