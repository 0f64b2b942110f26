--  RM G.1.3
with Ada.Numerics.Generic_Complex_Types;

generic
   with package Complex_Types is new Ada.Numerics.Generic_Complex_Types (<>);
package Ada.Text_IO.Complex_IO with SPARK_Mode, Always_Terminates is
   use Complex_Types;

   Default_Fore : Field := 2;
   Default_Aft  : Field := Real'Digits - 1;
   Default_Exp  : Field := 3;

   procedure Get (File : File_Type; Item : out Complex; Width : Field := 0) with
     Global => (In_Out => File_System),
     Pre => Is_Open (File) and then Mode (File) = In_File,
     Exceptional_Cases => (Data_Error | End_Error => True);

   procedure Get (Item : out Complex; Width : Field := 0) with
     Global => (In_Out => File_System),
     Exceptional_Cases => (Data_Error | End_Error => True);

   procedure Put (File : File_Type; Item : Complex; Fore : Field := Default_Fore;
       Aft : Field := Default_Aft; Exp : Field := Default_Exp) with
     Global => (In_Out => File_System),
     Pre => Is_Open (File) and then Mode (File) /= In_File,
     Exceptional_Cases => (Layout_Error => True);

   procedure Put (Item : Complex; Fore : Field := Default_Fore; Aft : Field := Default_Aft;
       Exp : Field := Default_Exp) with
     Global => (In_Out => File_System),
     Exceptional_Cases => (Layout_Error => True);

   procedure Get (From : String; Item : out Complex; Last : out Positive) with
     Global => null,
     Exceptional_Cases => (Data_Error | End_Error => True);

   procedure Put (To : out String; Item : Complex; Aft : Field := Default_Aft;
       Exp : Field := Default_Exp) with
     Global => null,
     Exceptional_Cases => (Layout_Error => True);
end Ada.Text_IO.Complex_IO;
