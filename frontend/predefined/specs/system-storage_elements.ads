--  RM 13.7.1
package System.Storage_Elements with Pure, SPARK_Mode, Always_Terminates is
   type Storage_Offset is range -2**63 .. 2**63 - 1;
   subtype Storage_Count is Storage_Offset range 0 .. Storage_Offset'Last;

   type Storage_Element is mod 2**Storage_Unit with Size => Storage_Unit;

   type Storage_Array is array (Storage_Offset range <>) of aliased Storage_Element with
     Component_Size => Storage_Unit;

   function "+" (Left : Address; Right : Storage_Offset) return Address with Global => null;
   function "+" (Left : Storage_Offset; Right : Address) return Address with Global => null;
   function "-" (Left : Address; Right : Storage_Offset) return Address with Global => null;
   function "-" (Left, Right : Address) return Storage_Offset with Global => null;

   function "mod" (Left : Address; Right : Storage_Offset) return Storage_Offset with
     Global => null,
     Pre => Right > 0;

   type Integer_Address is mod Memory_Size;

   function To_Address (Value : Integer_Address) return Address with Global => null;
   function To_Integer (Value : Address) return Integer_Address with Global => null;
private
   function To_Address (Value : Integer_Address) return Address is (Address (Value));
   function To_Integer (Value : Address) return Integer_Address is (Integer_Address (Value));

   function "+" (Left : Address; Right : Storage_Offset) return Address is
     (Address (Integer_Address (Left) + Integer_Address'Mod (Right)));
   function "+" (Left : Storage_Offset; Right : Address) return Address is
     (Address (Integer_Address (Right) + Integer_Address'Mod (Left)));
   function "-" (Left : Address; Right : Storage_Offset) return Address is
     (Address (Integer_Address (Left) - Integer_Address'Mod (Right)));
   function "-" (Left, Right : Address) return Storage_Offset is
     (if Integer_Address (Left) - Integer_Address (Right) < 2**63
      then Storage_Offset (Integer_Address (Left) - Integer_Address (Right))
      else -Storage_Offset (Integer_Address (Right) - Integer_Address (Left) - 1) - 1);
   function "mod" (Left : Address; Right : Storage_Offset) return Storage_Offset is
     (Storage_Offset (Integer_Address (Left) mod Integer_Address (Right)));
end System.Storage_Elements;
