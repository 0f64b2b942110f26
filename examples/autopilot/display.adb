with Ada.Text_IO; use Ada.Text_IO;

--  A driver, outside SPARK: the report lists it as taken on trust.
package body Display with SPARK_Mode => Off is

   procedure Reached (Level : Altitude) is
   begin
      Put_Line ("level at" & Level'Image & " ft");
   end Reached;

   procedure Altimeters_Disagree is
   begin
      Put_Line ("caution: the altimeters disagree");
   end Altimeters_Disagree;

end Display;
