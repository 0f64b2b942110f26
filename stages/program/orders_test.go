package program_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"

	pb "sparkcheck/proto"
	"sparkcheck/stages/marktest"
	"sparkcheck/stages/pipeline"
	"sparkcheck/stages/rules"
)

// A generated program has packages P0, P1, ..., each with a variable V and a
// function F. Item 2*i is the declaration of Pi and item 2*i+1 its body. The
// oracle below shares nothing with the stage: it tries every permutation.
type model []*pkg

type pkg struct {
	halves        [2]item
	preelaborate  bool
	elaborateBody bool
	initializedIn int   // the half that initializes V, or -1
	calls, reads  []int // of F
}

type item struct {
	withs      map[int]string // the pragma on each, or ""
	call, read int            // whose F or V its elaboration uses, or -1
}

func generateModel(seed uint64) model {
	r := rand.New(rand.NewPCG(seed, 0))
	m := make(model, 2+r.IntN(3))
	preelaborated := r.IntN(len(m)) * r.IntN(2)
	for i := range m {
		p := &pkg{preelaborate: i < preelaborated, elaborateBody: r.IntN(5) == 0, initializedIn: []int{0, 0, 1, 1, 1, -1}[r.IntN(6)]}
		if p.preelaborate {
			p.initializedIn = 0
		}
		var visible []int
		for h := range p.halves {
			it := item{withs: map[int]string{}, call: -1, read: -1}
			for j := range m {
				if j != i && (j < i || h == 1) && (!p.preelaborate || j < preelaborated) && r.IntN(5) < 2 {
					it.withs[j] = []string{"", "", "", "", "Elaborate", "Elaborate_All"}[r.IntN(6)]
					visible = append(visible, j)
				}
			}
			if len(visible) > 0 && !p.preelaborate {
				*[]*int{&it.call, &it.read, new(int)}[r.IntN(3)] = visible[r.IntN(len(visible))]
			}
			p.halves[h] = it
		}
		for _, j := range visible {
			list := []*[]int{&p.calls, &p.calls, &p.reads, new([]int)}[r.IntN(4)]
			*list = append(*list, j)
		}
		m[i] = p
	}
	return m
}

func (m model) archive() *txtar.Archive {
	a := &txtar.Archive{}
	main := ""
	for i, p := range m {
		main += fmt.Sprintf("with P%d;\n", i)
		a.Files = append(a.Files,
			txtar.File{Name: fileOf(2 * i), Data: []byte(p.specText(i))},
			txtar.File{Name: fileOf(2*i + 1), Data: []byte(p.bodyText(i))})
	}
	a.Files = append(a.Files, txtar.File{Name: "main.adb", Data: []byte(main + "procedure Main is begin null; end Main;\n")})
	return a
}

func fileOf(item int) string { return fmt.Sprintf("p%d.ad%c", item/2, "sb"[item%2]) }

func (it item) context() (text string) {
	for _, j := range slices.Sorted(maps.Keys(it.withs)) {
		text += fmt.Sprintf("with P%d;\n", j)
		if it.withs[j] != "" {
			text += fmt.Sprintf("pragma %s (P%d);\n", it.withs[j], j)
		}
	}
	return text
}

func (it item) action(name string) string {
	return when(it.call >= 0, fmt.Sprintf("   %s : Boolean := P%d.F;\n", name, it.call)) +
		when(it.read >= 0, fmt.Sprintf("   %s : Boolean := P%d.V;\n", name, it.read))
}

func when(condition bool, text string) string {
	if condition {
		return text
	}
	return ""
}

func (p *pkg) specText(i int) string {
	return p.halves[0].context() + fmt.Sprintf("package P%d is\n", i) +
		when(p.preelaborate, "   pragma Preelaborate;\n") + when(p.elaborateBody, "   pragma Elaborate_Body;\n") +
		"   V : Boolean" + when(p.initializedIn == 0, " := True") + ";\n   function F return Boolean;\n" +
		p.halves[0].action("In_Spec") + "end;\n"
}

func (p *pkg) bodyText(i int) string {
	value := "True"
	for _, j := range p.calls {
		value += fmt.Sprintf(" and P%d.F", j)
	}
	for _, j := range p.reads {
		value += fmt.Sprintf(" and P%d.V", j)
	}
	return p.halves[1].context() + fmt.Sprintf("package body P%d is\n", i) +
		"   function F return Boolean is begin return " + value + "; end F;\n" +
		p.halves[1].action("In_Body") + when(p.initializedIn == 1, "begin\n   V := True;\n") + "end;\n"
}

// closure returns start and all that next leads to from it.
func closure(start int, next func(int) []int) []int {
	list := []int{start}
	for i := 0; i < len(list); i++ {
		for _, j := range next(list[i]) {
			if !slices.Contains(list, j) {
				list = append(list, j)
			}
		}
	}
	return list
}

func (m model) withed(i int) []int {
	return slices.AppendSeq(slices.Collect(maps.Keys(m[i].halves[0].withs)), maps.Keys(m[i].halves[1].withs))
}

func (m model) reached(i int) []int {
	if i < 0 {
		return nil
	}
	return closure(i, func(i int) []int { return m[i].calls })
}

// ready applies Ada RM 10.2 to the next item of an order.
func (m model) ready(n int, order []int, gnat bool) bool {
	p, it := m[n/2], m[n/2].halves[n%2]
	var needs []int
	if n%2 == 1 {
		needs = append(needs, n-1)
	}
	for j, pragma := range it.withs {
		needs = append(needs, 2*j)
		for _, k := range map[string][]int{"Elaborate": {j}, "Elaborate_All": closure(j, m.withed)}[pragma] {
			needs = append(needs, 2*k+1)
		}
	}
	for j, other := range m {
		if other.preelaborate && !p.preelaborate || gnat && slices.Contains(m.reached(it.call), j) {
			needs = append(needs, 2*j+1)
		}
	}
	if len(order) > 0 {
		if last := order[len(order)-1]; last%2 == 0 && m[last/2].elaborateBody && n != last+1 {
			return false
		}
	}
	return !slices.Contains(order, n) && !slices.ContainsFunc(needs, func(need int) bool { return !slices.Contains(order, need) })
}

// goesWrong reports whether item n fails when it is elaborated after those done.
func (m model) goesWrong(n int, done []int) bool {
	it := m[n/2].halves[n%2]
	reads := []int{it.read}
	for _, j := range m.reached(it.call) {
		if !slices.Contains(done, 2*j+1) {
			return true
		}
		reads = append(reads, m[j].reads...)
	}
	return slices.ContainsFunc(reads, func(j int) bool {
		return j >= 0 && j != n/2 && (m[j].initializedIn < 0 || !slices.Contains(done, 2*j+m[j].initializedIn))
	})
}

// bruteForce returns the files that go wrong in some legal order, or "cycle".
func (m model) bruteForce(gnat bool) []string {
	wrong, orders := map[string]bool{}, 0
	var extend func(order []int)
	extend = func(order []int) {
		if len(order) == 2*len(m) {
			orders++
			for i, n := range order {
				if m.goesWrong(n, order[:i]) {
					wrong[fileOf(n)] = true
				}
			}
		}
		for n := range 2 * len(m) {
			if m.ready(n, order, gnat) {
				extend(append(order, n))
			}
		}
	}
	if extend(nil); orders == 0 {
		return []string{"cycle"}
	}
	return slices.Sorted(maps.Keys(wrong))
}

// staged is bruteForce as the program stage sees it.
func (m model) staged(t *testing.T, gnat bool) []string {
	t.Helper()
	r, err := pipeline.Run(t.Context(), marktest.Sources(m.archive()), pipeline.Options{Mode: pipeline.Flow, GNATElaboration: gnat})
	if err != nil {
		t.Fatal(err)
	}
	wrong := map[string]bool{}
	for _, result := range r.Results {
		switch {
		case result.Verdict == pb.Verdict_ERROR, result.Verdict == pb.Verdict_UNSUPPORTED:
			t.Fatalf("%v\n%s", result, txtar.Format(m.archive()))
		case result.Rule == rules.ElaborationCycle:
			return []string{"cycle"}
		case result.Stage == pb.Stage_PROGRAM && result.Rule == rules.Uninitialized:
			wrong[result.Related[0].Location.File] = true
		case result.Stage == pb.Stage_PROGRAM && result.Verdict != pb.Verdict_PROVED:
			wrong[result.Location.File] = true
		}
	}
	return slices.Sorted(maps.Keys(wrong))
}

func TestAgreesWithEveryOrder(t *testing.T) {
	kinds := map[string]int{}
	for seed := range uint64(600) {
		m, gnat := generateModel(seed), seed%3 == 0
		want, got := m.bruteForce(gnat), m.staged(t, gnat)
		if !slices.Equal(got, want) {
			t.Fatalf("seed %d, gnat %v: got %v, want %v\n%s", seed, gnat, got, want, txtar.Format(m.archive()))
		}
		kinds[when(len(want) > 0, "wrong")+when(slices.Contains(want, "cycle"), " cycle")]++
	}
	if min(kinds[""], kinds["wrong"], kinds["wrong cycle"]) < 50 {
		t.Errorf("the programs are too much alike: %v", kinds)
	}
}

func TestFindsTheCyclesOfGnatbind(t *testing.T) {
	if _, err := exec.LookPath("gnatmake"); err != nil {
		t.Skip("gnatmake is not installed")
	}
	cycles := 0
	for seed := range uint64(20) {
		m, folder := generateModel(seed), t.TempDir()
		for _, f := range m.archive().Files {
			if err := os.WriteFile(filepath.Join(folder, f.Name), f.Data, 0o644); err != nil {
				t.Fatal(err)
			}
		}
		command := exec.CommandContext(t.Context(), "gnatmake", "-q", "-c", "-b", "-gnatE", "-gnatws", "main.adb")
		command.Dir = folder
		output, err := command.CombinedOutput()
		want := strings.Contains(strings.ToLower(string(output)), "circularity")
		if err != nil && !want {
			t.Fatalf("seed %d: %v\n%s", seed, err, output)
		}
		if got := slices.Contains(m.staged(t, false), "cycle"); got != want {
			t.Errorf("seed %d: cycle = %v, but gnatbind says:\n%s\n%s", seed, got, output, txtar.Format(m.archive()))
		} else if got {
			cycles++
		}
	}
	if cycles == 0 {
		t.Error("no program had a cycle")
	}
}
