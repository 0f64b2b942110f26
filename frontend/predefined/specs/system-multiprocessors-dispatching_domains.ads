--  RM D.16.1
with Ada.Real_Time;
with Ada.Task_Identification; use Ada.Task_Identification;

package System.Multiprocessors.Dispatching_Domains with SPARK_Mode is
   Dispatching_Domain_Error : exception;

   type Dispatching_Domain (<>) is limited private;
   System_Dispatching_Domain : constant Dispatching_Domain;

   type CPU_Set is array (CPU range <>) of Boolean;

   function Create (First : CPU; Last : CPU_Range) return Dispatching_Domain with SPARK_Mode => Off;
   function Create (Set : CPU_Set) return Dispatching_Domain with SPARK_Mode => Off;
   function Get_First_CPU (Domain : Dispatching_Domain) return CPU with SPARK_Mode => Off;
   function Get_Last_CPU (Domain : Dispatching_Domain) return CPU_Range with SPARK_Mode => Off;
   function Get_CPU_Set (Domain : Dispatching_Domain) return CPU_Set with SPARK_Mode => Off;

   function Get_Dispatching_Domain (T : Task_Id := Current_Task) return Dispatching_Domain with
     SPARK_Mode => Off;

   function Get_CPU (T : Task_Id := Current_Task) return CPU_Range with SPARK_Mode => Off;
   procedure Set_CPU (CPU : CPU_Range; T : Task_Id := Current_Task) with SPARK_Mode => Off;

   procedure Assign_Task (Domain : in out Dispatching_Domain;
       CPU : CPU_Range := Not_A_Specific_CPU; T : Task_Id := Current_Task) with
     SPARK_Mode => Off;

   procedure Delay_Until_And_Set_CPU (Delay_Until_Time : Ada.Real_Time.Time; CPU : CPU_Range) with
     SPARK_Mode => Off;
private
   pragma SPARK_Mode (Off);
   type Dispatching_Domain is access CPU_Set;
   System_Dispatching_Domain : constant Dispatching_Domain := null;
end System.Multiprocessors.Dispatching_Domains;
