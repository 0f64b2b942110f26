--  What the start-up code of each product gives a value.
package Settings is
   pragma Draft (Initialized => null);

   Armed : Boolean;
end Settings;
