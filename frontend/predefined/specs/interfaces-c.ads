--  RM B.3
package Interfaces.C with Pure, SPARK_Mode, Always_Terminates is
   CHAR_BIT  : constant := 8;
   SCHAR_MIN : constant := -128;
   SCHAR_MAX : constant := 127;
   UCHAR_MAX : constant := 255;

   type int is new Integer;
   type short is new Short_Integer;
   type long is range -2**63 .. 2**63 - 1;
   type long_long is new Long_Long_Integer;
   type signed_char is range SCHAR_MIN .. SCHAR_MAX with Size => CHAR_BIT;

   type unsigned is mod 2**32;
   type unsigned_short is mod 2**16;
   type unsigned_long is mod 2**64;
   type unsigned_long_long is mod 2**64;
   type unsigned_char is mod UCHAR_MAX + 1 with Size => CHAR_BIT;
   subtype plain_char is unsigned_char;

   type ptrdiff_t is range -2**63 .. 2**63 - 1;
   type size_t is mod 2**64;

   type C_bool is new Boolean with Convention => C;

   type C_float is new Float;
   type double is new Standard.Long_Float;
   type long_double is new Standard.Long_Long_Float;

   Terminator_Error : exception;

   type char is new Character;
   nul : constant char := char'First;

   function To_C (Item : Character) return char is (char'Val (Character'Pos (Item)));
   function To_Ada (Item : char) return Character is (Character'Val (char'Pos (Item)));

   type char_array is array (size_t range <>) of aliased char;

   function Is_Nul_Terminated (Item : char_array) return Boolean is (for some C of Item => C = nul);

   function To_C (Item : String; Append_Nul : Boolean := True) return char_array with
     Global => null,
     Pre => Append_Nul or Item'Length > 0,
     Post => To_C'Result'First = 0
       and then To_C'Result'Last = size_t (Item'Length) - (if Append_Nul then 0 else 1)
       and then (for all J in Item'Range =>
       To_C'Result (size_t (J - Item'First)) = To_C (Item (J)))
       and then (if Append_Nul then To_C'Result (To_C'Result'Last) = nul);

   function To_Ada (Item : char_array; Trim_Nul : Boolean := True) return String with
     Global => null,
     Pre => (if Trim_Nul
       then (for some J in Item'Range => Item (J) = nul
       and J - Item'First <= size_t (Natural'Last)) else Item'Last < Item'First
       or else Item'Last - Item'First < size_t (Natural'Last)),
     Post => To_Ada'Result'First = 1
       and then (if Trim_Nul then To_Ada'Result'Length < Item'Length
       else To_Ada'Result'Length = Item'Length)
       and then (for all J in To_Ada'Result'Range =>
       To_Ada'Result (J) = To_Ada (Item (Item'First + size_t (J - 1))));

   procedure To_C (Item : String; Target : out char_array; Count : out size_t;
       Append_Nul : Boolean := True) with
     Global => null,
     Relaxed_Initialization => Target,
     Pre => (if Append_Nul then Target'Length > Item'Length else Target'Length >= Item'Length),
     Post => Count = size_t (Item'Length) + (if Append_Nul then 1 else 0)
       and then (for all J in Target'Range =>
       (if J - Target'First < Count then Target (J)'Initialized));

   procedure To_Ada (Item : char_array; Target : out String; Count : out Natural;
       Trim_Nul : Boolean := True) with
     Global => null,
     Relaxed_Initialization => Target,
     Pre => (if Trim_Nul
       then (for some J in Item'Range => Item (J) = nul
       and J - Item'First <= size_t (Target'Length)) else Item'Length <= Target'Length),
     Post => Count <= Target'Length
       and then (for all J in Target'Range =>
       (if J - Target'First < Count then Target (J)'Initialized));

   type wchar_t is new Wide_Character;
   wide_nul : constant wchar_t := wchar_t'First;

   function To_C (Item : Wide_Character)
     return wchar_t is (wchar_t'Val (Wide_Character'Pos (Item)));
   function To_Ada (Item : wchar_t)
     return Wide_Character is (Wide_Character'Val (wchar_t'Pos (Item)));

   type wchar_array is array (size_t range <>) of aliased wchar_t;

   function Is_Nul_Terminated (Item : wchar_array)
     return Boolean is (for some C of Item => C = wide_nul);

   function To_C (Item : Wide_String; Append_Nul : Boolean := True) return wchar_array with
     Global => null,
     Pre => Append_Nul or Item'Length > 0,
     Post => To_C'Result'First = 0
       and then To_C'Result'Last = size_t (Item'Length) - (if Append_Nul then 0 else 1)
       and then (for all J in Item'Range =>
       To_C'Result (size_t (J - Item'First)) = To_C (Item (J)))
       and then (if Append_Nul then To_C'Result (To_C'Result'Last) = wide_nul);

   function To_Ada (Item : wchar_array; Trim_Nul : Boolean := True) return Wide_String with
     Global => null,
     Pre => (if Trim_Nul
       then (for some J in Item'Range => Item (J) = wide_nul
       and J - Item'First <= size_t (Natural'Last)) else Item'Last < Item'First
       or else Item'Last - Item'First < size_t (Natural'Last)),
     Post => To_Ada'Result'First = 1
       and then (if Trim_Nul then To_Ada'Result'Length < Item'Length
       else To_Ada'Result'Length = Item'Length)
       and then (for all J in To_Ada'Result'Range =>
       To_Ada'Result (J) = To_Ada (Item (Item'First + size_t (J - 1))));

   procedure To_C (Item : Wide_String; Target : out wchar_array; Count : out size_t;
       Append_Nul : Boolean := True) with
     Global => null,
     Relaxed_Initialization => Target,
     Pre => (if Append_Nul then Target'Length > Item'Length else Target'Length >= Item'Length),
     Post => Count = size_t (Item'Length) + (if Append_Nul then 1 else 0)
       and then (for all J in Target'Range =>
       (if J - Target'First < Count then Target (J)'Initialized));

   procedure To_Ada (Item : wchar_array; Target : out Wide_String; Count : out Natural;
       Trim_Nul : Boolean := True) with
     Global => null,
     Relaxed_Initialization => Target,
     Pre => (if Trim_Nul
       then (for some J in Item'Range => Item (J) = wide_nul
       and J - Item'First <= size_t (Target'Length)) else Item'Length <= Target'Length),
     Post => Count <= Target'Length
       and then (for all J in Target'Range =>
       (if J - Target'First < Count then Target (J)'Initialized));

   type char16_t is new Wide_Character;
   char16_nul : constant char16_t := char16_t'First;

   function To_C (Item : Wide_Character)
     return char16_t is (char16_t'Val (Wide_Character'Pos (Item)));
   function To_Ada (Item : char16_t)
     return Wide_Character is (Wide_Character'Val (char16_t'Pos (Item)));

   type char16_array is array (size_t range <>) of aliased char16_t;

   function Is_Nul_Terminated (Item : char16_array)
     return Boolean is (for some C of Item => C = char16_nul);

   function To_C (Item : Wide_String; Append_Nul : Boolean := True) return char16_array with
     Global => null,
     Pre => Append_Nul or Item'Length > 0,
     Post => To_C'Result'First = 0
       and then To_C'Result'Last = size_t (Item'Length) - (if Append_Nul then 0 else 1)
       and then (for all J in Item'Range =>
       To_C'Result (size_t (J - Item'First)) = To_C (Item (J)))
       and then (if Append_Nul then To_C'Result (To_C'Result'Last) = char16_nul);

   function To_Ada (Item : char16_array; Trim_Nul : Boolean := True) return Wide_String with
     Global => null,
     Pre => (if Trim_Nul
       then (for some J in Item'Range => Item (J) = char16_nul
       and J - Item'First <= size_t (Natural'Last)) else Item'Last < Item'First
       or else Item'Last - Item'First < size_t (Natural'Last)),
     Post => To_Ada'Result'First = 1
       and then (if Trim_Nul then To_Ada'Result'Length < Item'Length
       else To_Ada'Result'Length = Item'Length)
       and then (for all J in To_Ada'Result'Range =>
       To_Ada'Result (J) = To_Ada (Item (Item'First + size_t (J - 1))));

   procedure To_C (Item : Wide_String; Target : out char16_array; Count : out size_t;
       Append_Nul : Boolean := True) with
     Global => null,
     Relaxed_Initialization => Target,
     Pre => (if Append_Nul then Target'Length > Item'Length else Target'Length >= Item'Length),
     Post => Count = size_t (Item'Length) + (if Append_Nul then 1 else 0)
       and then (for all J in Target'Range =>
       (if J - Target'First < Count then Target (J)'Initialized));

   procedure To_Ada (Item : char16_array; Target : out Wide_String; Count : out Natural;
       Trim_Nul : Boolean := True) with
     Global => null,
     Relaxed_Initialization => Target,
     Pre => (if Trim_Nul
       then (for some J in Item'Range => Item (J) = char16_nul
       and J - Item'First <= size_t (Target'Length)) else Item'Length <= Target'Length),
     Post => Count <= Target'Length
       and then (for all J in Target'Range =>
       (if J - Target'First < Count then Target (J)'Initialized));

   type char32_t is new Wide_Wide_Character;
   char32_nul : constant char32_t := char32_t'First;

   function To_C (Item : Wide_Wide_Character)
     return char32_t is (char32_t'Val (Wide_Wide_Character'Pos (Item)));
   function To_Ada (Item : char32_t)
     return Wide_Wide_Character is (Wide_Wide_Character'Val (char32_t'Pos (Item)));

   type char32_array is array (size_t range <>) of aliased char32_t;

   function Is_Nul_Terminated (Item : char32_array)
     return Boolean is (for some C of Item => C = char32_nul);

   function To_C (Item : Wide_Wide_String; Append_Nul : Boolean := True) return char32_array with
     Global => null,
     Pre => Append_Nul or Item'Length > 0,
     Post => To_C'Result'First = 0
       and then To_C'Result'Last = size_t (Item'Length) - (if Append_Nul then 0 else 1)
       and then (for all J in Item'Range =>
       To_C'Result (size_t (J - Item'First)) = To_C (Item (J)))
       and then (if Append_Nul then To_C'Result (To_C'Result'Last) = char32_nul);

   function To_Ada (Item : char32_array; Trim_Nul : Boolean := True) return Wide_Wide_String with
     Global => null,
     Pre => (if Trim_Nul
       then (for some J in Item'Range => Item (J) = char32_nul
       and J - Item'First <= size_t (Natural'Last)) else Item'Last < Item'First
       or else Item'Last - Item'First < size_t (Natural'Last)),
     Post => To_Ada'Result'First = 1
       and then (if Trim_Nul then To_Ada'Result'Length < Item'Length
       else To_Ada'Result'Length = Item'Length)
       and then (for all J in To_Ada'Result'Range =>
       To_Ada'Result (J) = To_Ada (Item (Item'First + size_t (J - 1))));

   procedure To_C (Item : Wide_Wide_String; Target : out char32_array; Count : out size_t;
       Append_Nul : Boolean := True) with
     Global => null,
     Relaxed_Initialization => Target,
     Pre => (if Append_Nul then Target'Length > Item'Length else Target'Length >= Item'Length),
     Post => Count = size_t (Item'Length) + (if Append_Nul then 1 else 0)
       and then (for all J in Target'Range =>
       (if J - Target'First < Count then Target (J)'Initialized));

   procedure To_Ada (Item : char32_array; Target : out Wide_Wide_String; Count : out Natural;
       Trim_Nul : Boolean := True) with
     Global => null,
     Relaxed_Initialization => Target,
     Pre => (if Trim_Nul
       then (for some J in Item'Range => Item (J) = char32_nul
       and J - Item'First <= size_t (Target'Length)) else Item'Length <= Target'Length),
     Post => Count <= Target'Length
       and then (for all J in Target'Range =>
       (if J - Target'First < Count then Target (J)'Initialized));
end Interfaces.C;
