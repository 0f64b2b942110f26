--  RM A.8.4. Its operations have no contracts, so SPARK code cannot call them.
with Ada.IO_Exceptions;

generic
   type Element_Type is private;
package Ada.Direct_IO with SPARK_Mode is
   type File_Type is limited private with Default_Initial_Condition;
   type File_Mode is (In_File, Inout_File, Out_File);
   type Count is range 0 .. 2**63 - 1;
   subtype Positive_Count is Count range 1 .. Count'Last;

   Status_Error : exception renames IO_Exceptions.Status_Error;
   Mode_Error   : exception renames IO_Exceptions.Mode_Error;
   Name_Error   : exception renames IO_Exceptions.Name_Error;
   Use_Error    : exception renames IO_Exceptions.Use_Error;
   Device_Error : exception renames IO_Exceptions.Device_Error;
   End_Error    : exception renames IO_Exceptions.End_Error;
   Data_Error   : exception renames IO_Exceptions.Data_Error;
   Layout_Error : exception renames IO_Exceptions.Layout_Error;

   procedure Create (File : in out File_Type; Mode : File_Mode := Inout_File; Name : String := "";
       Form : String := "") with
     SPARK_Mode => Off;

   procedure Open (File : in out File_Type; Mode : File_Mode; Name : String;
       Form : String := "") with
     SPARK_Mode => Off;

   procedure Close (File : in out File_Type) with SPARK_Mode => Off;
   procedure Delete (File : in out File_Type) with SPARK_Mode => Off;
   procedure Reset (File : in out File_Type; Mode : File_Mode) with SPARK_Mode => Off;
   procedure Reset (File : in out File_Type) with SPARK_Mode => Off;
   procedure Flush (File : File_Type) with SPARK_Mode => Off;
   function Mode (File : File_Type) return File_Mode with SPARK_Mode => Off;
   function Name (File : File_Type) return String with SPARK_Mode => Off;
   function Form (File : File_Type) return String with SPARK_Mode => Off;
   function Is_Open (File : File_Type) return Boolean with SPARK_Mode => Off;
   function End_Of_File (File : File_Type) return Boolean with SPARK_Mode => Off;

   procedure Read (File : File_Type; Item : out Element_Type; From : Positive_Count) with
     SPARK_Mode => Off;

   procedure Read (File : File_Type; Item : out Element_Type) with SPARK_Mode => Off;

   procedure Write (File : File_Type; Item : Element_Type; To : Positive_Count) with
     SPARK_Mode => Off;

   procedure Write (File : File_Type; Item : Element_Type) with SPARK_Mode => Off;
   procedure Set_Index (File : File_Type; To : Positive_Count) with SPARK_Mode => Off;
   function Index (File : File_Type) return Positive_Count with SPARK_Mode => Off;
   function Size (File : File_Type) return Count with SPARK_Mode => Off;
private
   pragma SPARK_Mode (Off);
   type File_Type is limited null record;
end Ada.Direct_IO;
