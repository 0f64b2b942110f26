--  Every construct of the grammar. It parses, but is not meant to be legal.
pragma Extensions_Allowed (On);
limited private with Other;
with Ada.Text_IO, System; use Ada.Text_IO;
private package Tour.Types with
  Abstract_State => (Plain, (Port with External => (Async_Writers => True)))
is
   use all type System.Address;
   type Colour is (Red, 'g');
   type Small is range -1 .. 2**3 - 1 with Size => 8;
   type Byte is mod 256;
   type Real is digits 6 range 0.0 .. 1.0;
   type Money is delta 0.01 digits 9;
   type Grid is array (Positive range <>, Natural range 0 .. <>) of aliased Byte;
   type Link;
   type Shape is limited interface and Other.Thing;
   type Node (Kind : Colour := Red) is abstract tagged limited record
      Next : not null access constant Link;
      case Kind is
         when Red => A, B : Small range 0 .. 1 := 0;
         when others => null;
      end case;
   end record Node;
   type Leaf is new Node (Red) and Shape with null record;
   type Hidden (<>) is tagged private;
   type Action is access protected function (X : in out Byte) return Byte;
   subtype Cents is Money digits 4;
   Limit : constant := 16#FF#;
   Table : aliased constant array (Colour) of Character := [Red => 'r', others => <>];
   Failure : exception;
   Stop : exception renames Failure;
   First renames Table (Red);
   for Colour use (1, 2);
   for Node use record at mod 4;
      Next at 0 range 0 .. 63;
   end record;

   overriding function "+" (L, R : Leaf) return Leaf is abstract;
   not overriding procedure Rest (X : out Leaf) is null with
     Pre'Class => True, Depends => (X =>+ null), Modifies => (X.A, X.B when Limit > 0);
   function Sum return Integer is ([for B of reverse Table when B /= ' ' => 1]'Reduce ("+", 0));
   function Plus (L, R : Small) return Small renames "+";

   protected type Lock (Ceiling : Integer) is new Shape with
      entry Seize (Colour) (Force : Boolean);
   private
      Held : Boolean := False;
   end Lock;
   task Worker;

   generic
      type Item is (<>) or use Colour;
      type Count is range <>;
      Size : in Positive := 1;
      with function "<" (L, R : Item) return Boolean is <>;
      with package IO is new Integer_IO (<>);
   procedure Sort;
   generic procedure Order renames Sort;
   procedure Sort_Bytes is new Sort (Byte, "<" => ">", others => <>);
private
   package IO renames Ada.Text_IO;
end Tour.Types;
pragma Preelaborate (Tour.Types);

pragma SPARK_Mode (On);
package body Tour.Types is
   procedure Sort is separate;

   protected body Lock is
      entry Seize (for C in Colour) (Force : Boolean) when not Held is
      begin
         requeue Seize (C) with abort;
      end Seize;
   end Lock;

   task body Worker is
   begin
      select
         when Limit > 0 => accept Start (Red) (X : Byte) do null; end Start;
      or
         terminate;
      end select;
      select delay until Later; then abort abort Worker; end select;
   end Worker;

   function Make return Link is
   begin
      Outer : for I in reverse Small range 0 .. 3 loop
         pragma Loop_Invariant (for some C in Colour => (if I = 0 then True elsif I = 1 then False));
         continue Outer when I not in 1 .. 2 | 5;
         while abs I > 0 and then P.all.Q'Valid loop exit Outer; end loop;
      end loop Outer;
      Step : constant Byte := (declare B : constant Byte := 1; begin B mod 2);
      X := (X with delta A (1).B => @.A + 1);
      Y := (Node with A => (case Z is when 1 | 2 => null, when others => raise Failure with "z"));
      <<Again>>
      if A then goto Again; elsif B then Put ("a" & 'b'); else return null when C; end if;
      case Z is when 1 .. 2 => declare begin null; finally Put ("end"); end; end case;
      return R : Link := new Leaf'(null record) do null; end return;
   exception
      when E : Failure | Stop => raise;
   end Make;
end Tour.Types;

separate (Tour.Types)
procedure Sort is
begin
   null;
end;
