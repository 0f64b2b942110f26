package layout_test

import (
	"fmt"
	"math/big"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/layout"
	"sparkcheck/frontend/parser"
	"sparkcheck/frontend/resolve"
	"sparkcheck/frontend/syntax"
)

// answer is the value of an attribute, such as "Pair'Size".
type answer struct {
	attribute string
	value     *big.Int
}

func answers(t *testing.T) (text []byte, known []answer) {
	text, err := os.ReadFile("testdata/shapes.ads")
	if err != nil {
		t.Fatal(err)
	}
	units := map[string]*syntax.CompilationUnit{"shapes%s": parser.Parse("shapes.ads", text).Units[0]}
	u := resolve.NewLibrary(func(key string) *syntax.CompilationUnit { return units[key] }, nil).Check("shapes")
	if len(u.Diagnostics) > 0 {
		t.Fatal(u.Diagnostics)
	}
	for _, e := range u.Entity.Decls {
		if e.Kind != entity.TypeName {
			continue
		}
		for _, a := range []answer{
			{"Size", layout.Size(u.Info, e.Type)},
			{"Object_Size", layout.ObjectSize(u.Info, e.Type)},
			{"Alignment", layout.Alignment(u.Info, e.Type)},
			{"Component_Size", layout.ComponentSize(u.Info, e.Type)},
		} {
			if a.value != nil {
				known = append(known, answer{e.Name + "'" + a.attribute, a.value})
			}
		}
		if small := e.Type.Small(); small != nil && small.IsInt() {
			for _, t := range []struct {
				name string
				*entity.Type
			}{{e.Name, e.Type}, {e.Name + "'Base", e.Type.Base()}} {
				known = append(known, answer{"Integer (" + t.name + "'First)", t.Bounds().LowValue.Rat().Num()},
					answer{"Integer (" + t.name + "'Last)", t.Bounds().HighValue.Rat().Num()})
			}
		}
	}
	return text, known
}

func TestCommonLayoutsAreKnown(t *testing.T) {
	got := map[string]int64{}
	_, known := answers(t)
	for _, a := range known {
		got[a.attribute] = a.value.Int64()
	}
	for attribute, want := range map[string]int64{
		"Count'Size": 31, "Octet'Object_Size": 16, "Few'Size": 2, "Same'Size": 12, "Coded'Size": 9, "Fat'Size": 128,
		"Matrix'Size": 192, "Bits'Component_Size": 1, "Word_Bits'Object_Size": 32,
		"Tail'Size": 40, "Tail'Object_Size": 64, "Tail'Alignment": 4, "Register'Size": 16,
	} {
		if got[attribute] != want {
			t.Errorf("%s is %d, want %d", attribute, got[attribute], want)
		}
	}
}

func TestGNATAgrees(t *testing.T) {
	if _, err := exec.LookPath("gnatmake"); err != nil {
		t.Skip("GNAT is not installed")
	}
	text, known := answers(t)
	var main strings.Builder
	main.WriteString("with Ada.Text_IO, Shapes; use Shapes; procedure Main is begin\n")
	for _, a := range known {
		fmt.Fprintf(&main, `if %[1]s /= %[2]d then Ada.Text_IO.Put_Line ("%[1]s is not %[2]d but" & Integer'Image (%[1]s)); end if;`+"\n", a.attribute, a.value)
	}
	main.WriteString("end;")
	folder := t.TempDir()
	for name, content := range map[string][]byte{"shapes.ads": text, "main.adb": []byte(main.String())} {
		if err := os.WriteFile(filepath.Join(folder, name), content, 0o644); err != nil {
			t.Fatal(err)
		}
	}
	for _, command := range []*exec.Cmd{exec.Command("gnatmake", "-q", "-gnatws", "main"), exec.Command("./main")} {
		command.Dir = folder
		if output, err := command.CombinedOutput(); err != nil || len(output) > 0 {
			t.Fatalf("%v\n%s", err, output)
		}
	}
}
