--  RM 13.8, with GNAT's inline assembler. It is not in SPARK.
package System.Machine_Code with Pure, SPARK_Mode => Off is
   type Asm_Input_Operand is private;
   type Asm_Output_Operand is private;
   type Asm_Input_Operand_List is array (Integer range <>) of Asm_Input_Operand;
   type Asm_Output_Operand_List is array (Integer range <>) of Asm_Output_Operand;

   No_Input_Operands  : constant Asm_Input_Operand;
   No_Output_Operands : constant Asm_Output_Operand;

   procedure Asm (Template : String; Outputs : Asm_Output_Operand_List;
       Inputs : Asm_Input_Operand_List; Clobber : String := ""; Volatile : Boolean := False) with
     Import,
     Convention => Intrinsic;

   procedure Asm (Template : String; Outputs : Asm_Output_Operand_List;
       Inputs : Asm_Input_Operand := No_Input_Operands; Clobber : String := "";
       Volatile : Boolean := False) with
     Import,
     Convention => Intrinsic;

   procedure Asm (Template : String; Outputs : Asm_Output_Operand := No_Output_Operands;
       Inputs : Asm_Input_Operand_List; Clobber : String := ""; Volatile : Boolean := False) with
     Import,
     Convention => Intrinsic;

   procedure Asm (Template : String; Outputs : Asm_Output_Operand := No_Output_Operands;
       Inputs : Asm_Input_Operand := No_Input_Operands; Clobber : String := "";
       Volatile : Boolean := False) with
     Import,
     Convention => Intrinsic;
private
   type Asm_Input_Operand is new Integer;
   type Asm_Output_Operand is new Integer;
   No_Input_Operands  : constant Asm_Input_Operand := 0;
   No_Output_Operands : constant Asm_Output_Operand := 0;
end System.Machine_Code;
