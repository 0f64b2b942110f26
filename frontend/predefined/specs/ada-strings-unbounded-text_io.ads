--  GNAT's older form of Ada.Text_IO.Unbounded_IO.
with Ada.Text_IO; use Ada.Text_IO;

package Ada.Strings.Unbounded.Text_IO with SPARK_Mode, Always_Terminates is

   procedure Put (File : File_Type; U : Unbounded_String) with
     Global => (In_Out => File_System),
     Pre => Is_Open (File) and then Mode (File) /= In_File,
     Post => Line_Length (File) = Line_Length (File)'Old
       and Page_Length (File) = Page_Length (File)'Old;

   procedure Put (U : Unbounded_String) with
     Global => (In_Out => File_System),
     Post => Line_Length = Line_Length'Old and Page_Length = Page_Length'Old;

   procedure Put_Line (File : File_Type; U : Unbounded_String) with
     Global => (In_Out => File_System),
     Pre => Is_Open (File) and then Mode (File) /= In_File,
     Post => Line_Length (File) = Line_Length (File)'Old
       and Page_Length (File) = Page_Length (File)'Old;

   procedure Put_Line (U : Unbounded_String) with
     Global => (In_Out => File_System),
     Post => Line_Length = Line_Length'Old and Page_Length = Page_Length'Old;

   procedure Get_Line (File : File_Type; Item : out Unbounded_String) with
     Global => (In_Out => File_System),
     Pre => Is_Open (File) and then Mode (File) = In_File,
     Exceptional_Cases => (End_Error => True);

   procedure Get_Line (Item : out Unbounded_String) with
     Global => (In_Out => File_System),
     Post => Line_Length = Line_Length'Old and Page_Length = Page_Length'Old,
     Exceptional_Cases => (End_Error => True);

   function Get_Line (File : File_Type) return Unbounded_String with SPARK_Mode => Off;
   function Get_Line return Unbounded_String with SPARK_Mode => Off;
end Ada.Strings.Unbounded.Text_IO;
