--  RM A.3.1

package Ada.Wide_Wide_Characters with Pure, SPARK_Mode is
end Ada.Wide_Wide_Characters;
