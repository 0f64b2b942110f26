package differential

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// run is what GNAT's build of a program did with one input.
type run struct {
	input
	results []string
	raised  string // the exception's message, if there are no results
	line    int    // of the program, if the message names one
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

// driver is many programs in one compilation, which costs much less than one for each.
type driver struct {
	programs []*program
	starts   []int // the line before each
}

func (d *driver) text() string {
	var withs []string
	var packages, arms strings.Builder
	d.starts = nil
	lines := strings.Count(driverStart, "\n")
	for i, p := range d.programs {
		text := p.nestedText() + fmt.Sprintf(driverCase, p.name)
		withs, d.starts = append(withs, p.withs...), append(d.starts, lines)
		lines += strings.Count(text, "\n")
		packages.WriteString(text)
		fmt.Fprintf(&arms, "            when %d => Run_%s;\n", i, p.name)
	}
	slices.Sort(withs)
	return strings.Join(slices.Compact(withs), " ") + driverStart + packages.String() + fmt.Sprintf(driverEnd, arms.String())
}

var driverLine = regexp.MustCompile(`driver\.adb:(\d+)`)

// locate returns the program and line that a message of GNAT's names, or -1 and 0.
func (d *driver) locate(message string) (program, line int) {
	m := driverLine.FindStringSubmatch(message)
	if m == nil {
		return -1, 0
	}
	line, _ = strconv.Atoi(m[1])
	after, _ := slices.BinarySearch(d.starts, line)
	if after == 0 {
		return -1, 0
	}
	return after - 1, line - d.starts[after-1]
}

// build compiles the programs. It leaves out those that GNAT refuses, and tells why.
func (d *driver) build(ctx context.Context, folder string, refused func(p *program, message string)) error {
	for {
		if err := os.WriteFile(filepath.Join(folder, "driver.adb"), []byte(d.text()), 0o644); err != nil {
			return err
		}
		command := exec.CommandContext(ctx, "gnatmake", "-f", "-q", "-O0", "-gnat2022", "-gnata", "-gnato", "-gnateF", "-gnatws", "driver.adb")
		command.Dir = folder
		output, err := command.CombinedOutput()
		if err == nil {
			return nil
		}
		kept := slices.Clone(d.programs)
		for message := range strings.Lines(string(output)) {
			if i, line := d.locate(message); i >= 0 && kept[i] != nil {
				refused(kept[i], fmt.Sprintf("line %d: %s", line, strings.TrimSpace(message)))
				kept[i] = nil
			}
		}
		if kept = slices.DeleteFunc(kept, func(p *program) bool { return p == nil }); len(kept) == len(d.programs) {
			return fmt.Errorf("gnatmake: %w\n%s", err, output)
		}
		d.programs = kept
	}
}

// run returns the runs of each program that was built.
func (d *driver) run(ctx context.Context, folder string, inputs int) ([][]run, error) {
	var script strings.Builder
	runs := make([][]run, len(d.programs))
	for i, p := range d.programs {
		for _, in := range p.inputs(inputs) {
			fmt.Fprintln(&script, i, in)
			runs[i] = append(runs[i], run{input: in})
		}
	}
	command := exec.CommandContext(ctx, filepath.Join(folder, "driver"))
	command.Stdin = strings.NewReader(script.String() + "-1\n")
	output, err := command.Output()
	lines := slices.Collect(strings.Lines(string(output)))
	if err != nil || len(lines) != len(runs)*inputs {
		return nil, fmt.Errorf("the driver gave %d answers for %d inputs: %w", len(lines), len(runs)*inputs, err)
	}
	for i, line := range lines {
		r := &runs[i/inputs][i%inputs]
		if message, raised := strings.CutPrefix(line, "!"); raised {
			r.raised = strings.TrimSpace(message)
			_, r.line = d.locate(message)
		} else {
			r.results = strings.Fields(line)
		}
	}
	return runs, nil
}
