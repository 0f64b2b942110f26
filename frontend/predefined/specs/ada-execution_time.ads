--  RM D.14. CPU_Time is opaque, so overflow of its arithmetic is not checked.
with Ada.Real_Time; use Ada.Real_Time;
with Ada.Task_Identification; use Ada.Task_Identification;

package Ada.Execution_Time with SPARK_Mode, Always_Terminates is
   type CPU_Time is private;
   CPU_Time_First : constant CPU_Time;
   CPU_Time_Last  : constant CPU_Time;
   CPU_Time_Unit  : constant := 1.0E-9;
   CPU_Tick       : constant Time_Span;

   function Clock (T : Task_Id := Current_Task) return CPU_Time with
     Volatile_Function,
     Global => Clock_Time,
     Pre => T /= Null_Task_Id;

   function "+" (Left : CPU_Time; Right : Time_Span) return CPU_Time with Global => null;
   function "+" (Left : Time_Span; Right : CPU_Time) return CPU_Time with Global => null;
   function "-" (Left : CPU_Time; Right : Time_Span) return CPU_Time with Global => null;
   function "-" (Left : CPU_Time; Right : CPU_Time) return Time_Span with Global => null;
   function "<" (Left, Right : CPU_Time) return Boolean with Global => null;
   function "<=" (Left, Right : CPU_Time) return Boolean with Global => null;
   function ">" (Left, Right : CPU_Time) return Boolean with Global => null;
   function ">=" (Left, Right : CPU_Time) return Boolean with Global => null;

   procedure Split (T : CPU_Time; SC : out Seconds_Count; TS : out Time_Span) with Global => null;

   function Time_Of (SC : Seconds_Count; TS : Time_Span := Time_Span_Zero) return CPU_Time with
     Global => null;
   Interrupt_Clocks_Supported          : constant Boolean := False;
   Separate_Interrupt_Clocks_Supported : constant Boolean := False;

   function Clock_For_Interrupts return CPU_Time with
     Volatile_Function,
     Global => Clock_Time,
     Pre => Interrupt_Clocks_Supported;

private
   pragma SPARK_Mode (Off);
   type CPU_Time is new Duration;
   CPU_Time_First : constant CPU_Time := CPU_Time'First;
   CPU_Time_Last  : constant CPU_Time := CPU_Time'Last;
   CPU_Tick       : constant Time_Span := Tick;
end Ada.Execution_Time;
