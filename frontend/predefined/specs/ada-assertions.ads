--  RM 11.4.2
package Ada.Assertions with Pure, SPARK_Mode, Always_Terminates is
   Assertion_Error : exception;

   procedure Assert (Check : Boolean) with Global => null, Pre => Check;
   procedure Assert (Check : Boolean; Message : String) with Global => null, Pre => Check;
end Ada.Assertions;
