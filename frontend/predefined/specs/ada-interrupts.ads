--  RM C.3.2
with Ada.Task_Identification;
with System.Multiprocessors;

package Ada.Interrupts with SPARK_Mode, Always_Terminates is
   type Interrupt_ID is range 0 .. 63;
   type Parameterless_Handler is access protected procedure;

   function Is_Reserved (Interrupt : Interrupt_ID) return Boolean with Global => null;

   function Is_Attached (Interrupt : Interrupt_ID) return Boolean with
     Volatile_Function,
     Global => Ada.Task_Identification.Tasking_State,
     Pre => not Is_Reserved (Interrupt);

   function Current_Handler (Interrupt : Interrupt_ID) return Parameterless_Handler with
     SPARK_Mode => Off;

   procedure Attach_Handler (New_Handler : Parameterless_Handler; Interrupt : Interrupt_ID) with
     SPARK_Mode => Off;

   procedure Exchange_Handler (Old_Handler : out Parameterless_Handler;
       New_Handler : Parameterless_Handler; Interrupt : Interrupt_ID) with
     SPARK_Mode => Off;

   procedure Detach_Handler (Interrupt : Interrupt_ID) with
     Global => (In_Out => Ada.Task_Identification.Tasking_State),
     Pre => not Is_Reserved (Interrupt);
   function Reference (Interrupt : Interrupt_ID) return System.Address with SPARK_Mode => Off;

   function Get_CPU (Interrupt : Interrupt_ID) return System.Multiprocessors.CPU_Range with
     Global => null;
end Ada.Interrupts;
