package pipeline

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"

	"sparkcheck/frontend/preprocess"
	"sparkcheck/stages/report"
)

type mapCache struct{ entries sync.Map }

func (c *mapCache) Put(key string, value []byte) { c.entries.Store(key, value) }

func (c *mapCache) Get(key string) ([]byte, bool) {
	value, ok := c.entries.Load(key)
	stored, _ := value.([]byte)
	return stored, ok
}

// layers is a program of three units, each of which uses the one before.
type layers map[string]*Source

func newLayers() layers {
	l := layers{}
	for name, text := range map[string]string{
		"gnat.adc": "pragma SPARK_Mode (On);",
		"base.ads": `package Base is
   Counter : Integer := 0;
   subtype Small is Integer range 0 .. 1000;
   procedure Clear (X : out Small) with Post => X < 10;
end Base;`,
		"base.adb": `package body Base is
   procedure Clear (X : out Small) is begin X := 0; end Clear;
end Base;`,
		"middle.ada": `package Middle is procedure Fetch (X : out Integer) with Post => X < 20; end Middle;
with Base;
package body Middle is
   procedure Fetch (X : out Integer) is begin Base.Clear (X); X := X * 2; end Fetch;
end Middle;`,
		"top.adb": `with Middle;
procedure Top (X : out Integer) with Global => null is begin Middle.Fetch (X); end Top;`,
	} {
		l[name] = &Source{Name: name, Content: []byte(text)}
	}
	return l
}

func (l layers) sources() []*Source {
	all := []*Source{l["base.ads"], l["base.adb"], l["middle.ada"], l["top.adb"]}
	for _, s := range all {
		s.Configuration = []*Source{l["gnat.adc"]}
	}
	return all
}

func (l layers) edit(name, old, replacement string) {
	l[name].Content = []byte(strings.Replace(string(l[name].Content), old, replacement, 1))
}

func reused(m *Monitor) string {
	var counts []string
	for _, stage := range []string{"parse", "sema", "effects", "flow", "proof"} {
		if a := m.stages.byName[stage]; a != nil && a.count > 0 {
			counts = append(counts, fmt.Sprint(stage, " ", a.count))
		}
	}
	return strings.Join(counts, ", ")
}

func TestRerunGivesWhatAColdRunDoes(t *testing.T) {
	for name, c := range map[string]struct {
		change func(layers, *Options)
		reused string
	}{
		"nothing":     {func(layers, *Options) {}, "parse 5, sema 3, effects 1, flow 3, proof 3"},
		"a comment":   {func(l layers, _ *Options) { l.edit("base.ads", "\n", "\n-- More.\n") }, "parse 4, sema 3, effects 1, flow 3, proof 3"},
		"a body":      {func(l layers, _ *Options) { l.edit("base.adb", "X := 0", "X := 10") }, "parse 4, sema 2, effects 1, flow 2, proof 2"},
		"its effects": {func(l layers, _ *Options) { l.edit("base.adb", "X := 0;", "X := 0; Counter := 1;") }, "parse 4, sema 2"},
		"a contract":  {func(l layers, _ *Options) { l.edit("base.ads", "X < 10", "X < 11") }, "parse 4, sema 1, effects 1, flow 1, proof 1"},
		"the pragmas": {func(l layers, _ *Options) { l.edit("gnat.adc", "On", "Off") }, "parse 4"},
		"the level":   {func(_ layers, o *Options) { o.Level = 1 }, "parse 5, sema 3, effects 1, flow 3"},
		"the mode":    {func(_ layers, o *Options) { o.Mode = Prove }, "parse 5, sema 3, effects 1, flow 3, proof 3"},
		"a library":   {func(l layers, _ *Options) { l["top.adb"].Library = true }, "parse 5, sema 2, flow 2, proof 2"},
		"a symbol":    {func(l layers, _ *Options) { l["top.adb"].Symbols = preprocess.Symbols{} }, "parse 4, sema 3, effects 1, flow 3, proof 3"},
	} {
		t.Run(name, func(t *testing.T) {
			l, options := newLayers(), Options{Results: &mapCache{}}
			render(t, l.sources(), options, report.Text)
			c.change(l, &options)
			options.Monitor = &Monitor{}
			warm := render(t, l.sources(), options, report.Text)
			if got := reused(options.Monitor); got != c.reused {
				t.Errorf("reused %q, want %q", got, c.reused)
			}
			options.Results = nil
			if diff := cmp.Diff(render(t, l.sources(), options, report.Text), warm); diff != "" {
				t.Error(diff)
			}
		})
	}
}

func TestLargeProgramGivesTheSameReport(t *testing.T) {
	l := newLayers()
	want := render(t, l.sources(), Options{}, report.Text)
	l.edit("base.adb", "end Base;", "end Base;\n"+strings.Repeat("-- Padding.\n", LargeProgram/10))
	if diff := cmp.Diff(want, render(t, l.sources(), Options{Results: &mapCache{}}, report.Text)); diff != "" {
		t.Error(diff)
	}
}

// The two functions need a solver, and are not alike.
func TestEditAsksSolversOnlyAboutItsSubprogram(t *testing.T) {
	l := newLayers()
	l.edit("base.ads", "end Base", `function Gap (A, B : Small) return Integer with Post => (Gap'Result mod 2 = 0) = (A mod 2 = B mod 2);
function Larger (A, B : Small) return Small with Post => Larger'Result * 3 >= A + B + Integer'Max (A, B);
end Base`)
	l.edit("base.adb", "end Base", `function Gap (A, B : Small) return Integer is begin return A - B; end Gap;
function Larger (A, B : Small) return Small is begin return (if A > B then A else B); end Larger;
end Base`)
	options := Options{Answers: &mapCache{}, Results: &mapCache{}}
	asked := func() (gap, others int) {
		options.Monitor = &Monitor{}
		render(t, l.sources(), options, report.Text)
		for _, a := range options.Monitor.subjects.accounts {
			if a.name == "Base.Gap" {
				gap += a.count
			} else {
				others += a.count
			}
		}
		return gap, others
	}
	if gap, others := asked(); gap == 0 || others == 0 {
		t.Fatalf("the first run asks %d and %d queries", gap, others)
	}
	l.edit("base.adb", "A - B", "A + 3 * B")
	if gap, others := asked(); gap == 0 || others != 0 {
		t.Errorf("after the edit, %d queries are about Gap and %d about others", gap, others)
	}
}

// Each edit is far from the unit whose verdict it changes.
func TestEditReachesAllThatCanSeeIt(t *testing.T) {
	files := map[string]string{
		"gnat.adc":   "pragma SPARK_Mode (On);",
		"limits.ads": "package Limits is Most : constant := 10; end Limits;",
		"kinds.ads":  "with Limits; limited with Ring; package Kinds is subtype Small is Integer range 0 .. Limits.Most; end Kinds;",
		"ring.ads":   "with Kinds; package Ring is subtype Slot is Kinds.Small; end Ring;",
		"ring-a.ads": "package Ring.A is function Fit (X : Slot) return Slot is (5); end Ring.A;",
		"once.ads":   "generic procedure Once (X : out Positive);",
		"once.adb":   "procedure Once (X : out Positive) is procedure Set is separate; begin Set; end Once;",
		"set.adb":    "separate (Once) procedure Set is N : Integer := 1; begin X := N; end Set;",
		"alone.adb":  "procedure Alone (X : Integer) with Pre => X > 0 is begin null; end Alone;",
		"user.adb":   "with Once, Alone; procedure User is procedure Get is new Once; X : Positive; begin Get (X); Alone (X); end User;",
	}
	sources := func(name, old, replacement string) (all []*Source) {
		text := func(file string) []byte {
			if file == name {
				return []byte(strings.Replace(files[file], old, replacement, 1))
			}
			return []byte(files[file])
		}
		for _, file := range slices.Sorted(maps.Keys(files)) {
			if IsAda(file) {
				all = append(all, &Source{Name: file, Content: text(file), Configuration: []*Source{{Name: "gnat.adc", Content: text("gnat.adc")}}})
			}
		}
		return all
	}
	options := Options{Results: &mapCache{}, Answers: &mapCache{}}
	before := render(t, sources("", "", ""), options, report.Text)
	for _, edit := range [][3]string{
		{"limits.ads", "10", "4"}, {"limits.ads", ";", ""}, {"limits.ads", "package Limits is", "package Limit is"},
		{"set.adb", ":= 1", ":= 0"}, {"alone.adb", "> 0", "> 1"}, {"gnat.adc", "On", "Off"},
	} {
		warm := render(t, sources(edit[0], edit[1], edit[2]), options, report.Text)
		cold := render(t, sources(edit[0], edit[1], edit[2]), Options{Answers: options.Answers}, report.Text)
		if diff := cmp.Diff(cold, warm); diff != "" || cold == before {
			t.Errorf("%q changes the report: %t; with the cache:\n%s", edit, cold != before, diff)
		}
	}
}

// manyBodies is a unit with enough checks for its proofs to be kept. Each body has temporaries and an anonymous subtype.
func manyBodies(edits ...string) []*Source {
	spec, body := "", "function Half (X : Natural) return Natural is begin return X / 2; end Half;\n"
	for i := range 30 {
		spec += fmt.Sprintf("procedure P%d (X : in out Small) with Post => X <= 100;\n", i)
		body += fmt.Sprintf("procedure P%d (X : in out Small) is begin for I in 1 .. 2 loop X := X / I; end loop; X := X + 1 - 1; X := Half (X) + Limit; end P%[1]d;\n", i)
	}
	text := "package Many with SPARK_Mode is subtype Small is Integer range 0 .. 100; Limit : constant := 50;\n" + spec +
		"end Many;\npackage body Many with SPARK_Mode is\n" + body + "end Many;\n"
	return []*Source{{Name: "many.ada", Content: []byte(strings.NewReplacer(edits...).Replace(text))}}
}

func TestEditProvesAgainOnlyWhatItCanAffect(t *testing.T) {
	const seventh = "P7 (X : in out Small) is begin"
	for name, c := range map[string]struct {
		edit   []string
		proved int
		fails  bool
	}{
		"a body":           {[]string{seventh, seventh + " case X + 0 is when 0 => X := 1; when others => null; end case;"}, 1, false},
		"a fault in it":    {[]string{seventh, seventh + " X := X + 1;"}, 1, true},
		"an inlined body":  {[]string{"X / 2", "X + 9"}, 31, true},
		"a subtype":        {[]string{"0 .. 100", "0 .. 60"}, 31, true},
		"another contract": {[]string{"P9 (X : in out Small) with Post => X <= 100", "P9 (X : in out Small) with Post => X <= 70"}, 31, true},
	} {
		t.Run(name, func(t *testing.T) {
			options := Options{Answers: &mapCache{}, Proofs: &mapCache{}}
			render(t, manyBodies(), options, report.Text)
			options.Monitor = &Monitor{}
			warm := render(t, manyBodies(c.edit...), options, report.Text)
			if got := len(options.Monitor.subjects.accounts); got != c.proved || strings.Contains(warm, "fail") != c.fails {
				t.Errorf("%d subjects were proved, want %d, with the report:\n%s", got, c.proved, warm)
			}
			if diff := cmp.Diff(render(t, manyBodies(c.edit...), Options{Answers: options.Answers}, report.Text), warm); diff != "" {
				t.Error(diff)
			}
		})
	}
}
