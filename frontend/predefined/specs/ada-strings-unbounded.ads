--  RM A.4.5
with Ada.Strings.Maps; use type Ada.Strings.Maps.Character_Mapping_Function;

package Ada.Strings.Unbounded with
  Preelaborate,
  SPARK_Mode,
  Always_Terminates,
  Initial_Condition => Length (Null_Unbounded_String) = 0
is
   type Unbounded_String is private with Default_Initial_Condition => Length (Unbounded_String) = 0;
   Null_Unbounded_String : constant Unbounded_String;

   function Length (Source : Unbounded_String) return Natural with Global => null;

   function Element (Source : Unbounded_String; Index : Positive) return Character with
     Global => null,
     Pre => Index <= Length (Source);

   function To_String (Source : Unbounded_String) return String with
     Global => null,
     Post => To_String'Result'First = 1 and then To_String'Result'Length = Length (Source)
       and then (for all J in 1 .. Length (Source) => To_String'Result (J) = Element (Source, J));

   function To_Unbounded_String (Source : String) return Unbounded_String with
     Global => null,
     Post => Length (To_Unbounded_String'Result) = Source'Length
       and then (for all J in 1 .. Source'Length =>
       Element (To_Unbounded_String'Result, J) = Source (Source'First + (J - 1)));

   procedure Set_Unbounded_String (Target : out Unbounded_String; Source : String) with
     Global => null,
     Post => Length (Target) = Source'Length
       and then (for all J in 1 .. Source'Length =>
       Element (Target, J) = Source (Source'First + (J - 1)));

   function To_Unbounded_String (Length : Natural) return Unbounded_String with
     Global => null,
     Post => Unbounded.Length (To_Unbounded_String'Result) = Length;

   type String_Access is access all String;
   procedure Free (X : in out String_Access) with SPARK_Mode => Off;

   --  Concatenation

   function "&" (Left, Right : Unbounded_String) return Unbounded_String with
     Global => null,
     Pre => Length (Left) <= Natural'Last - Length (Right),
     Post => Length ("&"'Result) = Length (Left) + Length (Right)
       and then (for all J in 1 .. Length (Left) => Element ("&"'Result, J) = Element (Left, J))
       and then (for all J in 1 .. Length (Right) =>
       Element ("&"'Result, Length (Left) + J) = Element (Right, J));

   function "&" (Left : Unbounded_String; Right : String) return Unbounded_String with
     Global => null,
     Pre => Length (Left) <= Natural'Last - Right'Length,
     Post => Length ("&"'Result) = Length (Left) + Right'Length
       and then (for all J in 1 .. Length (Left) => Element ("&"'Result, J) = Element (Left, J))
       and then (for all J in 1 .. Right'Length =>
       Element ("&"'Result, Length (Left) + J) = Right (Right'First + (J - 1)));

   function "&" (Left : String; Right : Unbounded_String) return Unbounded_String with
     Global => null,
     Pre => Left'Length <= Natural'Last - Length (Right),
     Post => Length ("&"'Result) = Left'Length + Length (Right)
       and then (for all J in 1 .. Left'Length =>
       Element ("&"'Result, J) = Left (Left'First + (J - 1)))
       and then (for all J in 1 .. Length (Right) =>
       Element ("&"'Result, Left'Length + J) = Element (Right, J));

   function "&" (Left : Unbounded_String; Right : Character) return Unbounded_String with
     Global => null,
     Pre => Length (Left) <= Natural'Last - 1,
     Post => Length ("&"'Result) = Length (Left) + 1
       and then (for all J in 1 .. Length (Left) => Element ("&"'Result, J) = Element (Left, J))
       and then Element ("&"'Result, Length (Left) + 1) = Right;

   function "&" (Left : Character; Right : Unbounded_String) return Unbounded_String with
     Global => null,
     Pre => 1 <= Natural'Last - Length (Right),
     Post => Length ("&"'Result) = 1 + Length (Right) and then Element ("&"'Result, 1) = Left
       and then (for all J in 1 .. Length (Right) =>
       Element ("&"'Result, 1 + J) = Element (Right, J));

   procedure Append (Source : in out Unbounded_String; New_Item : Unbounded_String) with
     Global => null,
     Pre => Length (Source) <= Natural'Last - Length (New_Item),
     Post => Length (Source) = Length (Source'Old) + Length (New_Item)
       and then (for all J in 1 .. Length (Source'Old) =>
       Element (Source, J) = Element (Source'Old, J))
       and then (for all J in 1 .. Length (New_Item) =>
       Element (Source, Length (Source'Old) + J) = Element (New_Item, J));

   procedure Append (Source : in out Unbounded_String; New_Item : String) with
     Global => null,
     Pre => Length (Source) <= Natural'Last - New_Item'Length,
     Post => Length (Source) = Length (Source'Old) + New_Item'Length
       and then (for all J in 1 .. Length (Source'Old) =>
       Element (Source, J) = Element (Source'Old, J))
       and then (for all J in 1 .. New_Item'Length =>
       Element (Source, Length (Source'Old) + J) = New_Item (New_Item'First + (J - 1)));

   procedure Append (Source : in out Unbounded_String; New_Item : Character) with
     Global => null,
     Pre => Length (Source) <= Natural'Last - 1,
     Post => Length (Source) = Length (Source'Old) + 1
       and then (for all J in 1 .. Length (Source'Old) =>
       Element (Source, J) = Element (Source'Old, J))
       and then Element (Source, Length (Source'Old) + 1) = New_Item;

   --  Parts

   procedure Replace_Element (Source : in out Unbounded_String; Index : Positive;
       By : Character) with
     Global => null,
     Pre => Index <= Length (Source),
     Post => Length (Source) = Length (Source'Old)
       and then (for all J in 1 .. Length (Source'Old) =>
       Element (Source, J) = (if J = Index then By else Element (Source'Old, J)));

   function Slice (Source : Unbounded_String; Low : Positive; High : Natural) return String with
     Global => null,
     Pre => Low - 1 <= Length (Source) and High <= Length (Source),
     Post => Slice'Result'First = Low and then Slice'Result'Last = High
       and then (for all J in Low .. High => Slice'Result (J) = Element (Source, J));

   function Unbounded_Slice (Source : Unbounded_String; Low : Positive; High : Natural)
       return Unbounded_String with
     Global => null,
     Pre => Low - 1 <= Length (Source) and High <= Length (Source),
     Post => Length (Unbounded_Slice'Result) = Integer'Max (0, High - Low + 1)
       and then (for all J in Low .. High =>
       Element (Unbounded_Slice'Result, J - Low + 1) = Element (Source, J));

   procedure Unbounded_Slice (Source : Unbounded_String; Target : out Unbounded_String;
       Low : Positive; High : Natural) with
     Global => null,
     Pre => Low - 1 <= Length (Source) and High <= Length (Source),
     Post => Length (Target) = Integer'Max (0, High - Low + 1)
       and then (for all J in Low .. High => Element (Target, J - Low + 1) = Element (Source, J));

   --  Comparison

   function "=" (Left, Right : Unbounded_String)
     return Boolean is (To_String (Left) = To_String (Right));
   function "=" (Left : Unbounded_String; Right : String)
     return Boolean is (To_String (Left) = Right);
   function "=" (Left : String; Right : Unbounded_String)
     return Boolean is (Left = To_String (Right));
   function "<" (Left, Right : Unbounded_String)
     return Boolean is (To_String (Left) < To_String (Right));
   function "<" (Left : Unbounded_String; Right : String)
     return Boolean is (To_String (Left) < Right);
   function "<" (Left : String; Right : Unbounded_String)
     return Boolean is (Left < To_String (Right));
   function "<=" (Left, Right : Unbounded_String)
     return Boolean is (To_String (Left) <= To_String (Right));
   function "<=" (Left : Unbounded_String; Right : String)
     return Boolean is (To_String (Left) <= Right);
   function "<=" (Left : String; Right : Unbounded_String)
     return Boolean is (Left <= To_String (Right));
   function ">" (Left, Right : Unbounded_String)
     return Boolean is (To_String (Left) > To_String (Right));
   function ">" (Left : Unbounded_String; Right : String)
     return Boolean is (To_String (Left) > Right);
   function ">" (Left : String; Right : Unbounded_String)
     return Boolean is (Left > To_String (Right));
   function ">=" (Left, Right : Unbounded_String)
     return Boolean is (To_String (Left) >= To_String (Right));
   function ">=" (Left : Unbounded_String; Right : String)
     return Boolean is (To_String (Left) >= Right);
   function ">=" (Left : String; Right : Unbounded_String)
     return Boolean is (Left >= To_String (Right));

   --  Searching

   function Index (Source : Unbounded_String; Pattern : String; Going : Direction := Forward;
       Mapping : Maps.Character_Mapping := Maps.Identity) return Natural with
     Global => null,
     Pre => Pattern'Length > 0,
     Post => Index'Result = 0
       or else (Length (Source) > 0
       and then Index'Result in 1 .. Length (Source) - (Pattern'Length - 1));

   function Index (Source : Unbounded_String; Pattern : String; Going : Direction := Forward;
       Mapping : Maps.Character_Mapping_Function) return Natural with
     Global => null,
     Pre => Pattern'Length > 0 and then Mapping /= null,
     Post => Index'Result = 0
       or else (Length (Source) > 0
       and then Index'Result in 1 .. Length (Source) - (Pattern'Length - 1));

   function Index (Source : Unbounded_String; Set : Maps.Character_Set;
       Test : Membership := Inside; Going : Direction := Forward) return Natural with
     Global => null,
     Post => (Index'Result = 0
       or else (Index'Result in 1 .. Length (Source)
       and then Maps.Is_In (Element (Source, Index'Result), Set) = (Test = Inside)))
       and then (for all J in 1 .. Length (Source) =>
       (if Index'Result = 0
       or (if Going = Forward then J < Index'Result else J > Index'Result)
       then not (Maps.Is_In (Element (Source, J), Set) = (Test = Inside))));

   function Index_Non_Blank (Source : Unbounded_String; Going : Direction := Forward)
       return Natural with
     Global => null,
     Post => (Index_Non_Blank'Result = 0
       or else (Index_Non_Blank'Result in 1 .. Length (Source)
       and then Element (Source, Index_Non_Blank'Result) /= Space))
       and then (for all J in 1 .. Length (Source) =>
       (if Index_Non_Blank'Result = 0
       or (if Going = Forward then J < Index_Non_Blank'Result else J > Index_Non_Blank'Result)
       then not (Element (Source, J) /= Space)));

   function Index (Source : Unbounded_String; Pattern : String; From : Positive;
       Going : Direction := Forward; Mapping : Maps.Character_Mapping := Maps.Identity)
       return Natural with
     Global => null,
     Pre => Pattern'Length > 0 and then (if Length (Source) > 0 then From in 1 .. Length (Source)),
     Post => Index'Result = 0
       or else (Length (Source) > 0
       and then Index'Result in 1 .. Length (Source) - (Pattern'Length - 1)
       and then (if Going = Forward then Index'Result >= From else Index'Result <= From));

   function Index (Source : Unbounded_String; Pattern : String; From : Positive;
       Going : Direction := Forward; Mapping : Maps.Character_Mapping_Function) return Natural with
     Global => null,
     Pre => Pattern'Length > 0 and then Mapping /= null
       and then (if Length (Source) > 0 then From in 1 .. Length (Source)),
     Post => Index'Result = 0
       or else (Length (Source) > 0
       and then Index'Result in 1 .. Length (Source) - (Pattern'Length - 1)
       and then (if Going = Forward then Index'Result >= From else Index'Result <= From));

   function Index (Source : Unbounded_String; Set : Maps.Character_Set; From : Positive;
       Test : Membership := Inside; Going : Direction := Forward) return Natural with
     Global => null,
     Pre => (if Length (Source) > 0 then From in 1 .. Length (Source)),
     Post => (Index'Result = 0
       or else (Index'Result in 1 .. Length (Source)
       and then (if Going = Forward then Index'Result >= From else Index'Result <= From)
       and then Maps.Is_In (Element (Source, Index'Result), Set) = (Test = Inside)))
       and then (for all J in 1 .. Length (Source) =>
       (if (if Going = Forward then J >= From and (Index'Result = 0 or J < Index'Result)
       else J <= From and J > Index'Result)
       then not (Maps.Is_In (Element (Source, J), Set) = (Test = Inside))));

   function Index_Non_Blank (Source : Unbounded_String; From : Positive;
       Going : Direction := Forward) return Natural with
     Global => null,
     Pre => (if Length (Source) > 0 then From in 1 .. Length (Source)),
     Post => (Index_Non_Blank'Result = 0
       or else (Index_Non_Blank'Result in 1 .. Length (Source)
       and then (if Going = Forward then Index_Non_Blank'Result >= From
       else Index_Non_Blank'Result <= From)
       and then Element (Source, Index_Non_Blank'Result) /= Space))
       and then (for all J in 1 .. Length (Source) =>
       (if (if Going = Forward then J >= From
       and (Index_Non_Blank'Result = 0 or J < Index_Non_Blank'Result) else J <= From
       and J > Index_Non_Blank'Result) then not (Element (Source, J) /= Space)));

   function Count (Source : Unbounded_String; Pattern : String;
       Mapping : Maps.Character_Mapping := Maps.Identity) return Natural with
     Global => null,
     Pre => Pattern'Length > 0,
     Post => Count'Result <= Length (Source);

   function Count (Source : Unbounded_String; Pattern : String;
       Mapping : Maps.Character_Mapping_Function) return Natural with
     Global => null,
     Pre => Pattern'Length > 0 and then Mapping /= null,
     Post => Count'Result <= Length (Source);

   function Count (Source : Unbounded_String; Set : Maps.Character_Set) return Natural with
     Global => null,
     Post => Count'Result <= Length (Source);

   procedure Find_Token (Source : Unbounded_String; Set : Maps.Character_Set; From : Positive;
       Test : Membership; First : out Positive; Last : out Natural) with
     Global => null,
     Pre => (if Length (Source) > 0 then From in 1 .. Length (Source)),
     Post => (if Last = 0 then First = From else First in From .. Last
       and then Last <= Length (Source)
       and then (for all J in First .. Last =>
       Maps.Is_In (Element (Source, J), Set) = (Test = Inside)));

   procedure Find_Token (Source : Unbounded_String; Set : Maps.Character_Set; Test : Membership;
       First : out Positive; Last : out Natural) with
     Global => null,
     Post => (if Last = 0 then First = 1 else First in 1 .. Last and then Last <= Length (Source)
       and then (for all J in First .. Last =>
       Maps.Is_In (Element (Source, J), Set) = (Test = Inside)));

   --  Translation and transformation

   function Translate (Source : Unbounded_String; Mapping : Maps.Character_Mapping)
       return Unbounded_String with
     Global => null,
     Post => Length (Translate'Result) = Length (Source)
       and then (for all J in 1 .. Length (Source) =>
       Element (Translate'Result, J) = Maps.Value (Mapping, Element (Source, J)));

   procedure Translate (Source : in out Unbounded_String; Mapping : Maps.Character_Mapping) with
     Global => null,
     Post => Length (Source) = Length (Source'Old)
       and then (for all J in 1 .. Length (Source'Old) =>
       Element (Source, J) = Maps.Value (Mapping, Element (Source'Old, J)));

   function Translate (Source : Unbounded_String; Mapping : Maps.Character_Mapping_Function)
       return Unbounded_String with
     Global => null,
     Pre => Mapping /= null,
     Post => Length (Translate'Result) = Length (Source);

   procedure Translate (Source : in out Unbounded_String;
       Mapping : Maps.Character_Mapping_Function) with
     Global => null,
     Pre => Mapping /= null,
     Post => Length (Source) = Length (Source'Old);

   function Replace_Slice (Source : Unbounded_String; Low : Positive; High : Natural; By : String)
       return Unbounded_String with
     Global => null,
     Pre => Low - 1 <= Length (Source)
       and then By'Length
       <= Natural'Last - (if High >= Low then Low - 1 + Integer'Max (0, Length (Source) - High)
       else Length (Source)),
     Post => Length (Replace_Slice'Result)
       = By'Length + (if High >= Low then Low - 1 + Integer'Max (0, Length (Source) - High)
       else Length (Source));

   procedure Replace_Slice (Source : in out Unbounded_String; Low : Positive; High : Natural;
       By : String) with
     Global => null,
     Pre => Low - 1 <= Length (Source)
       and then By'Length
       <= Natural'Last - (if High >= Low then Low - 1 + Integer'Max (0, Length (Source) - High)
       else Length (Source)),
     Post => Length (Source)
       = By'Length + (if High >= Low then Low - 1 + Integer'Max (0, Length (Source'Old) - High)
       else Length (Source'Old));

   function Insert (Source : Unbounded_String; Before : Positive; New_Item : String)
       return Unbounded_String with
     Global => null,
     Pre => Before - 1 <= Length (Source)
       and then New_Item'Length <= Natural'Last - Length (Source),
     Post => Length (Insert'Result) = Length (Source) + New_Item'Length;

   procedure Insert (Source : in out Unbounded_String; Before : Positive; New_Item : String) with
     Global => null,
     Pre => Before - 1 <= Length (Source)
       and then New_Item'Length <= Natural'Last - Length (Source),
     Post => Length (Source) = Length (Source'Old) + New_Item'Length;

   function Overwrite (Source : Unbounded_String; Position : Positive; New_Item : String)
       return Unbounded_String with
     Global => null,
     Pre => Position - 1 <= Length (Source)
       and then New_Item'Length <= Natural'Last - (Position - 1),
     Post => Length (Overwrite'Result)
       = Integer'Max (Length (Source), Position - 1 + New_Item'Length);

   procedure Overwrite (Source : in out Unbounded_String; Position : Positive;
       New_Item : String) with
     Global => null,
     Pre => Position - 1 <= Length (Source)
       and then New_Item'Length <= Natural'Last - (Position - 1),
     Post => Length (Source) = Integer'Max (Length (Source'Old), Position - 1 + New_Item'Length);

   function Delete (Source : Unbounded_String; From : Positive; Through : Natural)
       return Unbounded_String with
     Global => null,
     Pre => (if From <= Through then Through <= Length (Source)),
     Post => Length (Delete'Result)
       = Length (Source) - Integer'Max (0, Integer'Min (Through, Length (Source)) - From + 1);

   procedure Delete (Source : in out Unbounded_String; From : Positive; Through : Natural) with
     Global => null,
     Pre => (if From <= Through then Through <= Length (Source)),
     Post => Length (Source)
       = Length (Source'Old) - Integer'Max (0,
       Integer'Min (Through, Length (Source'Old)) - From + 1);

   function Trim (Source : Unbounded_String; Side : Trim_End) return Unbounded_String with
     Global => null,
     Post => Length (Trim'Result) <= Length (Source);

   procedure Trim (Source : in out Unbounded_String; Side : Trim_End) with
     Global => null,
     Post => Length (Source) <= Length (Source'Old);

   function Trim (Source : Unbounded_String; Left, Right : Maps.Character_Set)
       return Unbounded_String with
     Global => null,
     Post => Length (Trim'Result) <= Length (Source);

   procedure Trim (Source : in out Unbounded_String; Left, Right : Maps.Character_Set) with
     Global => null,
     Post => Length (Source) <= Length (Source'Old);

   function Head (Source : Unbounded_String; Count : Natural; Pad : Character := Space)
       return Unbounded_String with
     Global => null,
     Post => Length (Head'Result) = Count;

   procedure Head (Source : in out Unbounded_String; Count : Natural; Pad : Character := Space) with
     Global => null,
     Post => Length (Source) = Count;

   function Tail (Source : Unbounded_String; Count : Natural; Pad : Character := Space)
       return Unbounded_String with
     Global => null,
     Post => Length (Tail'Result) = Count;

   procedure Tail (Source : in out Unbounded_String; Count : Natural; Pad : Character := Space) with
     Global => null,
     Post => Length (Source) = Count;

   function "*" (Left : Natural; Right : Character) return Unbounded_String with
     Global => null,
     Post => Length ("*"'Result) = Left;

   function "*" (Left : Natural; Right : String) return Unbounded_String with
     Global => null,
     Pre => (Right'Length = 0 or else Left <= Natural'Last / Right'Length),
     Post => Length ("*"'Result) = Left * Right'Length;

   function "*" (Left : Natural; Right : Unbounded_String) return Unbounded_String with
     Global => null,
     Pre => (Length (Right) = 0 or else Left <= Natural'Last / Length (Right)),
     Post => Length ("*"'Result) = Left * Length (Right);
private
   pragma SPARK_Mode (Off);
   type Unbounded_String is null record;
   Null_Unbounded_String : constant Unbounded_String := (null record);
end Ada.Strings.Unbounded;
