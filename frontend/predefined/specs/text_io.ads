--  RM J.1
with Ada.Text_IO;
package Text_IO renames Ada.Text_IO;
