--  RM D.14.3

with Ada.Interrupts;

package Ada.Execution_Time.Interrupts with SPARK_Mode, Always_Terminates is

   function Supported (Interrupt : Ada.Interrupts.Interrupt_ID) return Boolean with Global => null;

   function Clock (Interrupt : Ada.Interrupts.Interrupt_ID) return CPU_Time with
     Volatile_Function,
     Global => Clock_Time,
     Pre => Separate_Interrupt_Clocks_Supported;

end Ada.Execution_Time.Interrupts;
