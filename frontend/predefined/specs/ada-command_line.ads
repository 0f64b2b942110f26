--  RM A.15
package Ada.Command_Line with Preelaborate, SPARK_Mode, Always_Terminates is
   function Argument_Count return Natural with Global => null;

   function Argument (Number : Positive) return String with
     Global => null,
     Pre => Number <= Argument_Count,
     Post => Argument'Result'First = 1;

   function Command_Name return String with Global => null, Post => Command_Name'Result'First = 1;

   type Exit_Status is new Integer;
   Success : constant Exit_Status := 0;
   Failure : constant Exit_Status := 1;

   procedure Set_Exit_Status (Code : Exit_Status) with Global => null;
end Ada.Command_Line;
