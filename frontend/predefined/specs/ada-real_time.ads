--  RM D.8. Times and spans are what they are in GNAT: 64-bit counts of nanoseconds.
--
--  A precondition that is keyed by the name of a check is reported as that check.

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

   --  These are not Ada's. They serve the contracts below.
   type Exact_Duration is delta Time_Unit range -1.0E20 .. 1.0E20 with Ghost, Small => Time_Unit;
   function Exact_Seconds (T : Time) return Exact_Duration with Ghost, Global => null;
   function Exact_Seconds (TS : Time_Span) return Exact_Duration with Ghost, Global => null;
   function Fits_Time (D : Exact_Duration) return Boolean is
     (D in Exact_Duration (Duration'First) .. Exact_Duration (Duration'Last)) with Ghost;

   function Clock return Time with Volatile_Function, Global => Clock_Time;

   function "+" (Left : Time; Right : Time_Span) return Time with
     Global => null,
     Pre => (Range_Check => Fits_Time (Exact_Seconds (Left) + Exact_Seconds (Right)));
   function "+" (Left : Time_Span; Right : Time) return Time with
     Global => null,
     Pre => (Range_Check => Fits_Time (Exact_Seconds (Left) + Exact_Seconds (Right)));
   function "-" (Left : Time; Right : Time_Span) return Time with
     Global => null,
     Pre => (Range_Check => Fits_Time (Exact_Seconds (Left) - Exact_Seconds (Right)));
   function "-" (Left : Time; Right : Time) return Time_Span with
     Global => null,
     Pre => (Range_Check => Fits_Time (Exact_Seconds (Left) - Exact_Seconds (Right)));

   function "<" (Left, Right : Time) return Boolean with Global => null;
   function "<=" (Left, Right : Time) return Boolean with Global => null;
   function ">" (Left, Right : Time) return Boolean with Global => null;
   function ">=" (Left, Right : Time) return Boolean with Global => null;

   function "+" (Left, Right : Time_Span) return Time_Span with
     Global => null,
     Pre => (Range_Check => Fits_Time (Exact_Seconds (Left) + Exact_Seconds (Right)));
   function "-" (Left, Right : Time_Span) return Time_Span with
     Global => null,
     Pre => (Range_Check => Fits_Time (Exact_Seconds (Left) - Exact_Seconds (Right)));
   function "-" (Right : Time_Span) return Time_Span with
     Global => null,
     Pre => (Range_Check => Fits_Time (-Exact_Seconds (Right)));
   function "abs" (Right : Time_Span) return Time_Span with
     Global => null,
     Pre => (Range_Check => Fits_Time (abs Exact_Seconds (Right)));
   function "*" (Left : Time_Span; Right : Integer) return Time_Span with
     Global => null,
     Pre => (Range_Check => Fits_Time (Exact_Seconds (Left) * Right));
   function "*" (Left : Integer; Right : Time_Span) return Time_Span with
     Global => null,
     Pre => (Range_Check => Fits_Time (Left * Exact_Seconds (Right)));
   function "/" (Left, Right : Time_Span) return Integer with
     Global => null,
     Pre => (Division_Check => Right /= Time_Span_Zero,
       Range_Check => abs Exact_Seconds (Left) <= abs Exact_Seconds (Right) * Integer'Last);
   function "/" (Left : Time_Span; Right : Integer) return Time_Span with
     Global => null,
     Pre => (Division_Check => Right /= 0,
       Range_Check => Right /= -1 or Left /= Time_Span_First);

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
   function Minutes (M : Integer) return Time_Span with
     Global => null,
     Pre => (Range_Check => Fits_Time (Exact_Duration'(60.0) * M));

   type Seconds_Count is range -2**63 .. 2**63 - 1;

   function Time_Of (SC : Seconds_Count; TS : Time_Span) return Time with
     Global => null,
     Pre => (Range_Check => Fits_Time (Exact_Duration (SC) + Exact_Seconds (TS))),
     Post => Exact_Seconds (Time_Of'Result) = Exact_Duration (SC) + Exact_Seconds (TS);
   procedure Split (T : Time; SC : out Seconds_Count; TS : out Time_Span) with
     Global => null,
     Post => Exact_Seconds (T) = Exact_Duration (SC) + Exact_Seconds (TS)
       and Exact_Seconds (TS) >= 0.0 and Exact_Seconds (TS) < 1.0;

private

   type Time is new Duration;
   Time_First : constant Time := Time'First;
   Time_Last  : constant Time := Time'Last;

   type Time_Span is new Duration;
   Time_Span_First : constant Time_Span := Time_Span'First;
   Time_Span_Last  : constant Time_Span := Time_Span'Last;
   Time_Span_Zero  : constant Time_Span := 0.0;
   Time_Span_Unit  : constant Time_Span := Time_Unit;
   Tick            : constant Time_Span := Time_Unit;

   function Exact_Seconds (T : Time) return Exact_Duration is (Exact_Duration (T));
   function Exact_Seconds (TS : Time_Span) return Exact_Duration is (Exact_Duration (TS));

   function "+" (Left : Time; Right : Time_Span) return Time is
     (Time (Duration (Left) + Duration (Right)));
   function "+" (Left : Time_Span; Right : Time) return Time is
     (Time (Duration (Left) + Duration (Right)));
   function "-" (Left : Time; Right : Time_Span) return Time is
     (Time (Duration (Left) - Duration (Right)));
   function "-" (Left : Time; Right : Time) return Time_Span is
     (Time_Span (Duration (Left) - Duration (Right)));

   function "<" (Left, Right : Time) return Boolean is (Duration (Left) < Duration (Right));
   function "<=" (Left, Right : Time) return Boolean is (Duration (Left) <= Duration (Right));
   function ">" (Left, Right : Time) return Boolean is (Duration (Left) > Duration (Right));
   function ">=" (Left, Right : Time) return Boolean is (Duration (Left) >= Duration (Right));

   function "+" (Left, Right : Time_Span) return Time_Span is
     (Time_Span (Duration (Left) + Duration (Right)));
   function "-" (Left, Right : Time_Span) return Time_Span is
     (Time_Span (Duration (Left) - Duration (Right)));
   function "-" (Right : Time_Span) return Time_Span is (Time_Span (-Duration (Right)));
   function "abs" (Right : Time_Span) return Time_Span is (Time_Span (abs Duration (Right)));
   function "*" (Left : Time_Span; Right : Integer) return Time_Span is
     (Time_Span (Duration (Left) * Right));
   function "*" (Left : Integer; Right : Time_Span) return Time_Span is
     (Time_Span (Left * Duration (Right)));
   function "/" (Left : Time_Span; Right : Integer) return Time_Span is
     (Time_Span (Duration (Left) / Right));

   function "<" (Left, Right : Time_Span) return Boolean is (Duration (Left) < Duration (Right));
   function "<=" (Left, Right : Time_Span) return Boolean is (Duration (Left) <= Duration (Right));
   function ">" (Left, Right : Time_Span) return Boolean is (Duration (Left) > Duration (Right));
   function ">=" (Left, Right : Time_Span) return Boolean is (Duration (Left) >= Duration (Right));

   function To_Duration (TS : Time_Span) return Duration is (Duration (TS));
   function To_Time_Span (D : Duration) return Time_Span is (Time_Span (D));
   function Nanoseconds (NS : Integer) return Time_Span is (Time_Span (Duration'(1.0E-9) * NS));
   function Microseconds (US : Integer) return Time_Span is (Time_Span (Duration'(1.0E-6) * US));
   function Milliseconds (MS : Integer) return Time_Span is (Time_Span (Duration'(1.0E-3) * MS));
   function Seconds (S : Integer) return Time_Span is (Time_Span (Duration'(1.0) * S));
   function Minutes (M : Integer) return Time_Span is (Time_Span (Duration'(60.0) * M));

end Ada.Real_Time;
