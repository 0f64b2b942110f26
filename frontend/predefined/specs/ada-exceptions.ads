--  RM 11.4.1
package Ada.Exceptions with Preelaborate, SPARK_Mode, Always_Terminates is
   type Exception_Id is private;
   Null_Id : constant Exception_Id;

   function Exception_Name (Id : Exception_Id) return String with
     Global => null,
     Pre => Id /= Null_Id;

   function Wide_Exception_Name (Id : Exception_Id) return Wide_String with
     Global => null,
     Pre => Id /= Null_Id;

   function Wide_Wide_Exception_Name (Id : Exception_Id) return Wide_Wide_String with
     Global => null,
     Pre => Id /= Null_Id;

   type Exception_Occurrence is limited private with Default_Initial_Condition;
   type Exception_Occurrence_Access is access all Exception_Occurrence;
   Null_Occurrence : constant Exception_Occurrence;

   function Exception_Identity (X : Exception_Occurrence) return Exception_Id with Global => null;

   function Exception_Name (X : Exception_Occurrence) return String with
     Global => null,
     Pre => Exception_Identity (X) /= Null_Id;

   function Wide_Exception_Name (X : Exception_Occurrence) return Wide_String with
     Global => null,
     Pre => Exception_Identity (X) /= Null_Id;

   function Wide_Wide_Exception_Name (X : Exception_Occurrence) return Wide_Wide_String with
     Global => null,
     Pre => Exception_Identity (X) /= Null_Id;

   function Exception_Message (X : Exception_Occurrence) return String with
     Global => null,
     Pre => Exception_Identity (X) /= Null_Id;

   function Exception_Information (X : Exception_Occurrence) return String with
     Global => null,
     Pre => Exception_Identity (X) /= Null_Id;

   procedure Raise_Exception (E : Exception_Id; Message : String := "") with
     No_Return,
     Global => null,
     Exceptional_Cases => (others => True);

   procedure Reraise_Occurrence (X : Exception_Occurrence) with
     Global => null,
     Exceptional_Cases => (others => True);

   procedure Save_Occurrence (Target : out Exception_Occurrence; Source : Exception_Occurrence) with
     Global => null;

   function Save_Occurrence (Source : Exception_Occurrence) return Exception_Occurrence_Access with
     SPARK_Mode => Off;
private
   pragma SPARK_Mode (Off);
   type Exception_Id is mod 2**64;
   Null_Id : constant Exception_Id := 0;

   type Exception_Occurrence is limited null record;
   Null_Occurrence : constant Exception_Occurrence := (null record);
end Ada.Exceptions;
