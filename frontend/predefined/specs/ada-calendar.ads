--  RM 9.6. A time is what it is in GNAT: a count of nanoseconds from the year 2150.
--  Arithmetic must stay a day within the years of Year_Number, so that its results can be
--  split in any time zone.

package Ada.Calendar with
  SPARK_Mode,
  Always_Terminates,
  Abstract_State => (Clock_Time with Synchronous, External => (Async_Readers, Async_Writers)),
  Initializes => Clock_Time
is
   type Time is private;

   subtype Year_Number is Integer range 1901 .. 2399;
   subtype Month_Number is Integer range 1 .. 12;
   subtype Day_Number is Integer range 1 .. 31;
   subtype Day_Duration is Duration range 0.0 .. 86_400.0;

   Time_Error : exception;

   --  These are not Ada's. They serve the contracts below.
   type Exact_Duration is delta 1.0E-9 range -1.0E20 .. 1.0E20 with Ghost, Small => 1.0E-9;
   function Exact_Seconds (T : Time) return Exact_Duration with Ghost, Global => null;
   function Fits_Time (D : Exact_Duration) return Boolean is
     (D in -7_857_648_000.0 .. 7_889_097_600.0) with Ghost;

   --  The system's clock is a Duration since 1970.
   function Clock return Time with
     Volatile_Function,
     Global => Clock_Time,
     Post => Exact_Seconds (Clock'Result) in -5_680_281_600.0 .. 3_543_090_436.0;

   function Year (Date : Time) return Year_Number with Global => null;
   function Month (Date : Time) return Month_Number with Global => null;
   function Day (Date : Time) return Day_Number with Global => null;
   function Seconds (Date : Time) return Day_Duration with Global => null;

   procedure Split (Date : Time; Year : out Year_Number; Month : out Month_Number;
       Day : out Day_Number; Seconds : out Day_Duration) with
     Global => null;

   function Time_Of (Year : Year_Number; Month : Month_Number; Day : Day_Number;
       Seconds : Day_Duration := 0.0) return Time with
     Global => null,
     Pre => Day <= (if Month in 4 | 6 | 9 | 11 then 30 elsif Month /= 2 then 31
       elsif Year mod 4 = 0 and (Year mod 100 /= 0 or Year mod 400 = 0) then 29 else 28)
       and (Year < Year_Number'Last or Month < 12 or Day < 31 or Seconds < Day_Duration'Last);

   function "+" (Left : Time; Right : Duration) return Time with
     Global => null,
     Pre => (Range_Check => Fits_Time (Exact_Seconds (Left) + Exact_Duration (Right)));
   function "+" (Left : Duration; Right : Time) return Time with
     Global => null,
     Pre => (Range_Check => Fits_Time (Exact_Duration (Left) + Exact_Seconds (Right)));
   function "-" (Left : Time; Right : Duration) return Time with
     Global => null,
     Pre => (Range_Check => Fits_Time (Exact_Seconds (Left) - Exact_Duration (Right)));
   function "-" (Left : Time; Right : Time) return Duration with
     Global => null,
     Pre => (Range_Check => Exact_Seconds (Left) - Exact_Seconds (Right) in
       Exact_Duration (Duration'First) .. Exact_Duration (Duration'Last));
   function "<" (Left, Right : Time) return Boolean with Global => null;
   function "<=" (Left, Right : Time) return Boolean with Global => null;
   function ">" (Left, Right : Time) return Boolean with Global => null;
   function ">=" (Left, Right : Time) return Boolean with Global => null;
private
   type Time is new Duration range -7_857_820_800.0 .. 7_889_270_400.0;

   function Exact_Seconds (T : Time) return Exact_Duration is (Exact_Duration (T));

   function "+" (Left : Time; Right : Duration) return Time is (Time (Duration (Left) + Right));
   function "+" (Left : Duration; Right : Time) return Time is (Time (Left + Duration (Right)));
   function "-" (Left : Time; Right : Duration) return Time is (Time (Duration (Left) - Right));
   function "-" (Left : Time; Right : Time) return Duration is (Duration (Left) - Duration (Right));
   function "<" (Left, Right : Time) return Boolean is (Duration (Left) < Duration (Right));
   function "<=" (Left, Right : Time) return Boolean is (Duration (Left) <= Duration (Right));
   function ">" (Left, Right : Time) return Boolean is (Duration (Left) > Duration (Right));
   function ">=" (Left, Right : Time) return Boolean is (Duration (Left) >= Duration (Right));
end Ada.Calendar;
