--  RM D.2.1
package Ada.Dispatching with Preelaborate, SPARK_Mode is
   Dispatching_Policy_Error : exception;

   procedure Yield with Global => null;
end Ada.Dispatching;
