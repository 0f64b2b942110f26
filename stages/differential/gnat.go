package differential

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// run is what GNAT's build of a program did with one input.
type run struct {
	input
	results []string
	raised  string // the exception's message, if there are no results
}

const driverStart = `with Ada.Exceptions, Ada.Text_IO, Ada.Long_Long_Integer_Text_IO;
procedure Driver is
   O : array (1 .. 6) of Long_Long_Integer;
   Row : array (1 .. 20) of Long_Long_Integer;
   Which : Long_Long_Integer;
`

const driverCase = `   procedure Run_%[1]s is
      use %[1]s;
      V : Vector (Integer (Row (6)) .. Integer (Row (7)));
   begin
      for K in V'Range loop
         V (K) := Num (Row (8 + K - V'First));
      end loop;
      Test (Num (Row (1)), Num (Row (2)), Integer (Row (3)), Word (Row (4)), Colour'Val (Row (5)), V,
            O (1), O (2), O (3), O (4), O (5), O (6));
   end;
`

const driverEnd = `begin
   loop
      Ada.Long_Long_Integer_Text_IO.Get (Which);
      exit when Which < 0;
      for K in Row'Range loop
         exit when K > 7 and then Long_Long_Integer (K - 8) > Row (7) - Row (6);
         Ada.Long_Long_Integer_Text_IO.Get (Row (K));
      end loop;
      begin
         case Which is
%s            when others => null;
         end case;
         for Result of O loop
            Ada.Text_IO.Put (" " & Result'Image);
         end loop;
         Ada.Text_IO.New_Line;
      exception
         when Error : others => Ada.Text_IO.Put_Line ("!" & Ada.Exceptions.Exception_Message (Error));
      end;
   end loop;
end Driver;
`

func driver(programs []*program) string {
	var withs, cases, arms strings.Builder
	for i, p := range programs {
		fmt.Fprintf(&withs, "with %s;\n", p.name)
		fmt.Fprintf(&cases, driverCase, p.name)
		fmt.Fprintf(&arms, "            when %d => Run_%s;\n", i, p.name)
	}
	return withs.String() + driverStart + cases.String() + fmt.Sprintf(driverEnd, arms.String())
}

func build(ctx context.Context, folder string, programs []*program) error {
	files := map[string]string{"driver.adb": driver(programs)}
	for _, p := range programs {
		files[p.file(".ads")], files[p.file(".adb")] = p.specText(), p.bodyText()
	}
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o644); err != nil {
			return err
		}
	}
	command := exec.CommandContext(ctx, "gnatmake", "-q", "-O0", "-gnat2022", "-gnata", "-gnato", "-gnateF", "-gnatws", "driver.adb")
	command.Dir = folder
	if output, err := command.CombinedOutput(); err != nil {
		return fmt.Errorf("gnatmake: %w\n%s", err, output)
	}
	return nil
}

// runWithGNAT builds the programs in a folder, and returns the runs of each.
func runWithGNAT(ctx context.Context, folder string, programs []*program, inputs int) ([][]run, error) {
	if err := build(ctx, folder, programs); err != nil {
		return nil, err
	}
	var script strings.Builder
	runs := make([][]run, len(programs))
	for i, p := range programs {
		for _, in := range p.inputs(inputs) {
			fmt.Fprintln(&script, i, in)
			runs[i] = append(runs[i], run{input: in})
		}
	}
	command := exec.CommandContext(ctx, filepath.Join(folder, "driver"))
	command.Stdin = strings.NewReader(script.String() + "-1\n")
	output, err := command.Output()
	lines := strings.Split(strings.TrimSuffix(string(output), "\n"), "\n")
	if err != nil || len(lines) != len(programs)*inputs {
		return nil, fmt.Errorf("the driver gave %d answers for %d inputs: %w", len(lines), len(programs)*inputs, err)
	}
	for i, line := range lines {
		r := &runs[i/inputs][i%inputs]
		if message, raised := strings.CutPrefix(line, "!"); raised {
			r.raised = message
		} else {
			r.results = strings.Fields(line)
		}
	}
	return runs, nil
}
