package parser

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"
	"google.golang.org/protobuf/proto"

	"sparkcheck/frontend/source"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
)

func tour(t testing.TB) string {
	content, err := os.ReadFile("testdata/tour.ada")
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

func mustParse(t testing.TB, text string) *File {
	t.Helper()
	f := ParseText("dir/Gnat.adc", text)
	if len(f.Errors) > 0 {
		t.Fatalf("unexpected errors: %v", f.Errors)
	}
	return f
}

func initialValue(t *testing.T, text string) (*File, syntax.Expr) {
	t.Helper()
	f := mustParse(t, "package P is X : T :=\n"+text+"; end;")
	return f, f.Units[0].Item.(*syntax.PackageDecl).Visible[0].(*syntax.ObjectDecl).Init
}

func TestUnitsOfOneFile(t *testing.T) {
	var got []string
	for _, u := range mustParse(t, tour(t)).Units {
		got = append(got, fmt.Sprint(u.Tree.Unit, " ", len(u.Context), " ", len(u.Pragmas)))
	}
	if want := []string{"tour.types%s 4 1", "tour.types%b 1 0", "tour.types.sort%b 0 0"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestFileOfPragmas(t *testing.T) {
	u := mustParse(t, "pragma SPARK_Mode;\npragma Profile (Ravenscar);").Units[0]
	if u.Tree.Unit != "gnat.adc%c" || u.Item != nil || len(u.Context) != 2 {
		t.Errorf("got %+v in %s", u, u.Tree.Unit)
	}
}

// grouped shows the operands of each operator in braces.
func grouped(e syntax.Expr) string {
	switch e := e.(type) {
	case *syntax.Binary:
		return fmt.Sprintf("{%s %s %s}", grouped(e.X), e.Op, grouped(e.Y))
	case *syntax.Unary:
		return fmt.Sprintf("{%s %s}", e.Op, grouped(e.X))
	}
	return syntax.Text(e)
}

func TestPrecedence(t *testing.T) {
	for text, want := range map[string]string{
		"-A * B + C":                "{{- {A * B}} + C}",
		"-A mod B":                  "{- {A mod B}}",
		"-2 ** 3":                   "{- {2 ** 3}}",
		"A - B - C & D":             "{{{A - B} - C} & D}",
		"abs A / B / C":             "{{{abs A} / B} / C}",
		"not A = B and then C":      "{{{not A} = B} and then C}",
		"A or else B in 1 .. 2 | 3": "{A or else B in 1 .. 2 | 3}",
	} {
		if _, e := initialValue(t, text); grouped(e) != want {
			t.Errorf("%s: got %s, want %s", text, grouped(e), want)
		}
	}
}

func TestExpressionsPrintAsWritten(t *testing.T) {
	for _, text := range []string{
		`P.all.F (1, X => "a""b")'Old`,
		`T'(1 | 2 .. 3 => 'c', others => <>)`,
		`(A with null record)`,
		`(A with delta B => -@)`,
		`[for I in reverse T range 1 .. 2 when I > 0 use I => not B]`,
		`(if A then 1 elsif B then 2 else raise E with "m")`,
		`(case A is when 1 => null, when others => new T (3))`,
		`(for all E : T of A => E not in B | C)`,
		`(declare A : constant T := 1; B renames A; begin B)`,
		`"+" (1, 2)`,
	} {
		if _, e := initialValue(t, text); syntax.Text(e) != text {
			t.Errorf("got %s, want %s", syntax.Text(e), text)
		}
	}
}

func TestSpanPointsAtOperator(t *testing.T) {
	f, e := initialValue(t, "\"é\" &\n  F (1)")
	want := syntax.Span{
		Start: syntax.Position{Line: 2, Column: 1},
		End:   syntax.Position{Line: 3, Column: 8},
		Focus: syntax.Position{Line: 2, Column: 5},
	}
	if got := f.Span(e); got != want {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestErrors(t *testing.T) {
	archive, err := txtar.ParseFile("testdata/errors.txtar")
	if err != nil {
		t.Fatal(err)
	}
	for _, file := range archive.Files {
		f := Parse(file.Name, file.Data)
		got := map[int][]string{}
		for _, e := range f.Errors {
			got[int(e.Line)] = append(got[int(e.Line)], e.Message)
		}
		for i, line := range source.Lines(string(file.Data)) {
			_, want, marked := strings.Cut(line, " -- ")
			if messages := got[i+1]; marked != (len(messages) == 1) || len(messages) > 1 || marked && !strings.Contains(messages[0], want) {
				t.Errorf("%s:%d: got %q, want %q", file.Name, i+1, messages, want)
			}
		}
		checkInvariants(t, f)
	}
}

func TestLimits(t *testing.T) {
	const n = 2 * syntax.MaxDepth
	for name, text := range map[string]string{
		"parentheses": "package P is X : T := " + strings.Repeat("(", n),
		"sum":         "package P is X : T := 1" + strings.Repeat("+1", n) + "; end;",
		"name":        "package P is X : T := A" + strings.Repeat(".A", n) + "; end;",
		"blocks":      "procedure P is " + strings.Repeat("begin ", n),
		"packages":    strings.Repeat("package P is ", n),
		"access":      "package P is X : " + strings.Repeat("access function return ", n),
	} {
		if errors := ParseText(name, text).Errors; len(errors) != 1 || !strings.Contains(errors[0].Message, " deep") {
			t.Errorf("%s: got %v, want one error about depth", name, errors)
		}
	}
	if errors := Parse("big", make([]byte, source.MaxSize+1)).Errors; len(errors) != 1 || !strings.Contains(errors[0].Message, "32 MiB") {
		t.Errorf("got %v, want one error about size", errors)
	}
}

// checkInvariants checks what must hold of any file, with or without errors.
func checkInvariants(t *testing.T, f *File) {
	t.Helper()
	stored, spans := f.Syntax(), f.SourceMap()
	decoded, err := syntax.DecodeAll(stored)
	if err != nil {
		t.Fatal(err)
	}
	keys := map[string]bool{}
	for i, u := range f.Units {
		if u.Damaged != (len(f.Errors) > 0) {
			t.Errorf("Damaged is %v with errors %v", u.Damaged, f.Errors)
		}
		if !proto.Equal(syntax.Encode(decoded[i]), stored.Units[i]) || !slices.Equal(decoded[i].Tree.Places, u.Tree.Places) {
			t.Errorf("%s changes when it is stored", u.Tree.Unit)
		}
		duplicate := keys[u.Tree.Unit]
		keys[u.Tree.Unit] = true
		syntax.Inspect(u, func(n syntax.Node) bool {
			if got, ok := syntax.Locate(spans, syntax.PlaceOf(n)); !duplicate && (!ok || got != f.Span(n)) {
				t.Fatalf("%v is located at %v, not %v", syntax.PlaceOf(n), got, f.Span(n))
			}
			return true
		})
	}
}

func TestDroppingAnyWordKeepsTheTreeWhole(t *testing.T) {
	_, text, _ := strings.Cut(tour(t), "\n")
	words := strings.Fields(text)
	for i := range words {
		checkInvariants(t, ParseText("tour", strings.Join(slices.Concat(words[:i], words[i+1:]), " ")))
	}
}

func FuzzParse(f *testing.F) {
	for paragraph := range strings.SplitSeq(tour(f), "\n\n") {
		f.Add([]byte(paragraph))
		f.Add([]byte("package body P is " + paragraph + " end;"))
	}
	f.Fuzz(func(t *testing.T, content []byte) { checkInvariants(t, Parse("fuzz.adb", content)) })
}

// runTimeLibrary returns the sources of the installed GNAT's run-time library, by path.
func runTimeLibrary(t testing.TB) map[string][]byte {
	folder, _ := exec.Command("gcc", "-print-file-name=adainclude").Output()
	paths, _ := filepath.Glob(filepath.Join(strings.TrimSpace(string(folder)), "*.ad[sb]"))
	if len(paths) == 0 {
		t.Skip("GNAT is not installed")
	}
	files := map[string][]byte{}
	for _, path := range paths {
		var err error
		if files[path], err = os.ReadFile(path); err != nil {
			t.Fatal(err)
		}
	}
	return files
}

func TestRunTimeLibrary(t *testing.T) {
	for path, content := range runTimeLibrary(t) {
		if f := Parse(path, content); len(f.Errors) > 0 {
			t.Errorf("%s: %v", path, f.Errors[0])
		}
	}
}

func BenchmarkRunTimeLibrary(b *testing.B) {
	var size int64
	var parsed []*File
	files := runTimeLibrary(b)
	for path, content := range files {
		size += int64(len(content))
		parsed = append(parsed, Parse(path, content))
	}
	var stored []*pb.Syntax
	for _, f := range parsed {
		stored = append(stored, f.Syntax())
	}
	for _, step := range []struct {
		name string
		run  func(i int)
	}{
		{"parse", func(i int) { Parse(parsed[i].Name, files[parsed[i].Name]) }},
		{"encode", func(i int) { parsed[i].Syntax() }},
		{"map", func(i int) { parsed[i].SourceMap() }},
		{"decode", func(i int) { _, _ = syntax.DecodeAll(stored[i]) }},
	} {
		b.Run(step.name, func(b *testing.B) {
			b.SetBytes(size)
			for b.Loop() {
				for i := range parsed {
					step.run(i)
				}
			}
		})
	}
}
