--  RM D.5.1. The tasking profiles that SPARK needs rule this package out.

with Ada.Task_Identification; use Ada.Task_Identification;
with System;

package Ada.Dynamic_Priorities with Preelaborate, SPARK_Mode => Off is

   procedure Set_Priority (Priority : System.Any_Priority; T : Task_Id := Current_Task);
   function Get_Priority (T : Task_Id := Current_Task) return System.Any_Priority;

end Ada.Dynamic_Priorities;
