--  RM A.5.1. The postconditions are its prescribed results and ranges. The preconditions rule out
--  Argument_Error, poles and overflow. Under the annotation Overflow, the last "and then" is
--  what rules out overflow, and is reported as such.
generic
   type Float_Type is digits <>;
package Ada.Numerics.Generic_Elementary_Functions with Pure, SPARK_Mode, Always_Terminates is

   function Sqrt (X : Float_Type'Base) return Float_Type'Base with
     Global => null,
     Pre => X >= 0.0,
     Post => Sqrt'Result >= 0.0 and (if X = 0.0 then Sqrt'Result = 0.0)
       and (if X = 1.0 then Sqrt'Result = 1.0)
       and (if X >= Float_Type'Base'Model_Small then Sqrt'Result > 0.0);

   function Log (X : Float_Type'Base) return Float_Type'Base with
     Global => null,
     Pre => X > 0.0,
     Post => (if X = 1.0 then Log'Result = 0.0);

   function Log (X, Base : Float_Type'Base) return Float_Type'Base with
     Global => null,
     Pre => X > 0.0 and Base > 0.0 and Base /= 1.0,
     Post => (if X = 1.0 then Log'Result = 0.0);

   function Exp (X : Float_Type'Base) return Float_Type'Base with
     Global => null,
     Pre => True and then X <= 0.693 * Float_Type'Base (Float_Type'Base'Machine_Emax),
     Annotate => (Sparkcheck, Overflow),
     Post => Exp'Result >= 0.0 and (if X = 0.0 then Exp'Result = 1.0);

   function "**" (Left, Right : Float_Type'Base) return Float_Type'Base with
     Global => null,
     Pre => (if Left = 0.0 then Right > 0.0 else Left > 0.0)
       and then ((Left <= 1.0 and Right >= 0.0) or (Left >= 1.0 and Right <= 1.0)
         or (Left in 0.5 .. 2.0 and abs Right <= Float_Type'Base (Float_Type'Base'Machine_Emax - 1))
         or (Left in 2.0**(-4) .. 2.0**4 and abs Right <= Float_Type'Base (Float_Type'Base'Machine_Emax / 4 - 1))
         or (Left in 2.0**(-24) .. 2.0**24 and abs Right <= Float_Type'Base (Float_Type'Base'Machine_Emax / 24))),
     Annotate => (Sparkcheck, Overflow),
     Post => "**"'Result >= 0.0
       and (if Right = 0.0 or Left = 1.0 then "**"'Result = 1.0
       elsif Right = 1.0 then "**"'Result = Left elsif Left = 0.0 then "**"'Result = 0.0);

   function Sin (X : Float_Type'Base) return Float_Type'Base with
     Global => null,
     Post => Sin'Result in -1.0 .. 1.0 and (if X = 0.0 then Sin'Result = 0.0);

   function Sin (X, Cycle : Float_Type'Base) return Float_Type'Base with
     Global => null,
     Pre => Cycle > 0.0,
     Post => Sin'Result in -1.0 .. 1.0 and (if X = 0.0 then Sin'Result = 0.0);

   function Cos (X : Float_Type'Base) return Float_Type'Base with
     Global => null,
     Post => Cos'Result in -1.0 .. 1.0 and (if X = 0.0 then Cos'Result = 1.0);

   function Cos (X, Cycle : Float_Type'Base) return Float_Type'Base with
     Global => null,
     Pre => Cycle > 0.0,
     Post => Cos'Result in -1.0 .. 1.0 and (if X = 0.0 and Cycle >= Float_Type'Base'Model_Small then Cos'Result = 1.0);

   function Tan (X : Float_Type'Base) return Float_Type'Base with
     Global => null,
     Post => (if X = 0.0 then Tan'Result = 0.0);

   function Tan (X, Cycle : Float_Type'Base) return Float_Type'Base with
     Global => null,
     Pre => Cycle > 0.0 and then abs Float_Type'Base'Remainder (X, Cycle) /= 0.25 * Cycle,
     Post => (if X = 0.0 then Tan'Result = 0.0);

   function Cot (X : Float_Type'Base) return Float_Type'Base with
     Global => null,
     Pre => X /= 0.0 and then abs X >= Float_Type'Base'Model_Small,
     Annotate => (Sparkcheck, Overflow);

   function Cot (X, Cycle : Float_Type'Base) return Float_Type'Base with
     Global => null,
     Pre => (Cycle > 0.0 and then Float_Type'Base'Remainder (X, Cycle) /= 0.0
         and then abs Float_Type'Base'Remainder (X, Cycle) /= 0.5 * Cycle)
       and then (abs Float_Type'Base'Remainder (X, Cycle) / Cycle >= Float_Type'Base'Model_Small
                 and abs Float_Type'Base'Remainder (X, Cycle) >= Float_Type'Base'Model_Small),
     Annotate => (Sparkcheck, Overflow);

   function Arcsin (X : Float_Type'Base) return Float_Type'Base with
     Global => null,
     Pre => abs X <= 1.0,
     Post => (if X = 0.0 then Arcsin'Result = 0.0);

   function Arcsin (X, Cycle : Float_Type'Base) return Float_Type'Base with
     Global => null,
     Pre => (abs X <= 1.0 and Cycle > 0.0) and then Cycle <= Float_Type'Base'Last / 8.0,
     Annotate => (Sparkcheck, Overflow),
     Post => (if X = 0.0 then Arcsin'Result = 0.0);

   function Arccos (X : Float_Type'Base) return Float_Type'Base with
     Global => null,
     Pre => abs X <= 1.0,
     Post => Arccos'Result >= 0.0 and (if X = 1.0 then Arccos'Result = 0.0);

   function Arccos (X, Cycle : Float_Type'Base) return Float_Type'Base with
     Global => null,
     Pre => (abs X <= 1.0 and Cycle > 0.0) and then Cycle <= Float_Type'Base'Last / 8.0,
     Annotate => (Sparkcheck, Overflow),
     Post => Arccos'Result >= 0.0 and (if X = 1.0 then Arccos'Result = 0.0);

   function Arctan (Y : Float_Type'Base; X : Float_Type'Base := 1.0) return Float_Type'Base with
     Global => null,
     Pre => X /= 0.0 or Y /= 0.0,
     Post => (if X > 0.0 and Y = 0.0 then Arctan'Result = 0.0);

   function Arctan (Y : Float_Type'Base; X : Float_Type'Base := 1.0; Cycle : Float_Type'Base)
       return Float_Type'Base with
     Global => null,
     Pre => ((X /= 0.0 or Y /= 0.0) and Cycle > 0.0) and then Cycle <= Float_Type'Base'Last / 8.0,
     Annotate => (Sparkcheck, Overflow),
     Post => (if X > 0.0 and Y = 0.0 then Arctan'Result = 0.0);

   function Arccot (X : Float_Type'Base; Y : Float_Type'Base := 1.0) return Float_Type'Base with
     Global => null,
     Pre => X /= 0.0 or Y /= 0.0,
     Post => (if X > 0.0 and Y = 0.0 then Arccot'Result = 0.0);

   function Arccot (X : Float_Type'Base; Y : Float_Type'Base := 1.0; Cycle : Float_Type'Base)
       return Float_Type'Base with
     Global => null,
     Pre => ((X /= 0.0 or Y /= 0.0) and Cycle > 0.0) and then Cycle <= Float_Type'Base'Last / 8.0,
     Annotate => (Sparkcheck, Overflow),
     Post => (if X > 0.0 and Y = 0.0 then Arccot'Result = 0.0);

   function Sinh (X : Float_Type'Base) return Float_Type'Base with
     Global => null,
     Pre => True and then abs X <= 0.693 * Float_Type'Base (Float_Type'Base'Machine_Emax),
     Annotate => (Sparkcheck, Overflow),
     Post => (if X = 0.0 then Sinh'Result = 0.0);

   function Cosh (X : Float_Type'Base) return Float_Type'Base with
     Global => null,
     Pre => True and then abs X <= 0.693 * Float_Type'Base (Float_Type'Base'Machine_Emax),
     Annotate => (Sparkcheck, Overflow),
     Post => Cosh'Result >= 1.0 and (if X = 0.0 then Cosh'Result = 1.0);

   function Tanh (X : Float_Type'Base) return Float_Type'Base with
     Global => null,
     Post => Tanh'Result in -1.0 .. 1.0 and (if X = 0.0 then Tanh'Result = 0.0);

   function Coth (X : Float_Type'Base) return Float_Type'Base with
     Global => null,
     Pre => X /= 0.0 and then abs X >= Float_Type'Base'Model_Small,
     Annotate => (Sparkcheck, Overflow),
     Post => abs Coth'Result >= 1.0;

   function Arcsinh (X : Float_Type'Base) return Float_Type'Base with
     Global => null,
     Post => (if X = 0.0 then Arcsinh'Result = 0.0);

   function Arccosh (X : Float_Type'Base) return Float_Type'Base with
     Global => null,
     Pre => X >= 1.0,
     Post => Arccosh'Result >= 0.0 and (if X = 1.0 then Arccosh'Result = 0.0);

   function Arctanh (X : Float_Type'Base) return Float_Type'Base with
     Global => null,
     Pre => abs X < 1.0,
     Post => (if X = 0.0 then Arctanh'Result = 0.0);

   function Arccoth (X : Float_Type'Base) return Float_Type'Base with
     Global => null,
     Pre => abs X > 1.0;
end Ada.Numerics.Generic_Elementary_Functions;
