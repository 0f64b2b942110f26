--  RM A.4.2
package Ada.Strings.Maps with
  Pure,
  SPARK_Mode,
  Always_Terminates,
  Initial_Condition => (for all C in Character => not Is_In (C, Null_Set))
is

   type Character_Set is private with
     Default_Initial_Condition => (for all C in Character => not Is_In (C, Character_Set));

   Null_Set : constant Character_Set;

   type Character_Range is record
      Low, High : Character;
   end record;
   type Character_Ranges is array (Positive range <>) of Character_Range;
   subtype Character_Sequence is String;

   function Is_In (Element : Character; Set : Character_Set) return Boolean with Global => null;
   function "=" (Left, Right : Character_Set)
     return Boolean is (for all C in Character => Is_In (C, Left) = Is_In (C, Right));
   function Is_Subset (Elements : Character_Set; Set : Character_Set)
     return Boolean is (for all C in Character => (if Is_In (C, Elements) then Is_In (C, Set)));
   function "<=" (Left : Character_Set; Right : Character_Set) return Boolean renames Is_Subset;

   function To_Set (Ranges : Character_Ranges) return Character_Set with
     Global => null,
     Post => (for all C in Character =>
       Is_In (C, To_Set'Result) = (for some R of Ranges => C in R.Low .. R.High));

   function To_Set (Span : Character_Range) return Character_Set with
     Global => null,
     Post => (for all C in Character => Is_In (C, To_Set'Result) = (C in Span.Low .. Span.High));

   function To_Set (Sequence : Character_Sequence) return Character_Set with
     Global => null,
     Post => (for all C in Character =>
       Is_In (C, To_Set'Result) = (for some S of Sequence => S = C));

   function To_Set (Singleton : Character) return Character_Set with
     Global => null,
     Post => (for all C in Character => Is_In (C, To_Set'Result) = (C = Singleton));

   function "not" (Right : Character_Set) return Character_Set with
     Global => null,
     Post => (for all C in Character => Is_In (C, "not"'Result) = (not Is_In (C, Right)));

   function "and" (Left, Right : Character_Set) return Character_Set with
     Global => null,
     Post => (for all C in Character =>
       Is_In (C, "and"'Result) = (Is_In (C, Left) and Is_In (C, Right)));

   function "or" (Left, Right : Character_Set) return Character_Set with
     Global => null,
     Post => (for all C in Character =>
       Is_In (C, "or"'Result) = (Is_In (C, Left) or Is_In (C, Right)));

   function "xor" (Left, Right : Character_Set) return Character_Set with
     Global => null,
     Post => (for all C in Character =>
       Is_In (C, "xor"'Result) = (Is_In (C, Left) xor Is_In (C, Right)));

   function "-" (Left, Right : Character_Set) return Character_Set with
     Global => null,
     Post => (for all C in Character =>
       Is_In (C, "-"'Result) = (Is_In (C, Left) and not Is_In (C, Right)));

   function To_Ranges (Set : Character_Set) return Character_Ranges with
     Global => null,
     Post => To_Ranges'Result'First = 1
       and then (for all C in Character =>
       Is_In (C, Set) = (for some R of To_Ranges'Result => C in R.Low .. R.High));

   function To_Sequence (Set : Character_Set) return Character_Sequence with
     Global => null,
     Post => To_Sequence'Result'First = 1
       and then (for all C in Character =>
       Is_In (C, Set) = (for some S of To_Sequence'Result => S = C));

   type Character_Mapping is private with Default_Initial_Condition;
   Identity : constant Character_Mapping;

   function Value (Map : Character_Mapping; Element : Character) return Character with
     Global => null,
     Post => (if Map = Identity then Value'Result = Element);

   function To_Mapping (From, To : Character_Sequence) return Character_Mapping with
     Global => null,
     Pre => From'Length = To'Length
       and then (for all J in From'Range =>
       (for all K in From'First .. J - 1 => From (J) /= From (K))),
     Post => (for all J in From'Range =>
       Value (To_Mapping'Result, From (J)) = To (J - From'First + To'First))
       and then (for all C in Character =>
       (if (for all F of From => F /= C) then Value (To_Mapping'Result, C) = C));

   function To_Domain (Map : Character_Mapping) return Character_Sequence with
     Global => null,
     Post => To_Domain'Result'First = 1;

   function To_Range (Map : Character_Mapping) return Character_Sequence with
     Global => null,
     Post => To_Range'Result'First = 1 and To_Range'Result'Length = To_Domain (Map)'Length;

   type Character_Mapping_Function is access function (From : Character) return Character;
private
   pragma SPARK_Mode (Off);
   type Character_Set is null record;
   Null_Set : constant Character_Set := (null record);

   type Character_Mapping is null record;
   Identity : constant Character_Mapping := (null record);
end Ada.Strings.Maps;
