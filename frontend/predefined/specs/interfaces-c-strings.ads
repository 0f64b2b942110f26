--  RM B.3.1. Pointers may be aliases, so C_Memory stands for all that they designate.
--  C_Addresses stands for where the allocator puts the next string.
package Interfaces.C.Strings with
  Preelaborate,
  SPARK_Mode,
  Always_Terminates,
  Abstract_State => (C_Memory, (C_Addresses with External => Async_Writers)),
  Initializes => (C_Memory, C_Addresses)
is
   type char_array_access is access all char_array;

   type chars_ptr is private with Default_Initial_Condition => chars_ptr = Null_Ptr;
   type chars_ptr_array is array (size_t range <>) of aliased chars_ptr;
   Null_Ptr : constant chars_ptr;

   Dereference_Error, Update_Error : exception;

   function To_Chars_Ptr (Item : char_array_access; Nul_Check : Boolean := False)
       return chars_ptr with
     SPARK_Mode => Off;

   function New_Char_Array (Chars : char_array) return chars_ptr with
     Volatile_Function,
     Global => (Input => C_Addresses),
     Post => New_Char_Array'Result /= Null_Ptr;

   function New_String (Str : String) return chars_ptr with
     Volatile_Function,
     Global => (Input => C_Addresses),
     Post => New_String'Result /= Null_Ptr;

   procedure Free (Item : in out chars_ptr) with SPARK_Mode => Off;

   function Strlen (Item : chars_ptr) return size_t with
     Global => (Input => C_Memory),
     Pre => Item /= Null_Ptr;

   function Value (Item : chars_ptr) return char_array with
     Global => (Input => C_Memory),
     Pre => Item /= Null_Ptr,
     Post => Value'Result'First = 0;

   function Value (Item : chars_ptr; Length : size_t) return char_array with
     Global => (Input => C_Memory),
     Pre => Item /= Null_Ptr and Length > 0,
     Post => Value'Result'First = 0 and Value'Result'Last < Length;

   function Value (Item : chars_ptr) return String with
     Global => (Input => C_Memory),
     Pre => Item /= Null_Ptr,
     Post => Value'Result'First = 1;

   function Value (Item : chars_ptr; Length : size_t) return String with
     Global => (Input => C_Memory),
     Pre => Item /= Null_Ptr and Length > 0,
     Post => Value'Result'First = 1 and size_t (Value'Result'Length) <= Length;

   procedure Update (Item : chars_ptr; Offset : size_t; Chars : char_array;
       Check : Boolean := True) with
     Global => (In_Out => C_Memory),
     Pre => Item /= Null_Ptr and then Offset <= Strlen (Item)
       and then Chars'Length <= Strlen (Item) - Offset;

   procedure Update (Item : chars_ptr; Offset : size_t; Str : String; Check : Boolean := True) with
     Global => (In_Out => C_Memory),
     Pre => Item /= Null_Ptr and then Offset <= Strlen (Item)
       and then Str'Length > 0 and then Str'Length <= Strlen (Item) - Offset;
private
   pragma SPARK_Mode (Off);
   type chars_ptr is access all Character;
   Null_Ptr : constant chars_ptr := null;
end Interfaces.C.Strings;
