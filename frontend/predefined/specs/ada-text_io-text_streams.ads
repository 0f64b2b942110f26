--  RM A.12.2
with Ada.Streams;

package Ada.Text_IO.Text_Streams with SPARK_Mode => Off is
   type Stream_Access is access all Streams.Root_Stream_Type'Class;

   function Stream (File : File_Type) return Stream_Access;
end Ada.Text_IO.Text_Streams;
