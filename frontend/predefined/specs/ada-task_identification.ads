--  RM C.7.1
package Ada.Task_Identification with
  Preelaborate,
  SPARK_Mode,
  Always_Terminates,
  Abstract_State => (Tasking_State with Synchronous, External => (Async_Readers, Async_Writers)),
  Initializes => Tasking_State
is
   type Task_Id is private with Default_Initial_Condition;
   Null_Task_Id : constant Task_Id;

   function Image (T : Task_Id) return String with Global => null;
   function Current_Task return Task_Id with Volatile_Function, Global => Tasking_State;
   function Environment_Task return Task_Id with Global => null;
   procedure Abort_Task (T : Task_Id) with SPARK_Mode => Off;

   function Is_Terminated (T : Task_Id) return Boolean with
     Volatile_Function,
     Global => Tasking_State,
     Pre => T /= Null_Task_Id;

   function Is_Callable (T : Task_Id) return Boolean with
     Volatile_Function,
     Global => Tasking_State,
     Pre => T /= Null_Task_Id;

   function Activation_Is_Complete (T : Task_Id) return Boolean with
     Volatile_Function,
     Global => Tasking_State,
     Pre => T /= Null_Task_Id;
private
   pragma SPARK_Mode (Off);
   type Task_Id is mod 2**64;
   Null_Task_Id : constant Task_Id := 0;
end Ada.Task_Identification;
