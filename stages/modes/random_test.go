package modes_test

import (
	"flag"
	"math/rand/v2"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"

	pb "sparkcheck/proto"
	"sparkcheck/stages/marktest"
	"sparkcheck/stages/pipeline"
	"sparkcheck/stages/rules"
)

var seeds = flag.Uint64("seeds", 2, "how many packages of random procedures to check")

const perSeed = 50

const prelude = `procedure Trial is
type Index is range 1 .. 4;
type Row is array (Index range <>) of Index;
subtype Table is Row (Index);
procedure Set (T : in out Table; I, V : Index) with Import, Global => null, Always_Terminates, Param => (Output => T (I));
function Get (T : Table; I : Index) return Index with Import, Global => null, Param => (Input => T (I));`

// A check that some run breaks must not be proved. Each procedure is run on all
// its scalar inputs and on a few arrays.
func TestProvedChecksHoldInEveryRun(t *testing.T) {
	counts := map[string][2]int{}
	for seed := range *seeds {
		g := &generator{Rand: rand.New(rand.NewPCG(seed, 0)), lines: strings.Split(prelude, "\n")}
		broken := map[finding]bool{}
		for n := range perSeed {
			g.procedure(n, broken)
		}
		g.emit("begin null; end Trial;")
		open := map[finding]bool{}
		for _, result := range check(t, g.text()) {
			f := finding{result.Rule, int(result.Location.GetLine())}
			if result.Rule == rules.PartMode {
				f.rule = rules.ModeRefinement
			}
			count := counts[result.Rule]
			if result.Verdict == pb.Verdict_PROVED {
				count[0]++
			} else {
				open[f], count[1] = true, count[1]+1
			}
			counts[result.Rule] = count
		}
		for f := range broken {
			if !open[f] {
				t.Errorf("seed %d: a run breaks %s at line %d, which is not reported:\n%s", seed, f.rule, f.line, around(g.lines, f.line))
			}
		}
	}
	for _, rule := range []string{rules.ModeRefinement, rules.GuardedDependency} {
		if t.Logf("%s: %d proved, %d open", rule, counts[rule][0], counts[rule][1]); min(counts[rule][0], counts[rule][1]) < 10 {
			t.Errorf("too few of one verdict for %s", rule)
		}
	}
}

type finding struct {
	rule string
	line int
}

func check(t *testing.T, source string) []*pb.Report_Result {
	archive := &txtar.Archive{Files: []txtar.File{{Name: "trial.adb", Data: []byte(source)}}}
	r, err := pipeline.Run(t.Context(), marktest.Sources(archive), pipeline.Options{Mode: pipeline.All})
	if err != nil {
		t.Fatal(err)
	}
	for _, result := range r.Results {
		if result.Verdict == pb.Verdict_ERROR || result.Verdict == pb.Verdict_UNSUPPORTED {
			t.Fatalf("%s:\n%s", result.Message, around(strings.Split(source, "\n"), int(result.Location.GetLine())))
		}
	}
	return r.Results
}

// around returns the procedure that holds a line.
func around(lines []string, line int) string {
	first, last := line-1, line-1
	for !strings.HasPrefix(lines[first], "procedure") {
		first--
	}
	for last < len(lines)-1 && lines[last] != "end;" {
		last++
	}
	return strings.Join(lines[first:last+1], "\n")
}

// procedure adds one, and notes the checks that its runs break.
func (g *generator) procedure(n int, broken map[finding]bool) {
	input, output := g.item(), g.item()
	for strings.Contains(input.text, output.text[strings.Index(output.text, "T ("):strings.Index(output.text, ")")+1]) {
		input, output = g.item(), g.item() // the same item would have the mode in out
	}
	g.emit("procedure P%d (T : in out Table; I, S : Index; J : in out Index; Open : Boolean) with", n)
	g.emit("Param => (Input => %s,", input.text)
	outputLine := g.emit("Output => %s),", output.text)
	importLine := g.emit("Depends => (T =>+ (I, J, Open, (if Open then S)), J =>+ (T, I, S, Open))")
	g.emit("is L : Index := I; Now : Boolean := Open; begin")
	g.names = []string{"I", "J", "S", "S", "L"}
	body := g.statements(0)
	g.emit("end;")
	for inputs := range size * size * 2 * 3 {
		var first [size + 1]int
		for secret := 1; secret <= size; secret++ {
			i, j, array := 1+inputs%size, 1+inputs/size%size, inputs/(size*size*2)
			r := &run{names: map[string]int{"I": i, "J": j, "L": i, "S": secret}, open: inputs/(size*size)%2 == 0}
			r.now, r.elements = r.open, [][size + 1]int{{0, 1, 2, 3, 4}, {0, 4, 3, 1, 1}, {0, 3, 4, 4, 2}}[array]
			readable, writable := input.value(r, 0), output.value(r, 0)
			r.touch = func(line, index int, write bool) {
				if write && !writable(index) || !write && !readable(index) {
					broken[finding{rules.ModeRefinement, line}] = true
				}
			}
			body(r)
			for index := 1; index <= size; index++ {
				if writable(index) && !r.written[index] {
					broken[finding{rules.ModeRefinement, outputLine}] = true
				}
			}
			if secret == 1 {
				first = r.elements
			} else if !r.open && r.elements != first {
				broken[finding{rules.GuardedDependency, importLine}] = true
			}
		}
	}
}
