package Arithmetic with Pure is

   function Clamp (Value, Low, High : Integer) return Integer with
     Pre            => Low <= High,
     Contract_Cases =>
       (Value < Low  => Clamp'Result = Low,
        Value > High => Clamp'Result = High,
        others       => Clamp'Result = Value);

   subtype Square is Natural range 0 .. 1_000_000;
   subtype Root is Natural range 0 .. 1_000;

   function Square_Root (Value : Square) return Root with
     Post => Square_Root'Result * Square_Root'Result <= Value
       and (Square_Root'Result + 1) * (Square_Root'Result + 1) > Value;

end Arithmetic;
