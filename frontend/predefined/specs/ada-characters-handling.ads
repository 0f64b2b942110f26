--  RM A.3.2
package Ada.Characters.Handling with Pure, SPARK_Mode, Always_Terminates is
   function Is_Control (Item : Character)
     return Boolean is (Character'Pos (Item) in 0 .. 31 | 127 .. 159);
   function Is_Graphic (Item : Character) return Boolean is (not Is_Control (Item));
   function Is_Lower (Item : Character)
     return Boolean is (Character'Pos (Item) in 97 .. 122 | 223 .. 246 | 248 .. 255);
   function Is_Upper (Item : Character)
     return Boolean is (Character'Pos (Item) in 65 .. 90 | 192 .. 214 | 216 .. 222);
   function Is_Letter (Item : Character) return Boolean is (Is_Lower (Item) or Is_Upper (Item));
   function Is_Basic (Item : Character)
     return Boolean
     is (Character'Pos (Item) in 65 .. 90 | 97 .. 122 | 198 | 208 | 222 | 223 | 230 | 240 | 254);
   function Is_Digit (Item : Character) return Boolean is (Item in '0' .. '9');
   function Is_Decimal_Digit (Item : Character) return Boolean renames Is_Digit;
   function Is_Hexadecimal_Digit (Item : Character)
     return Boolean is (Item in '0' .. '9' | 'A' .. 'F' | 'a' .. 'f');
   function Is_Alphanumeric (Item : Character)
     return Boolean is (Is_Letter (Item) or Is_Digit (Item));
   function Is_Special (Item : Character)
     return Boolean is (Is_Graphic (Item) and not Is_Alphanumeric (Item));
   function Is_Line_Terminator (Item : Character)
     return Boolean is (Character'Pos (Item) in 10 .. 13 | 133);
   function Is_Mark (Item : Character) return Boolean is (False);
   function Is_Other_Format (Item : Character) return Boolean is (Character'Pos (Item) = 173);
   function Is_Punctuation_Connector (Item : Character) return Boolean is (Item = '_');
   function Is_Space (Item : Character) return Boolean is (Character'Pos (Item) in 32 | 160);
   function Is_NFKC (Item : Character) return Boolean with Global => null;

   function To_Lower (Item : Character)
     return Character
     is (if Is_Upper (Item) then Character'Val (Character'Pos (Item) + 32) else Item);
   function To_Upper (Item : Character)
     return Character
     is (if Is_Lower (Item)
     and Character'Pos (Item) not in 223 | 255 then Character'Val (Character'Pos (Item) - 32)
     else Item);

   function To_Basic (Item : Character) return Character with
     Global => null,
     Post => (if not Is_Letter (Item) or Is_Basic (Item) then To_Basic'Result = Item);

   function To_Lower (Item : String) return String with
     Global => null,
     Post => To_Lower'Result'First = 1 and then To_Lower'Result'Length = Item'Length
       and then (for all J in Item'Range =>
       To_Lower'Result (J - Item'First + 1) = To_Lower (Item (J)));

   function To_Upper (Item : String) return String with
     Global => null,
     Post => To_Upper'Result'First = 1 and then To_Upper'Result'Length = Item'Length
       and then (for all J in Item'Range =>
       To_Upper'Result (J - Item'First + 1) = To_Upper (Item (J)));

   function To_Basic (Item : String) return String with
     Global => null,
     Post => To_Basic'Result'First = 1 and then To_Basic'Result'Length = Item'Length
       and then (for all J in Item'Range =>
       To_Basic'Result (J - Item'First + 1) = To_Basic (Item (J)));

   subtype ISO_646 is Character range Character'Val (0) .. Character'Val (127);

   function Is_ISO_646 (Item : Character) return Boolean is (Item in ISO_646);
   function Is_ISO_646 (Item : String) return Boolean is (for all C of Item => C in ISO_646);
   function To_ISO_646 (Item : Character; Substitute : ISO_646 := ' ')
     return ISO_646 is (if Item in ISO_646 then Item else Substitute);

   function To_ISO_646 (Item : String; Substitute : ISO_646 := ' ') return String with
     Global => null,
     Post => To_ISO_646'Result'First = 1 and then To_ISO_646'Result'Length = Item'Length
       and then (for all J in Item'Range =>
       To_ISO_646'Result (J - Item'First + 1) = To_ISO_646 (Item (J), Substitute));

   --  RM J.14

   function Is_Character (Item : Wide_Character)
     return Boolean is (Wide_Character'Pos (Item) < 256);
   function Is_String (Item : Wide_String)
     return Boolean is (for all C of Item => Is_Character (C));
   function To_Character (Item : Wide_Character; Substitute : Character := ' ')
     return Character
     is (if Is_Character (Item) then Character'Val (Wide_Character'Pos (Item)) else Substitute);
   function To_Wide_Character (Item : Character)
     return Wide_Character is (Wide_Character'Val (Character'Pos (Item)));

   function To_String (Item : Wide_String; Substitute : Character := ' ') return String with
     Global => null,
     Post => To_String'Result'First = 1 and then To_String'Result'Length = Item'Length
       and then (for all J in Item'Range =>
       To_String'Result (J - Item'First + 1) = To_Character (Item (J), Substitute));

   function To_Wide_String (Item : String) return Wide_String with
     Global => null,
     Post => To_Wide_String'Result'First = 1 and then To_Wide_String'Result'Length = Item'Length
       and then (for all J in Item'Range =>
       To_Wide_String'Result (J - Item'First + 1) = To_Wide_Character (Item (J)));
end Ada.Characters.Handling;
