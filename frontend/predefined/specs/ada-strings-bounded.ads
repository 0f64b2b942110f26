--  RM A.4.4
with Ada.Strings.Maps; use type Ada.Strings.Maps.Character_Mapping_Function;

package Ada.Strings.Bounded with Preelaborate, SPARK_Mode, Always_Terminates is
   generic
      Max : Positive;
   package Generic_Bounded_Length with
     Always_Terminates,
     Initial_Condition => Length (Null_Bounded_String) = 0
   is
      Max_Length : constant Positive := Max;

      type Bounded_String is private with Default_Initial_Condition => Length (Bounded_String) = 0;
      Null_Bounded_String : constant Bounded_String;
      subtype Length_Range is Natural range 0 .. Max_Length;

      function Length (Source : Bounded_String) return Length_Range with Global => null;

      function Element (Source : Bounded_String; Index : Positive) return Character with
        Global => null,
        Pre => Index <= Length (Source);

      function To_String (Source : Bounded_String) return String with
        Global => null,
        Post => To_String'Result'First = 1 and then To_String'Result'Length = Length (Source)
          and then (for all J in 1 .. Length (Source) =>
          To_String'Result (J) = Element (Source, J));

      function To_Bounded_String (Source : String; Drop : Truncation := Error)
          return Bounded_String with
        Global => null,
        Pre => Source'Length <= Max_Length or else Drop /= Error,
        Post => (if Source'Length <= Max_Length
          then Length (To_Bounded_String'Result) = Source'Length
          and then (for all J in 1 .. Source'Length =>
          Element (To_Bounded_String'Result, J) = Source (Source'First + (J - 1)))
          else Length (To_Bounded_String'Result) = Max_Length);

      procedure Set_Bounded_String (Target : out Bounded_String; Source : String;
          Drop : Truncation := Error) with
        Global => null,
        Pre => Source'Length <= Max_Length or else Drop /= Error,
        Post => (if Source'Length <= Max_Length then Length (Target) = Source'Length
          and then (for all J in 1 .. Source'Length =>
          Element (Target, J) = Source (Source'First + (J - 1))) else Length (Target) = Max_Length);

      --  Concatenation

      function "&" (Left, Right : Bounded_String) return Bounded_String with
        Global => null,
        Pre => Length (Left) <= Max_Length - Length (Right),
        Post => Length ("&"'Result) = Length (Left) + Length (Right)
          and then (for all J in 1 .. Length (Left) => Element ("&"'Result, J) = Element (Left, J))
          and then (for all J in 1 .. Length (Right) =>
          Element ("&"'Result, Length (Left) + J) = Element (Right, J));

      function Append (Left, Right : Bounded_String; Drop : Truncation := Error)
          return Bounded_String with
        Global => null,
        Pre => Length (Left) <= Max_Length - Length (Right) or else Drop /= Error,
        Post => (if Length (Left) <= Max_Length - Length (Right)
          then Length (Append'Result) = Length (Left) + Length (Right)
          and then (for all J in 1 .. Length (Left) =>
          Element (Append'Result, J) = Element (Left, J))
          and then (for all J in 1 .. Length (Right) =>
          Element (Append'Result, Length (Left) + J) = Element (Right, J))
          else Length (Append'Result) = Max_Length);

      function "&" (Left : Bounded_String; Right : String) return Bounded_String with
        Global => null,
        Pre => Length (Left) <= Max_Length - Right'Length,
        Post => Length ("&"'Result) = Length (Left) + Right'Length
          and then (for all J in 1 .. Length (Left) => Element ("&"'Result, J) = Element (Left, J))
          and then (for all J in 1 .. Right'Length =>
          Element ("&"'Result, Length (Left) + J) = Right (Right'First + (J - 1)));

      function Append (Left : Bounded_String; Right : String; Drop : Truncation := Error)
          return Bounded_String with
        Global => null,
        Pre => Length (Left) <= Max_Length - Right'Length or else Drop /= Error,
        Post => (if Length (Left) <= Max_Length - Right'Length
          then Length (Append'Result) = Length (Left) + Right'Length
          and then (for all J in 1 .. Length (Left) =>
          Element (Append'Result, J) = Element (Left, J))
          and then (for all J in 1 .. Right'Length =>
          Element (Append'Result, Length (Left) + J) = Right (Right'First + (J - 1)))
          else Length (Append'Result) = Max_Length);

      function "&" (Left : String; Right : Bounded_String) return Bounded_String with
        Global => null,
        Pre => Left'Length <= Max_Length - Length (Right),
        Post => Length ("&"'Result) = Left'Length + Length (Right)
          and then (for all J in 1 .. Left'Length =>
          Element ("&"'Result, J) = Left (Left'First + (J - 1)))
          and then (for all J in 1 .. Length (Right) =>
          Element ("&"'Result, Left'Length + J) = Element (Right, J));

      function Append (Left : String; Right : Bounded_String; Drop : Truncation := Error)
          return Bounded_String with
        Global => null,
        Pre => Left'Length <= Max_Length - Length (Right) or else Drop /= Error,
        Post => (if Left'Length <= Max_Length - Length (Right)
          then Length (Append'Result) = Left'Length + Length (Right)
          and then (for all J in 1 .. Left'Length =>
          Element (Append'Result, J) = Left (Left'First + (J - 1)))
          and then (for all J in 1 .. Length (Right) =>
          Element (Append'Result, Left'Length + J) = Element (Right, J))
          else Length (Append'Result) = Max_Length);

      function "&" (Left : Bounded_String; Right : Character) return Bounded_String with
        Global => null,
        Pre => Length (Left) <= Max_Length - 1,
        Post => Length ("&"'Result) = Length (Left) + 1
          and then (for all J in 1 .. Length (Left) => Element ("&"'Result, J) = Element (Left, J))
          and then Element ("&"'Result, Length (Left) + 1) = Right;

      function Append (Left : Bounded_String; Right : Character; Drop : Truncation := Error)
          return Bounded_String with
        Global => null,
        Pre => Length (Left) <= Max_Length - 1 or else Drop /= Error,
        Post => (if Length (Left) <= Max_Length - 1 then Length (Append'Result) = Length (Left) + 1
          and then (for all J in 1 .. Length (Left) =>
          Element (Append'Result, J) = Element (Left, J))
          and then Element (Append'Result, Length (Left) + 1) = Right
          else Length (Append'Result) = Max_Length);

      function "&" (Left : Character; Right : Bounded_String) return Bounded_String with
        Global => null,
        Pre => 1 <= Max_Length - Length (Right),
        Post => Length ("&"'Result) = 1 + Length (Right) and then Element ("&"'Result, 1) = Left
          and then (for all J in 1 .. Length (Right) =>
          Element ("&"'Result, 1 + J) = Element (Right, J));

      function Append (Left : Character; Right : Bounded_String; Drop : Truncation := Error)
          return Bounded_String with
        Global => null,
        Pre => 1 <= Max_Length - Length (Right) or else Drop /= Error,
        Post => (if 1 <= Max_Length - Length (Right)
          then Length (Append'Result) = 1 + Length (Right)
          and then Element (Append'Result, 1) = Left
          and then (for all J in 1 .. Length (Right) =>
          Element (Append'Result, 1 + J) = Element (Right, J))
          else Length (Append'Result) = Max_Length);

      procedure Append (Source : in out Bounded_String; New_Item : Bounded_String;
          Drop : Truncation := Error) with
        Global => null,
        Pre => Length (Source) <= Max_Length - Length (New_Item) or else Drop /= Error,
        Post => (if Length (Source'Old) <= Max_Length - Length (New_Item)
          then Length (Source) = Length (Source'Old) + Length (New_Item)
          and then (for all J in 1 .. Length (Source'Old) =>
          Element (Source, J) = Element (Source'Old, J))
          and then (for all J in 1 .. Length (New_Item) =>
          Element (Source, Length (Source'Old) + J) = Element (New_Item, J))
          else Length (Source) = Max_Length);

      procedure Append (Source : in out Bounded_String; New_Item : String;
          Drop : Truncation := Error) with
        Global => null,
        Pre => Length (Source) <= Max_Length - New_Item'Length or else Drop /= Error,
        Post => (if Length (Source'Old) <= Max_Length - New_Item'Length
          then Length (Source) = Length (Source'Old) + New_Item'Length
          and then (for all J in 1 .. Length (Source'Old) =>
          Element (Source, J) = Element (Source'Old, J))
          and then (for all J in 1 .. New_Item'Length =>
          Element (Source, Length (Source'Old) + J) = New_Item (New_Item'First + (J - 1)))
          else Length (Source) = Max_Length);

      procedure Append (Source : in out Bounded_String; New_Item : Character;
          Drop : Truncation := Error) with
        Global => null,
        Pre => Length (Source) <= Max_Length - 1 or else Drop /= Error,
        Post => (if Length (Source'Old) <= Max_Length - 1
          then Length (Source) = Length (Source'Old) + 1
          and then (for all J in 1 .. Length (Source'Old) =>
          Element (Source, J) = Element (Source'Old, J))
          and then Element (Source, Length (Source'Old) + 1) = New_Item
          else Length (Source) = Max_Length);

      --  Parts

      procedure Replace_Element (Source : in out Bounded_String; Index : Positive;
          By : Character) with
        Global => null,
        Pre => Index <= Length (Source),
        Post => Length (Source) = Length (Source'Old)
          and then (for all J in 1 .. Length (Source'Old) =>
          Element (Source, J) = (if J = Index then By else Element (Source'Old, J)));

      function Slice (Source : Bounded_String; Low : Positive; High : Natural) return String with
        Global => null,
        Pre => Low - 1 <= Length (Source) and High <= Length (Source),
        Post => Slice'Result'First = Low and then Slice'Result'Last = High
          and then (for all J in Low .. High => Slice'Result (J) = Element (Source, J));

      function Bounded_Slice (Source : Bounded_String; Low : Positive; High : Natural)
          return Bounded_String with
        Global => null,
        Pre => Low - 1 <= Length (Source) and High <= Length (Source),
        Post => Length (Bounded_Slice'Result) = Integer'Max (0, High - Low + 1)
          and then (for all J in Low .. High =>
          Element (Bounded_Slice'Result, J - Low + 1) = Element (Source, J));

      procedure Bounded_Slice (Source : Bounded_String; Target : out Bounded_String;
          Low : Positive; High : Natural) with
        Global => null,
        Pre => Low - 1 <= Length (Source) and High <= Length (Source),
        Post => Length (Target) = Integer'Max (0, High - Low + 1)
          and then (for all J in Low .. High =>
          Element (Target, J - Low + 1) = Element (Source, J));

      --  Comparison

      function "=" (Left, Right : Bounded_String)
        return Boolean is (To_String (Left) = To_String (Right));
      function "=" (Left : Bounded_String; Right : String)
        return Boolean is (To_String (Left) = Right);
      function "=" (Left : String; Right : Bounded_String)
        return Boolean is (Left = To_String (Right));
      function "<" (Left, Right : Bounded_String)
        return Boolean is (To_String (Left) < To_String (Right));
      function "<" (Left : Bounded_String; Right : String)
        return Boolean is (To_String (Left) < Right);
      function "<" (Left : String; Right : Bounded_String)
        return Boolean is (Left < To_String (Right));
      function "<=" (Left, Right : Bounded_String)
        return Boolean is (To_String (Left) <= To_String (Right));
      function "<=" (Left : Bounded_String; Right : String)
        return Boolean is (To_String (Left) <= Right);
      function "<=" (Left : String; Right : Bounded_String)
        return Boolean is (Left <= To_String (Right));
      function ">" (Left, Right : Bounded_String)
        return Boolean is (To_String (Left) > To_String (Right));
      function ">" (Left : Bounded_String; Right : String)
        return Boolean is (To_String (Left) > Right);
      function ">" (Left : String; Right : Bounded_String)
        return Boolean is (Left > To_String (Right));
      function ">=" (Left, Right : Bounded_String)
        return Boolean is (To_String (Left) >= To_String (Right));
      function ">=" (Left : Bounded_String; Right : String)
        return Boolean is (To_String (Left) >= Right);
      function ">=" (Left : String; Right : Bounded_String)
        return Boolean is (Left >= To_String (Right));

      --  Searching

      function Index (Source : Bounded_String; Pattern : String; Going : Direction := Forward;
          Mapping : Maps.Character_Mapping := Maps.Identity) return Natural with
        Global => null,
        Pre => Pattern'Length > 0,
        Post => Index'Result = 0
          or else (Length (Source) > 0
          and then Index'Result in 1 .. Length (Source) - (Pattern'Length - 1));

      function Index (Source : Bounded_String; Pattern : String; Going : Direction := Forward;
          Mapping : Maps.Character_Mapping_Function) return Natural with
        Global => null,
        Pre => Pattern'Length > 0 and then Mapping /= null,
        Post => Index'Result = 0
          or else (Length (Source) > 0
          and then Index'Result in 1 .. Length (Source) - (Pattern'Length - 1));

      function Index (Source : Bounded_String; Set : Maps.Character_Set;
          Test : Membership := Inside; Going : Direction := Forward) return Natural with
        Global => null,
        Post => (Index'Result = 0
          or else (Index'Result in 1 .. Length (Source)
          and then Maps.Is_In (Element (Source, Index'Result), Set) = (Test = Inside)))
          and then (for all J in 1 .. Length (Source) =>
          (if Index'Result = 0
          or (if Going = Forward then J < Index'Result else J > Index'Result)
          then not (Maps.Is_In (Element (Source, J), Set) = (Test = Inside))));

      function Index_Non_Blank (Source : Bounded_String; Going : Direction := Forward)
          return Natural with
        Global => null,
        Post => (Index_Non_Blank'Result = 0
          or else (Index_Non_Blank'Result in 1 .. Length (Source)
          and then Element (Source, Index_Non_Blank'Result) /= Space))
          and then (for all J in 1 .. Length (Source) =>
          (if Index_Non_Blank'Result = 0
          or (if Going = Forward then J < Index_Non_Blank'Result else J > Index_Non_Blank'Result)
          then not (Element (Source, J) /= Space)));

      function Index (Source : Bounded_String; Pattern : String; From : Positive;
          Going : Direction := Forward; Mapping : Maps.Character_Mapping := Maps.Identity)
          return Natural with
        Global => null,
        Pre => Pattern'Length > 0
          and then (if Length (Source) > 0 then From in 1 .. Length (Source)),
        Post => Index'Result = 0
          or else (Length (Source) > 0
          and then Index'Result in 1 .. Length (Source) - (Pattern'Length - 1)
          and then (if Going = Forward then Index'Result >= From else Index'Result <= From));

      function Index (Source : Bounded_String; Pattern : String; From : Positive;
          Going : Direction := Forward; Mapping : Maps.Character_Mapping_Function)
          return Natural with
        Global => null,
        Pre => Pattern'Length > 0 and then Mapping /= null
          and then (if Length (Source) > 0 then From in 1 .. Length (Source)),
        Post => Index'Result = 0
          or else (Length (Source) > 0
          and then Index'Result in 1 .. Length (Source) - (Pattern'Length - 1)
          and then (if Going = Forward then Index'Result >= From else Index'Result <= From));

      function Index (Source : Bounded_String; Set : Maps.Character_Set; From : Positive;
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

      function Index_Non_Blank (Source : Bounded_String; From : Positive;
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

      function Count (Source : Bounded_String; Pattern : String;
          Mapping : Maps.Character_Mapping := Maps.Identity) return Natural with
        Global => null,
        Pre => Pattern'Length > 0,
        Post => Count'Result <= Length (Source);

      function Count (Source : Bounded_String; Pattern : String;
          Mapping : Maps.Character_Mapping_Function) return Natural with
        Global => null,
        Pre => Pattern'Length > 0 and then Mapping /= null,
        Post => Count'Result <= Length (Source);

      function Count (Source : Bounded_String; Set : Maps.Character_Set) return Natural with
        Global => null,
        Post => Count'Result <= Length (Source);

      procedure Find_Token (Source : Bounded_String; Set : Maps.Character_Set; From : Positive;
          Test : Membership; First : out Positive; Last : out Natural) with
        Global => null,
        Pre => (if Length (Source) > 0 then From in 1 .. Length (Source)),
        Post => (if Last = 0 then First = From else First in From .. Last
          and then Last <= Length (Source)
          and then (for all J in First .. Last =>
          Maps.Is_In (Element (Source, J), Set) = (Test = Inside)));

      procedure Find_Token (Source : Bounded_String; Set : Maps.Character_Set; Test : Membership;
          First : out Positive; Last : out Natural) with
        Global => null,
        Post => (if Last = 0 then First = 1 else First in 1 .. Last
          and then Last <= Length (Source)
          and then (for all J in First .. Last =>
          Maps.Is_In (Element (Source, J), Set) = (Test = Inside)));

      --  Translation and transformation

      function Translate (Source : Bounded_String; Mapping : Maps.Character_Mapping)
          return Bounded_String with
        Global => null,
        Post => Length (Translate'Result) = Length (Source)
          and then (for all J in 1 .. Length (Source) =>
          Element (Translate'Result, J) = Maps.Value (Mapping, Element (Source, J)));

      procedure Translate (Source : in out Bounded_String; Mapping : Maps.Character_Mapping) with
        Global => null,
        Post => Length (Source) = Length (Source'Old)
          and then (for all J in 1 .. Length (Source'Old) =>
          Element (Source, J) = Maps.Value (Mapping, Element (Source'Old, J)));

      function Translate (Source : Bounded_String; Mapping : Maps.Character_Mapping_Function)
          return Bounded_String with
        Global => null,
        Pre => Mapping /= null,
        Post => Length (Translate'Result) = Length (Source);

      procedure Translate (Source : in out Bounded_String;
          Mapping : Maps.Character_Mapping_Function) with
        Global => null,
        Pre => Mapping /= null,
        Post => Length (Source) = Length (Source'Old);

      function Replace_Slice (Source : Bounded_String; Low : Positive; High : Natural; By : String;
          Drop : Truncation := Error) return Bounded_String with
        Global => null,
        Pre => Low - 1 <= Length (Source)
          and then (By'Length
          <= Max_Length - (if High >= Low then Low - 1 + Integer'Max (0, Length (Source) - High)
          else Length (Source)) or else Drop /= Error),
        Post => (if By'Length
          <= Max_Length - (if High >= Low then Low - 1 + Integer'Max (0, Length (Source) - High)
          else Length (Source))
          then Length (Replace_Slice'Result)
          = By'Length + (if High >= Low then Low - 1 + Integer'Max (0, Length (Source) - High)
          else Length (Source)) else Length (Replace_Slice'Result) = Max_Length);

      procedure Replace_Slice (Source : in out Bounded_String; Low : Positive; High : Natural;
          By : String; Drop : Truncation := Error) with
        Global => null,
        Pre => Low - 1 <= Length (Source)
          and then (By'Length
          <= Max_Length - (if High >= Low then Low - 1 + Integer'Max (0, Length (Source) - High)
          else Length (Source)) or else Drop /= Error),
        Post => (if By'Length
          <= Max_Length - (if High >= Low
          then Low - 1 + Integer'Max (0, Length (Source'Old) - High) else Length (Source'Old))
          then Length (Source)
          = By'Length + (if High >= Low then Low - 1 + Integer'Max (0, Length (Source'Old) - High)
          else Length (Source'Old)) else Length (Source) = Max_Length);

      function Insert (Source : Bounded_String; Before : Positive; New_Item : String;
          Drop : Truncation := Error) return Bounded_String with
        Global => null,
        Pre => Before - 1 <= Length (Source)
          and then (New_Item'Length <= Max_Length - Length (Source) or else Drop /= Error),
        Post => (if New_Item'Length <= Max_Length - Length (Source)
          then Length (Insert'Result) = Length (Source) + New_Item'Length
          else Length (Insert'Result) = Max_Length);

      procedure Insert (Source : in out Bounded_String; Before : Positive; New_Item : String;
          Drop : Truncation := Error) with
        Global => null,
        Pre => Before - 1 <= Length (Source)
          and then (New_Item'Length <= Max_Length - Length (Source) or else Drop /= Error),
        Post => (if New_Item'Length <= Max_Length - Length (Source'Old)
          then Length (Source) = Length (Source'Old) + New_Item'Length
          else Length (Source) = Max_Length);

      function Overwrite (Source : Bounded_String; Position : Positive; New_Item : String;
          Drop : Truncation := Error) return Bounded_String with
        Global => null,
        Pre => Position - 1 <= Length (Source)
          and then (New_Item'Length <= Max_Length - (Position - 1) or else Drop /= Error),
        Post => (if New_Item'Length <= Max_Length - (Position - 1)
          then Length (Overwrite'Result)
          = Integer'Max (Length (Source), Position - 1 + New_Item'Length)
          else Length (Overwrite'Result) = Max_Length);

      procedure Overwrite (Source : in out Bounded_String; Position : Positive; New_Item : String;
          Drop : Truncation := Error) with
        Global => null,
        Pre => Position - 1 <= Length (Source)
          and then (New_Item'Length <= Max_Length - (Position - 1) or else Drop /= Error),
        Post => (if New_Item'Length <= Max_Length - (Position - 1)
          then Length (Source) = Integer'Max (Length (Source'Old), Position - 1 + New_Item'Length)
          else Length (Source) = Max_Length);

      function Delete (Source : Bounded_String; From : Positive; Through : Natural)
          return Bounded_String with
        Global => null,
        Pre => (if From <= Through then From - 1 <= Length (Source)),
        Post => Length (Delete'Result)
          = Length (Source) - Integer'Max (0, Integer'Min (Through, Length (Source)) - From + 1);

      procedure Delete (Source : in out Bounded_String; From : Positive; Through : Natural) with
        Global => null,
        Pre => (if From <= Through then From - 1 <= Length (Source)),
        Post => Length (Source)
          = Length (Source'Old) - Integer'Max (0,
          Integer'Min (Through, Length (Source'Old)) - From + 1);

      function Trim (Source : Bounded_String; Side : Trim_End) return Bounded_String with
        Global => null,
        Post => Length (Trim'Result) <= Length (Source);

      procedure Trim (Source : in out Bounded_String; Side : Trim_End) with
        Global => null,
        Post => Length (Source) <= Length (Source'Old);

      function Trim (Source : Bounded_String; Left, Right : Maps.Character_Set)
          return Bounded_String with
        Global => null,
        Post => Length (Trim'Result) <= Length (Source);

      procedure Trim (Source : in out Bounded_String; Left, Right : Maps.Character_Set) with
        Global => null,
        Post => Length (Source) <= Length (Source'Old);

      function Head (Source : Bounded_String; Count : Natural; Pad : Character := Space;
          Drop : Truncation := Error) return Bounded_String with
        Global => null,
        Pre => Count <= Max_Length or else Drop /= Error,
        Post => (if Count <= Max_Length then Length (Head'Result) = Count
          else Length (Head'Result) = Max_Length);

      procedure Head (Source : in out Bounded_String; Count : Natural; Pad : Character := Space;
          Drop : Truncation := Error) with
        Global => null,
        Pre => Count <= Max_Length or else Drop /= Error,
        Post => (if Count <= Max_Length then Length (Source) = Count
          else Length (Source) = Max_Length);

      function Tail (Source : Bounded_String; Count : Natural; Pad : Character := Space;
          Drop : Truncation := Error) return Bounded_String with
        Global => null,
        Pre => Count <= Max_Length or else Drop /= Error,
        Post => (if Count <= Max_Length then Length (Tail'Result) = Count
          else Length (Tail'Result) = Max_Length);

      procedure Tail (Source : in out Bounded_String; Count : Natural; Pad : Character := Space;
          Drop : Truncation := Error) with
        Global => null,
        Pre => Count <= Max_Length or else Drop /= Error,
        Post => (if Count <= Max_Length then Length (Source) = Count
          else Length (Source) = Max_Length);

      function "*" (Left : Natural; Right : Character) return Bounded_String with
        Global => null,
        Pre => Left <= Max_Length,
        Post => Length ("*"'Result) = Left;

      function "*" (Left : Natural; Right : String) return Bounded_String with
        Global => null,
        Pre => (Right'Length = 0 or else Left <= Max_Length / Right'Length),
        Post => Length ("*"'Result) = Left * Right'Length;

      function "*" (Left : Natural; Right : Bounded_String) return Bounded_String with
        Global => null,
        Pre => (Length (Right) = 0 or else Left <= Max_Length / Length (Right)),
        Post => Length ("*"'Result) = Left * Length (Right);

      function Replicate (Count : Natural; Item : Character; Drop : Truncation := Error)
          return Bounded_String with
        Global => null,
        Pre => Count <= Max_Length or else Drop /= Error,
        Post => (if Count <= Max_Length then Length (Replicate'Result) = Count
          else Length (Replicate'Result) = Max_Length);

      function Replicate (Count : Natural; Item : String; Drop : Truncation := Error)
          return Bounded_String with
        Global => null,
        Pre => (Item'Length = 0 or else Count <= Max_Length / Item'Length) or else Drop /= Error,
        Post => (if (Item'Length = 0 or else Count <= Max_Length / Item'Length)
          then Length (Replicate'Result) = Count * Item'Length
          else Length (Replicate'Result) = Max_Length);

      function Replicate (Count : Natural; Item : Bounded_String; Drop : Truncation := Error)
          return Bounded_String with
        Global => null,
        Pre => (Length (Item) = 0 or else Count <= Max_Length / Length (Item))
          or else Drop /= Error,
        Post => (if (Length (Item) = 0 or else Count <= Max_Length / Length (Item))
          then Length (Replicate'Result) = Count * Length (Item)
          else Length (Replicate'Result) = Max_Length);
   private
      pragma SPARK_Mode (Off);
      type Bounded_String is null record;
      Null_Bounded_String : constant Bounded_String := (null record);
   end Generic_Bounded_Length;
end Ada.Strings.Bounded;
