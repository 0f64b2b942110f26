package body Start_Up is
begin
   Settings.Armed := True;
end Start_Up;
