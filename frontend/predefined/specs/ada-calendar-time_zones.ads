--  RM 9.6.1. The offset depends on the machine, and may be unknown.

package Ada.Calendar.Time_Zones with SPARK_Mode is

   type Time_Offset is range -28 * 60 .. 28 * 60;

   Unknown_Zone_Error : exception;

   function Local_Time_Offset (Date : Time := Clock) return Time_Offset with SPARK_Mode => Off;
   function UTC_Time_Offset (Date : Time := Clock) return Time_Offset with SPARK_Mode => Off;

end Ada.Calendar.Time_Zones;
