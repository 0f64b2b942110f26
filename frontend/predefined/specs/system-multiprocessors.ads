--  RM D.16
package System.Multiprocessors with Preelaborate, SPARK_Mode, Always_Terminates is
   type CPU_Range is range 0 .. 2**16 - 1;
   Not_A_Specific_CPU : constant CPU_Range := 0;
   subtype CPU is CPU_Range range 1 .. CPU_Range'Last;

   function Number_Of_CPUs return CPU with Global => null;
end System.Multiprocessors;
