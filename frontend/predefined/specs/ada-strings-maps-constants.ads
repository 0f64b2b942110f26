--  RM A.4.6
package Ada.Strings.Maps.Constants with Pure, SPARK_Mode is
   Control_Set           : constant Character_Set;
   Graphic_Set           : constant Character_Set;
   Letter_Set            : constant Character_Set;
   Lower_Set             : constant Character_Set;
   Upper_Set             : constant Character_Set;
   Basic_Set             : constant Character_Set;
   Decimal_Digit_Set     : constant Character_Set;
   Hexadecimal_Digit_Set : constant Character_Set;
   Alphanumeric_Set      : constant Character_Set;
   Special_Set           : constant Character_Set;
   ISO_646_Set           : constant Character_Set;
   Lower_Case_Map        : constant Character_Mapping;
   Upper_Case_Map        : constant Character_Mapping;
   Basic_Map             : constant Character_Mapping;
private
   pragma SPARK_Mode (Off);
   Control_Set           : constant Character_Set := (null record);
   Graphic_Set           : constant Character_Set := (null record);
   Letter_Set            : constant Character_Set := (null record);
   Lower_Set             : constant Character_Set := (null record);
   Upper_Set             : constant Character_Set := (null record);
   Basic_Set             : constant Character_Set := (null record);
   Decimal_Digit_Set     : constant Character_Set := (null record);
   Hexadecimal_Digit_Set : constant Character_Set := (null record);
   Alphanumeric_Set      : constant Character_Set := (null record);
   Special_Set           : constant Character_Set := (null record);
   ISO_646_Set           : constant Character_Set := (null record);
   Lower_Case_Map        : constant Character_Mapping := (null record);
   Upper_Case_Map        : constant Character_Mapping := (null record);
   Basic_Map             : constant Character_Mapping := (null record);
end Ada.Strings.Maps.Constants;
