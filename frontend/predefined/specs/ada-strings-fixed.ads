--  RM A.4.3
with Ada.Strings.Maps;
  use type Ada.Strings.Maps.Character_Mapping, Ada.Strings.Maps.Character_Mapping_Function;

package Ada.Strings.Fixed with Preelaborate, SPARK_Mode, Always_Terminates is

   procedure Move (Source : String; Target : out String; Drop : Truncation := Error;
       Justify : Alignment := Left; Pad : Character := Space) with
     Global => null,
     Post => (if Source'Length = Target'Length then Target = Source),
     Exceptional_Cases => (Length_Error => Source'Length > Target'Length and Drop = Error);

   --  Searching

   function Index (Source : String; Pattern : String; Going : Direction := Forward;
       Mapping : Maps.Character_Mapping := Maps.Identity) return Natural with
     Global => null,
     Pre => Pattern'Length > 0,
     Post => Index'Result = 0
       or else (Source'Length > 0
       and then Index'Result in Source'First .. Source'Last - (Pattern'Length - 1)
       and then (if Mapping = Maps.Identity
       then Source (Index'Result .. Index'Result + (Pattern'Length - 1)) = Pattern));

   function Index (Source : String; Pattern : String; Going : Direction := Forward;
       Mapping : Maps.Character_Mapping_Function) return Natural with
     Global => null,
     Pre => Pattern'Length > 0 and then Mapping /= null,
     Post => Index'Result = 0
       or else (Source'Length > 0
       and then Index'Result in Source'First .. Source'Last - (Pattern'Length - 1));

   function Index (Source : String; Set : Maps.Character_Set; Test : Membership := Inside;
       Going : Direction := Forward) return Natural with
     Global => null,
     Post => (Index'Result = 0
       or else (Index'Result in Source'First .. Source'Last
       and then Maps.Is_In (Source (Index'Result), Set) = (Test = Inside)))
       and then (for all J in Source'First .. Source'Last =>
       (if Index'Result = 0
       or (if Going = Forward then J < Index'Result else J > Index'Result)
       then not (Maps.Is_In (Source (J), Set) = (Test = Inside))));

   function Index_Non_Blank (Source : String; Going : Direction := Forward) return Natural with
     Global => null,
     Post => (Index_Non_Blank'Result = 0
       or else (Index_Non_Blank'Result in Source'First .. Source'Last
       and then Source (Index_Non_Blank'Result) /= Space))
       and then (for all J in Source'First .. Source'Last =>
       (if Index_Non_Blank'Result = 0
       or (if Going = Forward then J < Index_Non_Blank'Result else J > Index_Non_Blank'Result)
       then not (Source (J) /= Space)));

   function Index (Source : String; Pattern : String; From : Positive;
       Going : Direction := Forward; Mapping : Maps.Character_Mapping := Maps.Identity)
       return Natural with
     Global => null,
     Pre => Pattern'Length > 0
       and then (if Source'Length > 0 then From in Source'First .. Source'Last),
     Post => Index'Result = 0
       or else (Source'Length > 0
       and then Index'Result in Source'First .. Source'Last - (Pattern'Length - 1)
       and then (if Going = Forward then Index'Result >= From else Index'Result <= From)
       and then (if Mapping = Maps.Identity
       then Source (Index'Result .. Index'Result + (Pattern'Length - 1)) = Pattern));

   function Index (Source : String; Pattern : String; From : Positive;
       Going : Direction := Forward; Mapping : Maps.Character_Mapping_Function) return Natural with
     Global => null,
     Pre => Pattern'Length > 0 and then Mapping /= null
       and then (if Source'Length > 0 then From in Source'First .. Source'Last),
     Post => Index'Result = 0
       or else (Source'Length > 0
       and then Index'Result in Source'First .. Source'Last - (Pattern'Length - 1)
       and then (if Going = Forward then Index'Result >= From else Index'Result <= From));

   function Index (Source : String; Set : Maps.Character_Set; From : Positive;
       Test : Membership := Inside; Going : Direction := Forward) return Natural with
     Global => null,
     Pre => (if Source'Length > 0 then From in Source'First .. Source'Last),
     Post => (Index'Result = 0
       or else (Index'Result in Source'First .. Source'Last
       and then (if Going = Forward then Index'Result >= From else Index'Result <= From)
       and then Maps.Is_In (Source (Index'Result), Set) = (Test = Inside)))
       and then (for all J in Source'First .. Source'Last =>
       (if (if Going = Forward then J >= From and (Index'Result = 0 or J < Index'Result)
       else J <= From and J > Index'Result)
       then not (Maps.Is_In (Source (J), Set) = (Test = Inside))));

   function Index_Non_Blank (Source : String; From : Positive; Going : Direction := Forward)
       return Natural with
     Global => null,
     Pre => (if Source'Length > 0 then From in Source'First .. Source'Last),
     Post => (Index_Non_Blank'Result = 0
       or else (Index_Non_Blank'Result in Source'First .. Source'Last
       and then (if Going = Forward then Index_Non_Blank'Result >= From
       else Index_Non_Blank'Result <= From) and then Source (Index_Non_Blank'Result) /= Space))
       and then (for all J in Source'First .. Source'Last =>
       (if (if Going = Forward then J >= From
       and (Index_Non_Blank'Result = 0 or J < Index_Non_Blank'Result) else J <= From
       and J > Index_Non_Blank'Result) then not (Source (J) /= Space)));

   function Count (Source : String; Pattern : String;
       Mapping : Maps.Character_Mapping := Maps.Identity) return Natural with
     Global => null,
     Pre => Pattern'Length > 0,
     Post => Count'Result <= Source'Length;

   function Count (Source : String; Pattern : String; Mapping : Maps.Character_Mapping_Function)
       return Natural with
     Global => null,
     Pre => Pattern'Length > 0 and then Mapping /= null,
     Post => Count'Result <= Source'Length;

   function Count (Source : String; Set : Maps.Character_Set) return Natural with
     Global => null,
     Post => Count'Result <= Source'Length;

   procedure Find_Token (Source : String; Set : Maps.Character_Set; From : Positive;
       Test : Membership; First : out Positive; Last : out Natural) with
     Global => null,
     Pre => (if Source'Length > 0 then From in Source'First .. Source'Last),
     Post => (if Last = 0 then First = From else First in From .. Last and then Last <= Source'Last
       and then (for all J in First .. Last => Maps.Is_In (Source (J), Set) = (Test = Inside)));

   procedure Find_Token (Source : String; Set : Maps.Character_Set; Test : Membership;
       First : out Positive; Last : out Natural) with
     Global => null,
     Pre => Source'First > 0,
     Post => (if Last = 0 then First = Source'First else First in Source'First .. Last
       and then Last <= Source'Last
       and then (for all J in First .. Last => Maps.Is_In (Source (J), Set) = (Test = Inside)));

   --  Translation

   function Translate (Source : String; Mapping : Maps.Character_Mapping) return String with
     Global => null,
     Post => Translate'Result'First = 1 and then Translate'Result'Length = Source'Length
       and then (for all J in Source'Range =>
       Translate'Result (J - Source'First + 1) = Maps.Value (Mapping, Source (J)));

   function Translate (Source : String; Mapping : Maps.Character_Mapping_Function)
       return String with
     Global => null,
     Pre => Mapping /= null,
     Post => Translate'Result'First = 1 and then Translate'Result'Length = Source'Length;

   procedure Translate (Source : in out String; Mapping : Maps.Character_Mapping) with
     Global => null,
     Post => (for all J in Source'Range => Source (J) = Maps.Value (Mapping, Source'Old (J)));

   procedure Translate (Source : in out String; Mapping : Maps.Character_Mapping_Function) with
     Global => null,
     Pre => Mapping /= null;

   --  Transformation

   function Replace_Slice (Source : String; Low : Positive; High : Natural; By : String)
       return String with
     Global => null,
     Pre => Source'First > 0 and then Low - 1 <= Source'Last and then High >= Source'First - 1
       and then (if High < Low then Low >= Source'First)
       and then By'Length
       <= Natural'Last - (if High >= Low
       then Integer'Max (0, Low - Source'First) + Integer'Max (0, Source'Last - High)
       else Source'Length),
     Post => Replace_Slice'Result'First = 1
       and then Replace_Slice'Result'Length
       = By'Length + (if High >= Low
       then Integer'Max (0, Low - Source'First) + Integer'Max (0, Source'Last - High)
       else Source'Length);

   procedure Replace_Slice (Source : in out String; Low : Positive; High : Natural; By : String;
       Drop : Truncation := Error; Justify : Alignment := Left; Pad : Character := Space) with
     Global => null,
     Pre => Source'First > 0 and then Low - 1 <= Source'Last and then High >= Source'First - 1
       and then (if High < Low then Low >= Source'First)
       and then By'Length
       <= Natural'Last - (if High >= Low
       then Integer'Max (0, Low - Source'First) + Integer'Max (0, Source'Last - High)
       else Source'Length),
     Exceptional_Cases => (Length_Error => True);

   function Insert (Source : String; Before : Positive; New_Item : String) return String with
     Global => null,
     Pre => Source'First > 0 and then Before - 1 in Source'First - 1 .. Source'Last
       and then Source'Length <= Natural'Last - New_Item'Length,
     Post => Insert'Result'First = 1
       and then Insert'Result'Length = Source'Length + New_Item'Length
       and then (for all J in 1 .. Before - Source'First =>
       Insert'Result (J) = Source (Source'First + (J - 1)))
       and then (for all J in New_Item'Range =>
       Insert'Result (Before - Source'First + 1 + (J - New_Item'First)) = New_Item (J))
       and then (for all J in Before .. Source'Last =>
       Insert'Result (J - Source'First + 1 + New_Item'Length) = Source (J));

   procedure Insert (Source : in out String; Before : Positive; New_Item : String;
       Drop : Truncation := Error) with
     Global => null,
     Pre => Source'First > 0 and then Before - 1 in Source'First - 1 .. Source'Last
       and then Source'Length <= Natural'Last - New_Item'Length,
     Exceptional_Cases => (Length_Error => True);

   function Overwrite (Source : String; Position : Positive; New_Item : String) return String with
     Global => null,
     Pre => Source'First > 0 and then Position - 1 in Source'First - 1 .. Source'Last
       and then Position - Source'First <= Natural'Last - New_Item'Length,
     Post => Overwrite'Result'First = 1
       and then Overwrite'Result'Length
       = Integer'Max (Source'Length, Position - Source'First + New_Item'Length)
       and then (for all J in 1 .. Position - Source'First =>
       Overwrite'Result (J) = Source (Source'First + (J - 1)))
       and then (for all J in New_Item'Range =>
       Overwrite'Result (Position - Source'First + 1 + (J - New_Item'First)) = New_Item (J));

   procedure Overwrite (Source : in out String; Position : Positive; New_Item : String;
       Drop : Truncation := Right) with
     Global => null,
     Pre => Source'First > 0 and then Position - 1 in Source'First - 1 .. Source'Last
       and then Position - Source'First <= Natural'Last - New_Item'Length,
     Exceptional_Cases => (Length_Error => Drop = Error);

   function Delete (Source : String; From : Positive; Through : Natural) return String with
     Global => null,
     Pre => (if From <= Through then From in Source'Range and Through <= Source'Last),
     Post => Delete'Result'First = 1
       and then Delete'Result'Length = Source'Length - Integer'Max (0, Through - From + 1)
       and then (for all J in Source'Range =>
       (if J < From or From > Through then Delete'Result (J - Source'First + 1) = Source (J)
       elsif J > Through then Delete'Result (J - Source'First - (Through - From)) = Source (J)));

   procedure Delete (Source : in out String; From : Positive; Through : Natural;
       Justify : Alignment := Left; Pad : Character := Space) with
     Global => null,
     Pre => (if From <= Through then From in Source'Range and Through <= Source'Last);

   --  Selection

   function Trim (Source : String; Side : Trim_End) return String with
     Global => null,
     Post => Trim'Result'First = 1 and then Trim'Result'Length <= Source'Length
       and then (Trim'Result'Length = 0) = (for all C of Source => C = Space)
       and then (if Trim'Result'Length > 0 then (Side = Right or Trim'Result (1) /= Space)
       and (Side = Left or Trim'Result (Trim'Result'Last) /= Space));

   procedure Trim (Source : in out String; Side : Trim_End; Justify : Alignment := Left;
       Pad : Character := Space) with
     Global => null;

   function Trim (Source : String; Left, Right : Maps.Character_Set) return String with
     Global => null,
     Post => Trim'Result'First = 1 and then Trim'Result'Length <= Source'Length;

   procedure Trim (Source : in out String; Left, Right : Maps.Character_Set;
       Justify : Alignment := Strings.Left; Pad : Character := Space) with
     Global => null;

   function Head (Source : String; Count : Natural; Pad : Character := Space) return String with
     Global => null,
     Post => Head'Result'First = 1 and then Head'Result'Length = Count
       and then (for all J in 1 .. Count =>
       Head'Result (J) = (if J <= Source'Length then Source (Source'First + (J - 1)) else Pad));

   procedure Head (Source : in out String; Count : Natural; Justify : Alignment := Left;
       Pad : Character := Space) with
     Global => null,
     Exceptional_Cases => (Length_Error => Count > Source'Length);

   function Tail (Source : String; Count : Natural; Pad : Character := Space) return String with
     Global => null,
     Post => Tail'Result'First = 1 and then Tail'Result'Length = Count
       and then (for all J in 1 .. Count =>
       Tail'Result (J)
       = (if Count - J < Source'Length then Source (Source'Last - (Count - J)) else Pad));

   procedure Tail (Source : in out String; Count : Natural; Justify : Alignment := Left;
       Pad : Character := Space) with
     Global => null,
     Exceptional_Cases => (Length_Error => Count > Source'Length);

   function "*" (Left : Natural; Right : Character) return String with
     Global => null,
     Post => "*"'Result'First = 1 and then "*"'Result'Length = Left
       and then (for all C of "*"'Result => C = Right);

   function "*" (Left : Natural; Right : String) return String with
     Global => null,
     Pre => Right'Length = 0 or else Left <= Natural'Last / Right'Length,
     Post => "*"'Result'First = 1 and then "*"'Result'Length = Left * Right'Length;
end Ada.Strings.Fixed;
