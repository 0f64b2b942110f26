--  GNAT's name for the exception of a failed assertion.
with Ada.Assertions;

package System.Assertions with Preelaborate, SPARK_Mode, Always_Terminates is
   Assert_Failure : exception renames Ada.Assertions.Assertion_Error;

   procedure Raise_Assert_Failure (Msg : String) with
     No_Return,
     Global => null,
     Exceptional_Cases => (Assert_Failure => True);
end System.Assertions;
