--  The frame of the program that runtime_test.go writes.
with Ada.Characters.Handling, Ada.Numerics.Generic_Elementary_Functions, Ada.Text_IO, Interfaces.C;
with Ada.Strings.Bounded, Ada.Strings.Fixed, Ada.Strings.Unbounded;
with Ada.Exceptions; use Ada.Exceptions;
with Ada.Strings.Maps; use Ada.Strings, Ada.Strings.Maps;
procedure Samples is
   Draws : constant := $DRAWS;

   type Word is mod 2**64;
   Seed : Word := 1;

   function Draw (Limit : Positive) return Natural is
   begin
      Seed := Seed * 6364136223846793005 + 1442695040888963407;
      return Natural (Seed / 2**33 mod Word (Limit));
   end Draw;

   function Any_Natural return Natural is (if Draw (4) = 0 then Natural'Last - Draw (8) else Draw (9));

   function Any_Character return Character is
     (case Draw (5) is when 0 => ' ', when 1 | 2 => 'a', when 3 => 'b', when others => Character'Val (Draw (256)));

   --  Its bounds are often at the ends of their range, and those of a null string may be outside it.
   function Any_String return String is
      Length : constant Natural := Draw (6);
      First  : constant Integer :=
        (if Length = 0 and Draw (3) = 0 then Draw (9) - 3
         elsif Draw (4) = 0 then Integer'Last - Integer'Max (0, Length - 1)
         else 1 + Draw (3));
      Last   : constant Integer := First + (Length - 1) - (if Length = 0 then Draw (3) else 0);
   begin
      return (First .. Last => Any_Character);
   end Any_String;

   --  It is never null, since GNAT 12 cannot copy a null array with a 64-bit modular index.
   function Any_C_String return Interfaces.C.char_array is
      use Interfaces.C;
      First : constant size_t := size_t (1 + Draw (3));
      Whole : constant char_array (1 .. 9) := (others => char'Val (Draw (4)));
   begin
      return Whole (First .. First + size_t (Draw (7)));
   end Any_C_String;

   function Any_Mapping return Character_Mapping is (if Draw (2) = 0 then Identity else To_Mapping ("ab", "ba"));

   generic
      type Real is digits <>;
   function Any_Real return Real;

   function Any_Real return Real is
      Plain : constant Real :=
        (case Draw (8) is
           when 0 => Real (Draw (5)),
           when 1 => Real (Draw (9)) / 4.0,
           when 2 => Real'Scaling (1.0, Real'Machine_Emin - Draw (Real'Machine_Mantissa)),
           when 3 => Real'Pred (Real'Last) / Real (1 + Draw (8)),
           when 4 => 0.693 * Real (Real'Machine_Emax),
           when 5 => Real'Scaling (0.5 + Real (Draw (1000)) / 2000.0, Draw (2 * Real'Machine_Emax) - Real'Machine_Emax),
           when 6 => Ada.Numerics.Pi / 2.0 * Real (Draw (5)),
           when others => Real (Draw (100_000)) / 1000.0);
      Near : constant Real := (case Draw (4) is when 0 => Real'Succ (Plain), when 1 => Real'Pred (Plain), when others => Plain);
   begin
      return (if Draw (3) = 0 then -Near else Near);
   end Any_Real;

   function Shown (S : String) return String is ('"' & S & '"' & S'First'Image & " .." & S'Last'Image);

   Met      : Boolean := False;
   Reported : Natural := 0;

   procedure Report (Call, What, Inputs : String) is
   begin
      Reported := Reported + 1;
      if Reported <= 3 then
         Ada.Text_IO.Put_Line (Call & " " & What & " for " & Inputs);
      end if;
   end Report;

   procedure Conclude (Call : String) is
   begin
      if not Met then
         Ada.Text_IO.Put_Line (Call & " never met its precondition");
      end if;
      Met := False;
      Reported := 0;
   end Conclude;

   pragma Overflow_Mode (Minimized);
begin
$TRIALS
end Samples;
