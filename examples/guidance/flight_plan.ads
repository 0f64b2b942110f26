with Units; use Units;

--  The altitudes to fly to, in order.
package Flight_Plan with
  Abstract_State    => Legs,
  Initializes       => Legs,
  Initial_Condition => Remaining = 0
is

   Capacity : constant := 32;
   subtype Leg_Count is Natural range 0 .. Capacity;

   function Remaining return Leg_Count with Global => Legs;

   function Target return Altitude with
     Global => Legs,
     Pre    => Remaining > 0;

   procedure Append (Level : Altitude) with
     Global => (In_Out => Legs),
     Pre    => Remaining < Capacity,
     Post   => Remaining = Remaining'Old + 1;

   procedure Advance with
     Global => (In_Out => Legs),
     Pre    => Remaining > 0,
     Post   => Remaining = Remaining'Old - 1;

   function Stays_Below (Limit : Altitude) return Boolean with Global => Legs;

   procedure Cap (Limit : Altitude) with
     Global => (In_Out => Legs),
     Post   => Remaining = Remaining'Old and Stays_Below (Limit);

end Flight_Plan;
