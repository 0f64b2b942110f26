package body Ring is

   procedure Store (B : in out Buffer; Value : Sample) is
   begin
      B.Items (B.Next) := Value;
      B.Next := B.Next + 1;
   end Store;

   procedure Note_Peak (B : in out Buffer; Value : Sample; Armed : Boolean) is
   begin
      if Armed and then Value > B.Peak then
         B.Peak := Value;
      end if;
   end Note_Peak;

   procedure Erase (Items : in out Samples; From, To : Position) is
   begin
      for P in From .. To loop
         Items (P) := 0;
      end loop;
   end Erase;

end Ring;
