--  RM A.17. Environment stands for the variables of the process.
package Ada.Environment_Variables with
  Preelaborate,
  SPARK_Mode,
  Always_Terminates,
  Abstract_State => Environment,
  Initializes => Environment
is

   function Exists (Name : String) return Boolean with
     Global => Environment,
     Pre => Name'Length > 0;

   function Value (Name : String) return String with
     Global => Environment,
     Pre => Name'Length > 0 and then Exists (Name);

   function Value (Name : String; Default : String) return String with
     Global => Environment,
     Pre => Name'Length > 0;

   procedure Set (Name : String; Value : String) with
     Global => (In_Out => Environment),
     Exceptional_Cases => (Constraint_Error => True);

   procedure Clear (Name : String) with Global => (In_Out => Environment);
   procedure Clear with Global => (In_Out => Environment);

   procedure Iterate (Process : not null access procedure (Name, Value : String)) with
     SPARK_Mode => Off;
end Ada.Environment_Variables;
