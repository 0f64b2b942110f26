--  RM D.2.1
with Ada.Task_Identification;

package Ada.Dispatching with Preelaborate, SPARK_Mode is
   Dispatching_Policy_Error : exception;

   procedure Yield with Global => (In_Out => Ada.Task_Identification.Tasking_State);
end Ada.Dispatching;
