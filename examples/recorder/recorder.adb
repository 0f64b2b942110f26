with Ada.Text_IO;
with Ring; use Ring;
with Settings;
with Start_Up;

procedure Recorder is
   B : Buffer := (Items => (others => 1), Next => 0, Peak => 0);
begin
   Store (B, 70);
   Store (B, 90);
   Note_Peak (B, 90, Armed => False);
   pragma Assert (B.Items (0) = 70 and B.Peak = 0);

   Note_Peak (B, 70, Settings.Armed);
   Erase (B.Items, From => 2, To => 6);
   pragma Assert (B.Items (1) = 90 and B.Items (7) = 1);

   Ada.Text_IO.Put_Line ("peak" & Sample'Image (B.Peak));
end Recorder;
