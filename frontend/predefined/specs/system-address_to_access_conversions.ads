--  RM 13.7.2
generic
   type Object (<>) is limited private;
package System.Address_To_Access_Conversions with Preelaborate, SPARK_Mode, Always_Terminates is
   type Object_Pointer is access all Object;

   function To_Pointer (Value : Address) return Object_Pointer with Global => null;
   function To_Address (Value : Object_Pointer) return Address with SPARK_Mode => Off;
end System.Address_To_Access_Conversions;
