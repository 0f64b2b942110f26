--  RM 3.9
package Ada.Tags with Preelaborate, SPARK_Mode, Always_Terminates is
   type Tag is private;
   No_Tag : constant Tag;

   type Tag_Array is array (Positive range <>) of Tag;

   Tag_Error : exception;

   function Expanded_Name (T : Tag) return String with Global => null, Pre => T /= No_Tag;
   function Wide_Expanded_Name (T : Tag) return Wide_String with Global => null, Pre => T /= No_Tag;

   function Wide_Wide_Expanded_Name (T : Tag) return Wide_Wide_String with
     Global => null,
     Pre => T /= No_Tag;

   function External_Tag (T : Tag) return String with Global => null, Pre => T /= No_Tag;
   function Parent_Tag (T : Tag) return Tag with Global => null, Pre => T /= No_Tag;

   function Interface_Ancestor_Tags (T : Tag) return Tag_Array with
     Global => null,
     Pre => T /= No_Tag;

   function Is_Abstract (T : Tag) return Boolean with Global => null, Pre => T /= No_Tag;

   function Is_Descendant_At_Same_Level (Descendant, Ancestor : Tag) return Boolean with
     Global => null,
     Pre => Descendant /= No_Tag and Ancestor /= No_Tag;

   --  No precondition can say which external tags exist.
   function Internal_Tag (External : String) return Tag with SPARK_Mode => Off;
   function Descendant_Tag (External : String; Ancestor : Tag) return Tag with SPARK_Mode => Off;
private
   pragma SPARK_Mode (Off);
   type Tag is mod 2**64;
   No_Tag : constant Tag := 0;
end Ada.Tags;
