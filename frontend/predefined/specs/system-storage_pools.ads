--  RM 13.11
with Ada.Finalization;
with System.Storage_Elements;

package System.Storage_Pools with Preelaborate, SPARK_Mode => Off is
   type Root_Storage_Pool is abstract new Ada.Finalization.Limited_Controlled with private;

   procedure Allocate (Pool : in out Root_Storage_Pool; Storage_Address : out Address;
     Size_In_Storage_Elements : Storage_Elements.Storage_Count;
     Alignment : Storage_Elements.Storage_Count) is abstract;

   procedure Deallocate (Pool : in out Root_Storage_Pool; Storage_Address : Address;
     Size_In_Storage_Elements : Storage_Elements.Storage_Count;
     Alignment : Storage_Elements.Storage_Count) is abstract;

   function Storage_Size (Pool : Root_Storage_Pool)
     return Storage_Elements.Storage_Count is abstract;
private
   type Root_Storage_Pool is abstract new Ada.Finalization.Limited_Controlled with null record;
end System.Storage_Pools;
