--  RM A.10.8
with Ada.Text_IO;
package Ada.Short_Short_Integer_Text_IO is new Ada.Text_IO.Integer_IO (Short_Short_Integer);
