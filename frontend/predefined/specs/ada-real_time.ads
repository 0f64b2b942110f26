--  RM D.8. Time is opaque, so overflow of its arithmetic is not checked.
package Ada.Real_Time with
  SPARK_Mode,
  Always_Terminates,
  Abstract_State => (Clock_Time with Synchronous, External => (Async_Readers, Async_Writers)),
  Initializes => Clock_Time
is
   type Time is private;
   Time_First : constant Time;
   Time_Last  : constant Time;
   Time_Unit  : constant := 1.0E-9;

   type Time_Span is private;
   Time_Span_First : constant Time_Span;
   Time_Span_Last  : constant Time_Span;
   Time_Span_Zero  : constant Time_Span;
   Time_Span_Unit  : constant Time_Span;
   Tick            : constant Time_Span;

   function Clock return Time with Volatile_Function, Global => Clock_Time;

   function "+" (Left : Time; Right : Time_Span) return Time with Global => null;
   function "+" (Left : Time_Span; Right : Time) return Time with Global => null;
   function "-" (Left : Time; Right : Time_Span) return Time with Global => null;
   function "-" (Left : Time; Right : Time) return Time_Span with Global => null;
   function "<" (Left, Right : Time) return Boolean with Global => null;
   function "<=" (Left, Right : Time) return Boolean with Global => null;
   function ">" (Left, Right : Time) return Boolean with Global => null;
   function ">=" (Left, Right : Time) return Boolean with Global => null;

   function "+" (Left, Right : Time_Span) return Time_Span with Global => null;
   function "-" (Left, Right : Time_Span) return Time_Span with Global => null;
   function "-" (Right : Time_Span) return Time_Span with Global => null;
   function "abs" (Right : Time_Span) return Time_Span with Global => null;
   function "*" (Left : Time_Span; Right : Integer) return Time_Span with Global => null;
   function "*" (Left : Integer; Right : Time_Span) return Time_Span with Global => null;

   function "/" (Left, Right : Time_Span) return Integer with
     Global => null,
     Pre => Right /= Time_Span_Zero;

   function "/" (Left : Time_Span; Right : Integer) return Time_Span with
     Global => null,
     Pre => Right /= 0;

   function "<" (Left, Right : Time_Span) return Boolean with Global => null;
   function "<=" (Left, Right : Time_Span) return Boolean with Global => null;
   function ">" (Left, Right : Time_Span) return Boolean with Global => null;
   function ">=" (Left, Right : Time_Span) return Boolean with Global => null;

   function To_Duration (TS : Time_Span) return Duration with Global => null;
   function To_Time_Span (D : Duration) return Time_Span with Global => null;
   function Nanoseconds (NS : Integer) return Time_Span with Global => null;
   function Microseconds (US : Integer) return Time_Span with Global => null;
   function Milliseconds (MS : Integer) return Time_Span with Global => null;
   function Seconds (S : Integer) return Time_Span with Global => null;
   function Minutes (M : Integer) return Time_Span with Global => null;

   type Seconds_Count is range -2**63 .. 2**63 - 1;

   procedure Split (T : Time; SC : out Seconds_Count; TS : out Time_Span) with Global => null;
   function Time_Of (SC : Seconds_Count; TS : Time_Span) return Time with Global => null;
private
   pragma SPARK_Mode (Off);
   type Time is new Duration;
   Time_First : constant Time := Time'First;
   Time_Last  : constant Time := Time'Last;

   type Time_Span is new Duration;
   Time_Span_First : constant Time_Span := Time_Span'First;
   Time_Span_Last  : constant Time_Span := Time_Span'Last;
   Time_Span_Zero  : constant Time_Span := 0.0;
   Time_Span_Unit  : constant Time_Span := Time_Unit;
   Tick            : constant Time_Span := Time_Unit;
end Ada.Real_Time;
