--  RM D.10.1
package Ada.Synchronous_Barriers with Preelaborate, SPARK_Mode is
   subtype Barrier_Limit is Positive range 1 .. Positive'Last;

   type Synchronous_Barrier (Release_Threshold : Barrier_Limit) is limited private with
     Default_Initial_Condition;

   procedure Wait_For_Release (The_Barrier : in out Synchronous_Barrier;
       Notified : out Boolean) with
     Global => null;
private
   pragma SPARK_Mode (Off);
   type Synchronous_Barrier (Release_Threshold : Barrier_Limit) is limited null record;
end Ada.Synchronous_Barriers;
