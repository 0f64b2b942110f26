with Settings;

package Start_Up with Elaborate_Body is
   pragma Draft (Initialized => Settings.Armed);
end Start_Up;
