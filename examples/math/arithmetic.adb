package body Arithmetic is

   function Clamp (Value, Low, High : Integer) return Integer is
   begin
      return Integer'Min (Integer'Max (Value, Low), High);
   end Clamp;

   function Square_Root (Value : Square) return Root is
      Low    : Root := 0;
      High   : Positive := Root'Last + 1;
      Middle : Root;
   begin
      while High - Low > 1 loop
         pragma Loop_Invariant (High <= Root'Last + 1);
         pragma Loop_Invariant (Low * Low <= Value and Value < High * High);
         pragma Loop_Variant (Decreases => High - Low);
         Middle := (Low + High) / 2;
         if Middle * Middle <= Value then
            Low := Middle;
         else
            High := Middle;
         end if;
      end loop;
      return Low;
   end Square_Root;

end Arithmetic;
