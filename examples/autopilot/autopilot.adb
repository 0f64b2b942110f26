with Altimeter;
with Controller;
with Display;
with Envelope;
with Flight_Plan;
with Modes; use type Modes.Mode;
with Simulator;
with Units; use Units;
with Voting;

--  Flies a plan of three levels, one of them above the aircraft's ceiling.
procedure Autopilot with
  Global => (Input  => Envelope.Limits,
             In_Out => (Altimeter.History, Controller.Memory, Display.Screen, Flight_Plan.Legs, Simulator.World)),
  Pre    => Flight_Plan.Remaining = 0
is
   Endurance : constant := 10_000;  --  cycles

   Cautioned : Boolean := False;
   Readings  : Voting.Readings;
   Rate      : Climb_Rate;
begin
   Flight_Plan.Append (5_000);
   Flight_Plan.Append (41_000);
   Flight_Plan.Append (1_500);
   Flight_Plan.Cap (Envelope.Ceiling);

   for Cycle in 1 .. Endurance loop
      pragma Loop_Invariant (Flight_Plan.Remaining > 0);

      Readings := Simulator.Instruments;
      Altimeter.Sample (Readings);
      if not Cautioned and then not Voting.Agree (Readings) then
         Display.Altimeters_Disagree;
         Cautioned := True;
      end if;

      Controller.Command (Altimeter.Current, Flight_Plan.Target, Rate);
      Simulator.Fly (Rate);

      if Modes.Choose (Altimeter.Current, Flight_Plan.Target) = Modes.Hold then
         Display.Reached (Flight_Plan.Target);
         Flight_Plan.Advance;
         exit when Flight_Plan.Remaining = 0;
      end if;
   end loop;
end Autopilot;
