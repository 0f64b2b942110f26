package tools

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// layers lists the top folders. Each may import those before it.
var layers = []string{"proto", "frontend", "stages", "tools"}

// treeReaders are the stages that may see the front end: two that read its
// trees, and the drivers that hand the trees to them.
var treeReaders = []string{"legality", "lower", "bundle", "sema", "pipeline"}

// textReaders are the stages that need only source text: one turns places into
// lines, and the other mutates tokens.
var textReaders = map[string][]string{
	"report":       {"frontend/predefined", "frontend/source", "frontend/syntax"},
	"differential": {"frontend/scanner"},
}

// allocator knows nothing of Ada, so any stage may use it.
const allocator = "frontend/slab"

func mayImport(from, to string) bool {
	fromLayer, rest, _ := strings.Cut(from, "/")
	toLayer, _, _ := strings.Cut(to, "/")
	if fromLayer != "stages" || toLayer != "frontend" || to == allocator {
		return slices.Index(layers, toLayer) <= slices.Index(layers, fromLayer)
	}
	stage, _, _ := strings.Cut(rest, "/")
	return slices.Contains(treeReaders, stage) || slices.Contains(textReaders[stage], to)
}

func TestMayImport(t *testing.T) {
	for _, c := range []struct {
		from, to string
		want     bool
	}{
		{"tools/action", "frontend/syntax", true},
		{"stages/lower", "frontend/entity", true},
		{"stages/proof/solver", "frontend/syntax", false},
		{"stages/report", "frontend/entity", false},
		{"frontend/resolve", "stages/rules", false},
		{"stages/pipeline", "tools/action", false},
	} {
		if got := mayImport(c.from, c.to); got != c.want {
			t.Errorf("mayImport(%q, %q) = %v", c.from, c.to, got)
		}
	}
}

func TestImportsPointOneWay(t *testing.T) {
	root := os.DirFS("..")
	for _, layer := range layers {
		err := fs.WalkDir(root, layer, func(name string, _ fs.DirEntry, err error) error {
			if err != nil || path.Ext(name) != ".go" || strings.HasSuffix(name, "_test.go") {
				return err
			}
			file, err := parser.ParseFile(token.NewFileSet(), "../"+name, nil, parser.ImportsOnly)
			if err != nil {
				return err
			}
			for _, spec := range file.Imports {
				imported, _ := strconv.Unquote(spec.Path.Value)
				if to, own := strings.CutPrefix(imported, "sparkcheck/"); own && !mayImport(path.Dir(name), to) {
					t.Errorf("%s must not import %s", name, to)
				}
			}
			return nil
		})
		if err != nil {
			t.Fatal(err)
		}
	}
}
