--  RM D.10
with Ada.Task_Identification;

package Ada.Synchronous_Task_Control with Preelaborate, SPARK_Mode is
   type Suspension_Object is limited private with Default_Initial_Condition;

   procedure Set_True (S : in out Suspension_Object) with
     Global => null,
     Depends => (S => null, null => S),
     Always_Terminates;

   procedure Set_False (S : in out Suspension_Object) with
     Global => null,
     Depends => (S => null, null => S),
     Always_Terminates;

   function Current_State (S : Suspension_Object) return Boolean with
     Volatile_Function,
     Global => Ada.Task_Identification.Tasking_State;

   procedure Suspend_Until_True (S : in out Suspension_Object) with
     Global => null,
     Depends => (S => null, null => S);
private
   pragma SPARK_Mode (Off);
   type Suspension_Object is limited null record;
end Ada.Synchronous_Task_Control;
