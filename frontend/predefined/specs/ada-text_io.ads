--  RM A.10. File_System stands for the files and for the positions and limits of every File_Type.
--
--  Preconditions rule out Status_Error and Mode_Error. Not modelled are Device_Error, a full disk,
--  and a column, line or page number past Count'Last.
--
--  The strings that stay narrow in the wide forms of this package are written Standard.String.
with Ada.IO_Exceptions;

package Ada.Text_IO with
  SPARK_Mode,
  Always_Terminates,
  Abstract_State => File_System,
  Initializes => File_System,
  Initial_Condition => Line_Length = 0 and Page_Length = 0
is
   type File_Type is limited private with Default_Initial_Condition => not Is_Open (File_Type);
   type File_Mode is (In_File, Out_File, Append_File);
   type File_Access is access constant File_Type;

   type Count is range 0 .. Natural'Last;
   subtype Positive_Count is Count range 1 .. Count'Last;
   Unbounded : constant Count := 0;

   subtype Field is Integer range 0 .. 255;
   subtype Number_Base is Integer range 2 .. 16;
   type Type_Set is (Lower_Case, Upper_Case);

   Status_Error : exception renames IO_Exceptions.Status_Error;
   Mode_Error   : exception renames IO_Exceptions.Mode_Error;
   Name_Error   : exception renames IO_Exceptions.Name_Error;
   Use_Error    : exception renames IO_Exceptions.Use_Error;
   Device_Error : exception renames IO_Exceptions.Device_Error;
   End_Error    : exception renames IO_Exceptions.End_Error;
   Data_Error   : exception renames IO_Exceptions.Data_Error;
   Layout_Error : exception renames IO_Exceptions.Layout_Error;

   --  File management

   procedure Create (File : in out File_Type; Mode : File_Mode := Out_File;
       Name : Standard.String := ""; Form : Standard.String := "") with
     Global => (In_Out => File_System),
     Pre => not Is_Open (File),
     Post => Is_Open (File) and then Text_IO.Mode (File) = Mode
       and then (if Mode /= In_File then Line_Length (File) = 0 and Page_Length (File) = 0),
     Exceptional_Cases => (Name_Error | Use_Error => True);

   procedure Open (File : in out File_Type; Mode : File_Mode; Name : Standard.String;
       Form : Standard.String := "") with
     Global => (In_Out => File_System),
     Pre => not Is_Open (File),
     Post => Is_Open (File) and then Text_IO.Mode (File) = Mode
       and then (if Mode /= In_File then Line_Length (File) = 0 and Page_Length (File) = 0),
     Exceptional_Cases => (Name_Error | Use_Error => True);

   procedure Close (File : in out File_Type) with
     Global => (In_Out => File_System),
     Pre => Is_Open (File),
     Post => not Is_Open (File);

   procedure Delete (File : in out File_Type) with
     Global => (In_Out => File_System),
     Pre => Is_Open (File),
     Post => not Is_Open (File),
     Exceptional_Cases => (Use_Error => True);

   procedure Reset (File : in out File_Type; Mode : File_Mode) with
     Global => (In_Out => File_System),
     Pre => Is_Open (File),
     Post => Is_Open (File) and then Text_IO.Mode (File) = Mode
       and then (if Mode /= In_File then Line_Length (File) = 0 and Page_Length (File) = 0),
     Exceptional_Cases => (Use_Error => True);

   procedure Reset (File : in out File_Type) with
     Global => (In_Out => File_System),
     Pre => Is_Open (File),
     Post => Is_Open (File) and Mode (File) = Mode (File)'Old
       and (if Mode (File) /= In_File then Line_Length (File) = 0 and Page_Length (File) = 0),
     Exceptional_Cases => (Use_Error => True);

   function Mode (File : File_Type) return File_Mode with Global => null, Pre => Is_Open (File);

   function Name (File : File_Type) return Standard.String with
     Global => null,
     Pre => Is_Open (File);

   function Form (File : File_Type) return Standard.String with
     Global => null,
     Pre => Is_Open (File);

   function Is_Open (File : File_Type) return Boolean with Global => null;

   procedure Flush (File : File_Type) with
     Global => (In_Out => File_System),
     Pre => Is_Open (File) and then Mode (File) /= In_File,
     Post => Line_Length (File) = Line_Length (File)'Old
       and Page_Length (File) = Page_Length (File)'Old;

   procedure Flush with
     Global => (In_Out => File_System),
     Post => Line_Length = Line_Length'Old and Page_Length = Page_Length'Old;

   --  The default files. Naming one would make an alias.

   procedure Set_Input (File : File_Type) with SPARK_Mode => Off;
   procedure Set_Output (File : File_Type) with SPARK_Mode => Off;
   procedure Set_Error (File : File_Type) with SPARK_Mode => Off;
   function Standard_Input return File_Type with SPARK_Mode => Off;
   function Standard_Output return File_Type with SPARK_Mode => Off;
   function Standard_Error return File_Type with SPARK_Mode => Off;
   function Current_Input return File_Type with SPARK_Mode => Off;
   function Current_Output return File_Type with SPARK_Mode => Off;
   function Current_Error return File_Type with SPARK_Mode => Off;
   function Standard_Input return File_Access with SPARK_Mode => Off;
   function Standard_Output return File_Access with SPARK_Mode => Off;
   function Standard_Error return File_Access with SPARK_Mode => Off;
   function Current_Input return File_Access with SPARK_Mode => Off;
   function Current_Output return File_Access with SPARK_Mode => Off;
   function Current_Error return File_Access with SPARK_Mode => Off;

   --  Columns, lines and pages

   procedure Set_Line_Length (File : File_Type; To : Count) with
     Global => (In_Out => File_System),
     Pre => Is_Open (File) and then Mode (File) /= In_File,
     Post => Line_Length (File) = To and Page_Length (File) = Page_Length (File)'Old,
     Exceptional_Cases => (Use_Error => True);

   procedure Set_Line_Length (To : Count) with
     Global => (In_Out => File_System),
     Post => Line_Length = To and Page_Length = Page_Length'Old,
     Exceptional_Cases => (Use_Error => True);

   procedure Set_Page_Length (File : File_Type; To : Count) with
     Global => (In_Out => File_System),
     Pre => Is_Open (File) and then Mode (File) /= In_File,
     Post => Page_Length (File) = To and Line_Length (File) = Line_Length (File)'Old,
     Exceptional_Cases => (Use_Error => True);

   procedure Set_Page_Length (To : Count) with
     Global => (In_Out => File_System),
     Post => Page_Length = To and Line_Length = Line_Length'Old,
     Exceptional_Cases => (Use_Error => True);

   function Line_Length (File : File_Type) return Count with
     Global => (Input => File_System),
     Pre => Is_Open (File) and then Mode (File) /= In_File;

   function Line_Length return Count with Global => (Input => File_System);

   function Page_Length (File : File_Type) return Count with
     Global => (Input => File_System),
     Pre => Is_Open (File) and then Mode (File) /= In_File;

   function Page_Length return Count with Global => (Input => File_System);

   procedure New_Line (File : File_Type; Spacing : Positive_Count := 1) with
     Global => (In_Out => File_System),
     Pre => Is_Open (File) and then Mode (File) /= In_File,
     Post => Line_Length (File) = Line_Length (File)'Old
       and Page_Length (File) = Page_Length (File)'Old;

   procedure New_Line (Spacing : Positive_Count := 1) with
     Global => (In_Out => File_System),
     Post => Line_Length = Line_Length'Old and Page_Length = Page_Length'Old;

   procedure Skip_Line (File : File_Type; Spacing : Positive_Count := 1) with
     Global => (In_Out => File_System),
     Pre => Is_Open (File) and then Mode (File) = In_File,
     Exceptional_Cases => (End_Error => True);

   procedure Skip_Line (Spacing : Positive_Count := 1) with
     Global => (In_Out => File_System),
     Post => Line_Length = Line_Length'Old and Page_Length = Page_Length'Old,
     Exceptional_Cases => (End_Error => True);

   procedure New_Page (File : File_Type) with
     Global => (In_Out => File_System),
     Pre => Is_Open (File) and then Mode (File) /= In_File,
     Post => Line_Length (File) = Line_Length (File)'Old
       and Page_Length (File) = Page_Length (File)'Old;

   procedure New_Page with
     Global => (In_Out => File_System),
     Post => Line_Length = Line_Length'Old and Page_Length = Page_Length'Old;

   procedure Skip_Page (File : File_Type) with
     Global => (In_Out => File_System),
     Pre => Is_Open (File) and then Mode (File) = In_File,
     Exceptional_Cases => (End_Error => True);

   procedure Skip_Page with
     Global => (In_Out => File_System),
     Post => Line_Length = Line_Length'Old and Page_Length = Page_Length'Old,
     Exceptional_Cases => (End_Error => True);

   function End_Of_Line (File : File_Type) return Boolean with
     Global => (Input => File_System),
     Pre => Is_Open (File) and then Mode (File) = In_File;

   function End_Of_Line return Boolean with Global => (Input => File_System);

   function End_Of_Page (File : File_Type) return Boolean with
     Global => (Input => File_System),
     Pre => Is_Open (File) and then Mode (File) = In_File;

   function End_Of_Page return Boolean with Global => (Input => File_System);

   function End_Of_File (File : File_Type) return Boolean with
     Global => (Input => File_System),
     Pre => Is_Open (File) and then Mode (File) = In_File;

   function End_Of_File return Boolean with Global => (Input => File_System);

   procedure Set_Col (File : File_Type; To : Positive_Count) with
     Global => (In_Out => File_System),
     Pre => Is_Open (File)
       and then (if Mode (File) /= In_File then Line_Length (File) = 0 or To <= Line_Length (File)),
     Exceptional_Cases => (End_Error => True);

   procedure Set_Col (To : Positive_Count) with
     Global => (In_Out => File_System),
     Pre => Line_Length = 0 or To <= Line_Length,
     Post => Line_Length = Line_Length'Old and Page_Length = Page_Length'Old,
     Exceptional_Cases => (End_Error => True);

   procedure Set_Line (File : File_Type; To : Positive_Count) with
     Global => (In_Out => File_System),
     Pre => Is_Open (File)
       and then (if Mode (File) /= In_File then Page_Length (File) = 0 or To <= Page_Length (File)),
     Exceptional_Cases => (End_Error => True);

   procedure Set_Line (To : Positive_Count) with
     Global => (In_Out => File_System),
     Pre => Page_Length = 0 or To <= Page_Length,
     Post => Line_Length = Line_Length'Old and Page_Length = Page_Length'Old,
     Exceptional_Cases => (End_Error => True);

   function Col (File : File_Type) return Positive_Count with
     Global => (Input => File_System),
     Pre => Is_Open (File);

   function Col return Positive_Count with Global => (Input => File_System);

   function Line (File : File_Type) return Positive_Count with
     Global => (Input => File_System),
     Pre => Is_Open (File);

   function Line return Positive_Count with Global => (Input => File_System);

   function Page (File : File_Type) return Positive_Count with
     Global => (Input => File_System),
     Pre => Is_Open (File);

   function Page return Positive_Count with Global => (Input => File_System);

   --  Characters and strings

   procedure Get (File : File_Type; Item : out Character) with
     Global => (In_Out => File_System),
     Pre => Is_Open (File) and then Mode (File) = In_File,
     Exceptional_Cases => (End_Error => True);

   procedure Get (Item : out Character) with
     Global => (In_Out => File_System),
     Post => Line_Length = Line_Length'Old and Page_Length = Page_Length'Old,
     Exceptional_Cases => (End_Error => True);

   procedure Put (File : File_Type; Item : Character) with
     Global => (In_Out => File_System),
     Pre => Is_Open (File) and then Mode (File) /= In_File,
     Post => Line_Length (File) = Line_Length (File)'Old
       and Page_Length (File) = Page_Length (File)'Old;

   procedure Put (Item : Character) with
     Global => (In_Out => File_System),
     Post => Line_Length = Line_Length'Old and Page_Length = Page_Length'Old;

   procedure Look_Ahead (File : File_Type; Item : out Character; End_Of_Line : out Boolean) with
     Global => (In_Out => File_System),
     Pre => Is_Open (File) and then Mode (File) = In_File,
     Exceptional_Cases => (End_Error => True);

   procedure Look_Ahead (Item : out Character; End_Of_Line : out Boolean) with
     Global => (In_Out => File_System),
     Post => Line_Length = Line_Length'Old and Page_Length = Page_Length'Old,
     Exceptional_Cases => (End_Error => True);

   procedure Get_Immediate (File : File_Type; Item : out Character) with
     Global => (In_Out => File_System),
     Pre => Is_Open (File) and then Mode (File) = In_File,
     Exceptional_Cases => (End_Error => True);

   procedure Get_Immediate (Item : out Character) with
     Global => (In_Out => File_System),
     Post => Line_Length = Line_Length'Old and Page_Length = Page_Length'Old,
     Exceptional_Cases => (End_Error => True);

   procedure Get_Immediate (File : File_Type; Item : out Character; Available : out Boolean) with
     Global => (In_Out => File_System),
     Pre => Is_Open (File) and then Mode (File) = In_File,
     Exceptional_Cases => (End_Error => True);

   procedure Get_Immediate (Item : out Character; Available : out Boolean) with
     Global => (In_Out => File_System),
     Post => Line_Length = Line_Length'Old and Page_Length = Page_Length'Old,
     Exceptional_Cases => (End_Error => True);

   procedure Get (File : File_Type; Item : out String) with
     Global => (In_Out => File_System),
     Pre => Is_Open (File) and then Mode (File) = In_File,
     Exceptional_Cases => (End_Error => True);

   procedure Get (Item : out String) with
     Global => (In_Out => File_System),
     Post => Line_Length = Line_Length'Old and Page_Length = Page_Length'Old,
     Exceptional_Cases => (End_Error => True);

   procedure Put (File : File_Type; Item : String) with
     Global => (In_Out => File_System),
     Pre => Is_Open (File) and then Mode (File) /= In_File,
     Post => Line_Length (File) = Line_Length (File)'Old
       and Page_Length (File) = Page_Length (File)'Old;

   procedure Put (Item : String) with
     Global => (In_Out => File_System),
     Post => Line_Length = Line_Length'Old and Page_Length = Page_Length'Old;

   procedure Put_Line (File : File_Type; Item : String) with
     Global => (In_Out => File_System),
     Pre => Is_Open (File) and then Mode (File) /= In_File,
     Post => Line_Length (File) = Line_Length (File)'Old
       and Page_Length (File) = Page_Length (File)'Old;

   procedure Put_Line (Item : String) with
     Global => (In_Out => File_System),
     Post => Line_Length = Line_Length'Old and Page_Length = Page_Length'Old;

   procedure Get_Line (File : File_Type; Item : out String; Last : out Natural) with
     Global => (In_Out => File_System),
     Pre => Is_Open (File) and then Mode (File) = In_File,
     Relaxed_Initialization => Item,
     Post => (if Item'Length = 0 then (if Item'First > 0 then Last = Item'First - 1)
       else Last in Item'First - 1 .. Item'Last
       and then (for all J in Item'First .. Last => Item (J)'Initialized)),
     Exceptional_Cases => (End_Error => True);

   procedure Get_Line (Item : out String; Last : out Natural) with
     Global => (In_Out => File_System),
     Post => Line_Length = Line_Length'Old and Page_Length = Page_Length'Old
       and (if Item'Length = 0 then (if Item'First > 0 then Last = Item'First - 1)
       else Last in Item'First - 1 .. Item'Last
       and then (for all J in Item'First .. Last => Item (J)'Initialized)),
     Relaxed_Initialization => Item,
     Exceptional_Cases => (End_Error => True);

   --  A function cannot have the effect of reading.
   function Get_Line (File : File_Type) return String with SPARK_Mode => Off;
   function Get_Line return String with SPARK_Mode => Off;

   generic
      type Num is range <>;
   package Integer_IO with Always_Terminates is
      Default_Width : Field := Num'Width;
      Default_Base  : Number_Base := 10;

      procedure Get (File : File_Type; Item : out Num; Width : Field := 0) with
        Global => (In_Out => File_System),
        Pre => Is_Open (File) and then Mode (File) = In_File,
        Exceptional_Cases => (Data_Error | End_Error => True);

      procedure Get (Item : out Num; Width : Field := 0) with
        Global => (In_Out => File_System),
        Post => Line_Length = Line_Length'Old and Page_Length = Page_Length'Old,
        Exceptional_Cases => (Data_Error | End_Error => True);

      procedure Put (File : File_Type; Item : Num; Width : Field := Default_Width;
          Base : Number_Base := Default_Base) with
        Global => (In_Out => File_System),
        Pre => Is_Open (File) and then Mode (File) /= In_File,
        Post => Line_Length (File) = Line_Length (File)'Old
          and Page_Length (File) = Page_Length (File)'Old,
        Exceptional_Cases => (Layout_Error => True);

      procedure Put (Item : Num; Width : Field := Default_Width;
          Base : Number_Base := Default_Base) with
        Global => (In_Out => File_System),
        Post => Line_Length = Line_Length'Old and Page_Length = Page_Length'Old,
        Exceptional_Cases => (Layout_Error => True);

      procedure Get (From : String; Item : out Num; Last : out Positive) with
        Global => null,
        Post => Last in From'Range,
        Exceptional_Cases => (Data_Error | End_Error => True);

      procedure Put (To : out String; Item : Num; Base : Number_Base := Default_Base) with
        Global => null,
        Exceptional_Cases => (Layout_Error => True);
   end Integer_IO;

   generic
      type Num is mod <>;
   package Modular_IO with Always_Terminates is
      Default_Width : Field := Num'Width;
      Default_Base  : Number_Base := 10;

      procedure Get (File : File_Type; Item : out Num; Width : Field := 0) with
        Global => (In_Out => File_System),
        Pre => Is_Open (File) and then Mode (File) = In_File,
        Exceptional_Cases => (Data_Error | End_Error => True);

      procedure Get (Item : out Num; Width : Field := 0) with
        Global => (In_Out => File_System),
        Post => Line_Length = Line_Length'Old and Page_Length = Page_Length'Old,
        Exceptional_Cases => (Data_Error | End_Error => True);

      procedure Put (File : File_Type; Item : Num; Width : Field := Default_Width;
          Base : Number_Base := Default_Base) with
        Global => (In_Out => File_System),
        Pre => Is_Open (File) and then Mode (File) /= In_File,
        Post => Line_Length (File) = Line_Length (File)'Old
          and Page_Length (File) = Page_Length (File)'Old,
        Exceptional_Cases => (Layout_Error => True);

      procedure Put (Item : Num; Width : Field := Default_Width;
          Base : Number_Base := Default_Base) with
        Global => (In_Out => File_System),
        Post => Line_Length = Line_Length'Old and Page_Length = Page_Length'Old,
        Exceptional_Cases => (Layout_Error => True);

      procedure Get (From : String; Item : out Num; Last : out Positive) with
        Global => null,
        Post => Last in From'Range,
        Exceptional_Cases => (Data_Error | End_Error => True);

      procedure Put (To : out String; Item : Num; Base : Number_Base := Default_Base) with
        Global => null,
        Exceptional_Cases => (Layout_Error => True);
   end Modular_IO;

   generic
      type Num is digits <>;
   package Float_IO with Always_Terminates is
      Default_Fore : Field := 2;
      Default_Aft  : Field := Num'Digits - 1;
      Default_Exp  : Field := 3;

      procedure Get (File : File_Type; Item : out Num; Width : Field := 0) with
        Global => (In_Out => File_System),
        Pre => Is_Open (File) and then Mode (File) = In_File,
        Exceptional_Cases => (Data_Error | End_Error => True);

      procedure Get (Item : out Num; Width : Field := 0) with
        Global => (In_Out => File_System),
        Post => Line_Length = Line_Length'Old and Page_Length = Page_Length'Old,
        Exceptional_Cases => (Data_Error | End_Error => True);

      procedure Put (File : File_Type; Item : Num; Fore : Field := Default_Fore;
          Aft : Field := Default_Aft; Exp : Field := Default_Exp) with
        Global => (In_Out => File_System),
        Pre => Is_Open (File) and then Mode (File) /= In_File,
        Post => Line_Length (File) = Line_Length (File)'Old
          and Page_Length (File) = Page_Length (File)'Old,
        Exceptional_Cases => (Layout_Error => True);

      procedure Put (Item : Num; Fore : Field := Default_Fore; Aft : Field := Default_Aft;
          Exp : Field := Default_Exp) with
        Global => (In_Out => File_System),
        Post => Line_Length = Line_Length'Old and Page_Length = Page_Length'Old,
        Exceptional_Cases => (Layout_Error => True);

      procedure Get (From : String; Item : out Num; Last : out Positive) with
        Global => null,
        Post => Last in From'Range,
        Exceptional_Cases => (Data_Error | End_Error => True);

      procedure Put (To : out String; Item : Num; Aft : Field := Default_Aft;
          Exp : Field := Default_Exp) with
        Global => null,
        Exceptional_Cases => (Layout_Error => True);
   end Float_IO;

   generic
      type Num is delta <>;
   package Fixed_IO with Always_Terminates is
      Default_Fore : Field := Num'Fore;
      Default_Aft  : Field := Num'Aft;
      Default_Exp  : Field := 0;

      procedure Get (File : File_Type; Item : out Num; Width : Field := 0) with
        Global => (In_Out => File_System),
        Pre => Is_Open (File) and then Mode (File) = In_File,
        Exceptional_Cases => (Data_Error | End_Error => True);

      procedure Get (Item : out Num; Width : Field := 0) with
        Global => (In_Out => File_System),
        Post => Line_Length = Line_Length'Old and Page_Length = Page_Length'Old,
        Exceptional_Cases => (Data_Error | End_Error => True);

      procedure Put (File : File_Type; Item : Num; Fore : Field := Default_Fore;
          Aft : Field := Default_Aft; Exp : Field := Default_Exp) with
        Global => (In_Out => File_System),
        Pre => Is_Open (File) and then Mode (File) /= In_File,
        Post => Line_Length (File) = Line_Length (File)'Old
          and Page_Length (File) = Page_Length (File)'Old,
        Exceptional_Cases => (Layout_Error => True);

      procedure Put (Item : Num; Fore : Field := Default_Fore; Aft : Field := Default_Aft;
          Exp : Field := Default_Exp) with
        Global => (In_Out => File_System),
        Post => Line_Length = Line_Length'Old and Page_Length = Page_Length'Old,
        Exceptional_Cases => (Layout_Error => True);

      procedure Get (From : String; Item : out Num; Last : out Positive) with
        Global => null,
        Post => Last in From'Range,
        Exceptional_Cases => (Data_Error | End_Error => True);

      procedure Put (To : out String; Item : Num; Aft : Field := Default_Aft;
          Exp : Field := Default_Exp) with
        Global => null,
        Exceptional_Cases => (Layout_Error => True);
   end Fixed_IO;

   generic
      type Num is delta <> digits <>;
   package Decimal_IO with Always_Terminates is
      Default_Fore : Field := Num'Fore;
      Default_Aft  : Field := Num'Aft;
      Default_Exp  : Field := 0;

      procedure Get (File : File_Type; Item : out Num; Width : Field := 0) with
        Global => (In_Out => File_System),
        Pre => Is_Open (File) and then Mode (File) = In_File,
        Exceptional_Cases => (Data_Error | End_Error => True);

      procedure Get (Item : out Num; Width : Field := 0) with
        Global => (In_Out => File_System),
        Post => Line_Length = Line_Length'Old and Page_Length = Page_Length'Old,
        Exceptional_Cases => (Data_Error | End_Error => True);

      procedure Put (File : File_Type; Item : Num; Fore : Field := Default_Fore;
          Aft : Field := Default_Aft; Exp : Field := Default_Exp) with
        Global => (In_Out => File_System),
        Pre => Is_Open (File) and then Mode (File) /= In_File,
        Post => Line_Length (File) = Line_Length (File)'Old
          and Page_Length (File) = Page_Length (File)'Old,
        Exceptional_Cases => (Layout_Error => True);

      procedure Put (Item : Num; Fore : Field := Default_Fore; Aft : Field := Default_Aft;
          Exp : Field := Default_Exp) with
        Global => (In_Out => File_System),
        Post => Line_Length = Line_Length'Old and Page_Length = Page_Length'Old,
        Exceptional_Cases => (Layout_Error => True);

      procedure Get (From : String; Item : out Num; Last : out Positive) with
        Global => null,
        Post => Last in From'Range,
        Exceptional_Cases => (Data_Error | End_Error => True);

      procedure Put (To : out String; Item : Num; Aft : Field := Default_Aft;
          Exp : Field := Default_Exp) with
        Global => null,
        Exceptional_Cases => (Layout_Error => True);
   end Decimal_IO;

   generic
      type Enum is (<>);
   package Enumeration_IO with Always_Terminates is
      Default_Width   : Field := 0;
      Default_Setting : Type_Set := Upper_Case;

      procedure Get (File : File_Type; Item : out Enum) with
        Global => (In_Out => File_System),
        Pre => Is_Open (File) and then Mode (File) = In_File,
        Exceptional_Cases => (Data_Error | End_Error => True);

      procedure Get (Item : out Enum) with
        Global => (In_Out => File_System),
        Post => Line_Length = Line_Length'Old and Page_Length = Page_Length'Old,
        Exceptional_Cases => (Data_Error | End_Error => True);

      procedure Put (File : File_Type; Item : Enum; Width : Field := Default_Width;
          Set : Type_Set := Default_Setting) with
        Global => (In_Out => File_System),
        Pre => Is_Open (File) and then Mode (File) /= In_File,
        Post => Line_Length (File) = Line_Length (File)'Old
          and Page_Length (File) = Page_Length (File)'Old,
        Exceptional_Cases => (Layout_Error => True);

      procedure Put (Item : Enum; Width : Field := Default_Width;
          Set : Type_Set := Default_Setting) with
        Global => (In_Out => File_System),
        Post => Line_Length = Line_Length'Old and Page_Length = Page_Length'Old,
        Exceptional_Cases => (Layout_Error => True);

      procedure Get (From : String; Item : out Enum; Last : out Positive) with
        Global => null,
        Post => Last in From'Range,
        Exceptional_Cases => (Data_Error | End_Error => True);

      procedure Put (To : out String; Item : Enum; Set : Type_Set := Default_Setting) with
        Global => null,
        Exceptional_Cases => (Layout_Error => True);
   end Enumeration_IO;
private
   pragma SPARK_Mode (Off);
   type File_Type is limited null record;
end Ada.Text_IO;
