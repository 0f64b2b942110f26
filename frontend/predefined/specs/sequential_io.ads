--  RM J.1
with Ada.Sequential_IO;
generic package Sequential_IO renames Ada.Sequential_IO;
