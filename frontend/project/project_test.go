package project

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/tools/txtar"
)

func archives(t testing.TB) map[string]*txtar.Archive {
	paths, _ := filepath.Glob("testdata/*.txtar")
	all := map[string]*txtar.Archive{}
	for _, path := range paths {
		var err error
		if all[path], err = txtar.ParseFile(path); err != nil {
			t.Fatal(err)
		}
	}
	return all
}

// loadArchive loads root.gpr in a new working folder.
func loadArchive(t *testing.T, archive *txtar.Archive) (*Project, error) {
	files, err := txtar.FS(archive)
	if t.Chdir(t.TempDir()); err == nil {
		err = os.CopyFS(".", files)
	}
	if err != nil {
		t.Fatal(err)
	}
	return Load("root", Options{
		Variables: map[string]string{"BOARD": "pico"},
		LookupEnv: func(name string) (string, bool) { return "nano", name == "BOARD" || name == "FALLBACK" },
	})
}

func describe(p *Project) string {
	var out strings.Builder
	show := func(condition bool, parts ...any) {
		if condition {
			out.WriteString(" " + strings.TrimSpace(fmt.Sprintln(parts...)))
		}
	}
	for _, s := range p.Sources {
		out.WriteString(s.Path)
		show(s.Library, "library")
		show(s.Configuration != nil, s.Configuration)
		show(s.Symbols != nil, s.Symbols)
		show(s.Prove.HasLevel, s.Prove.Mode, s.Prove.Level)
		show(s.Prove.NoInlining, "no-inlining")
		show(s.Pragmas != "", s.Pragmas)
		out.WriteString("\n")
	}
	for _, path := range p.Mains {
		fmt.Fprintln(&out, "main", path)
	}
	for _, note := range p.Notes {
		fmt.Fprintln(&out, "note", note)
	}
	return out.String()
}

func TestProjects(t *testing.T) {
	for name, archive := range archives(t) {
		t.Run(name, func(t *testing.T) {
			p, err := loadArchive(t, archive)
			if err != nil {
				t.Fatal(err)
			}
			if diff := cmp.Diff(string(archive.Files[len(archive.Files)-1].Data), describe(p)); diff != "" {
				t.Error(diff)
			}
		})
	}
}

func TestErrors(t *testing.T) {
	inside := func(text string) string { return "project Root is\n" + text + "\nend Root;" }
	for _, c := range []struct{ text, want string }{
		{`with "gone"; ` + inside(""), `root.gpr:1:6: cannot find the project "gone"`},
		{`with "root"; ` + inside(""), "imports itself"},
		{"project Root is end Other;", `expected the name "root"`},
		{inside(`A := "a"`), `root.gpr:3:1: expected ";", found "end"`},
		{inside(`A := B;`), `root.gpr:2:6: the variable "b" is not declared`},
		{inside(`A := external ("MODE");`), "-XMODE=VALUE"},
		{inside(`type T is ("a", "b"); V : T := external ("BOARD");`), `v cannot be "pico": its values are a, b`},
		{inside(`A := "a" & ("b");`), "a list cannot be appended to a string"},
		{inside(`A := Other'Name;`), "neither a package nor an imported project"},
		{inside(`for Source_Dirs use "src";`), "is a list"},
		{inside(`for Source_Dirs use ("src");`), `root.gpr:2:5: cannot read the source folder "src"`},
		{inside(`for Source_Dirs use ();`), "has no Ada source"},
		{inside(`for Source_Files use ("b.ads");`), `"b.ads" is in none of the source folders`},
		{inside(`for Main use ("b.adb");`), `the main "b.adb" is not a source`},
		{inside(`package Prove is for Switches use ("--level=9"); end Prove;`), "from 0 to 4"},
		{inside(`package Compiler is for Switches ("Ada") use ("-gnatep=x"); end Compiler;`), "not supported"},
		{inside(`A := "a";` + strings.Repeat(`A := A & A;`, 40)), "larger than the limit"},
		{inside(`A := ` + strings.Repeat("(", 200)), "nested more than"},
	} {
		t.Run(c.want, func(t *testing.T) {
			_, err := loadArchive(t, &txtar.Archive{Files: []txtar.File{{Name: "root.gpr", Data: []byte(c.text)}, {Name: "a.ads"}}})
			if err == nil || !strings.Contains(err.Error(), c.want) {
				t.Errorf("got %v", err)
			}
		})
	}
}

// oneImport is an environment in which every import is the same project.
type oneImport struct{ shared *file }

func (oneImport) external(name string) (string, bool)           { return "pico", name == "BOARD" }
func (e oneImport) with(string, *file, position) (*file, error) { return e.shared, nil }
func (oneImport) limitedWith(string, *file, position)           {}

func FuzzParse(f *testing.F) {
	shared, err := parse("shared.gpr", `project Shared is type Board_Kind is ("pico"); package Compiler is end Compiler; end Shared;`, oneImport{})
	if err != nil {
		f.Fatal(err)
	}
	for _, archive := range archives(f) {
		for _, file := range archive.Files {
			if filepath.Ext(file.Name) == ".gpr" {
				f.Add(string(file.Data))
			}
		}
	}
	f.Fuzz(func(t *testing.T, text string) {
		parsed, err := parse("fuzz.gpr", text, oneImport{shared})
		if err == nil {
			c := collector{root: parsed}
			namingOf(parsed).isUnitName("a-b")
			if _, err = c.projectSwitches(parsed, Prove{}); err == nil {
				err = c.configure(&Source{Path: "main.adb"}, parsed)
			}
		}
		if err != nil && !strings.HasPrefix(err.Error(), "fuzz.gpr:") {
			t.Errorf("this error has no position: %v", err)
		}
	})
}
