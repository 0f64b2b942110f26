--  RM 9.6. Time is opaque, so Time_Error from its arithmetic is not checked.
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

   function Clock return Time with Volatile_Function, Global => Clock_Time;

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
       elsif Year mod 4 = 0 and (Year mod 100 /= 0 or Year mod 400 = 0) then 29 else 28);

   function "+" (Left : Time; Right : Duration) return Time with Global => null;
   function "+" (Left : Duration; Right : Time) return Time with Global => null;
   function "-" (Left : Time; Right : Duration) return Time with Global => null;
   function "-" (Left : Time; Right : Time) return Duration with Global => null;
   function "<" (Left, Right : Time) return Boolean with Global => null;
   function "<=" (Left, Right : Time) return Boolean with Global => null;
   function ">" (Left, Right : Time) return Boolean with Global => null;
   function ">=" (Left, Right : Time) return Boolean with Global => null;
private
   pragma SPARK_Mode (Off);
   type Time is new Duration;
end Ada.Calendar;
