--  A ring of samples. Its contracts are those of SPARK's drafts (docs/draft.md),
--  in the pragma form that GNAT ignores. No postcondition says what stays the same.
package Ring is

   type Position is mod 8;
   subtype Sample is Integer range -999 .. 999;
   type Samples is array (Position) of Sample;

   type Buffer is record
      Items : Samples;
      Next  : Position;
      Peak  : Sample;
   end record;

   procedure Store (B : in out Buffer; Value : Sample) with
     Post => B.Items (B.Next'Old) = Value and B.Next = B.Next'Old + 1;
   pragma Draft (Param => (In_Out => B.Next, Output => B.Items (B.Next)));

   procedure Note_Peak (B : in out Buffer; Value : Sample; Armed : Boolean);
   pragma Draft (Param => (In_Out => (if Armed then B.Peak)));
   pragma Draft (Depends => (B.Peak =>+ (if Armed then Value)));

   procedure Erase (Items : in out Samples; From, To : Position) with
     Pre => From <= To;
   pragma Draft (Param => (Output => Items (From .. To)));

end Ring;
