// Package buildfiles writes the BUILD files of a workspace from the with
// clauses of its Ada sources.
//
// Each folder gets a spark_library named after it, and a spark_check. Bazel
// allows no cycle among targets, so folders whose units need each other share
// the library of the first, which takes the others' sources from a filegroup.
package buildfiles

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bazelbuild/buildtools/build"

	"sparkcheck/frontend/parser"
	"sparkcheck/frontend/syntax"
	"sparkcheck/stages/pipeline"
)

// WorkspaceFiles mark the root of a workspace.
var WorkspaceFiles = []string{"MODULE.bazel", "WORKSPACE.bazel", "WORKSPACE"}

// excludeDirective, in a BUILD file, names a folder below it that is to be left alone.
const excludeDirective = "# sparkcheck:exclude "

// folder is a Bazel package, or a folder that will be one.
type folder struct {
	path    string // from the root, which is ""
	sources []*parser.File
	build   *build.File
	// configuration is the nearest folder, this one or one above, with a gnat.adc; or nil.
	configuration *folder
	pragmas       *parser.File // its own gnat.adc
}

type scanner struct {
	root    string
	ignored []string
	folders []*folder
}

func scan(root string) ([]*folder, error) {
	ignored, err := os.ReadFile(filepath.Join(root, ".bazelignore"))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	s := &scanner{root: root}
	for line := range strings.Lines(string(ignored)) {
		s.ignored = append(s.ignored, path.Clean(strings.TrimSpace(line)))
	}
	err = s.visit("", nil)
	return s.folders, err
}

func (s *scanner) visit(name string, configuration *folder) error {
	entries, err := os.ReadDir(filepath.Join(s.root, name))
	if err != nil {
		return err
	}
	isWorkspaceFile := func(e fs.DirEntry) bool { return !e.IsDir() && slices.Contains(WorkspaceFiles, e.Name()) }
	if name != "" && (slices.Contains(s.ignored, name) || slices.ContainsFunc(entries, isWorkspaceFile)) {
		return nil
	}
	f := &folder{path: name, configuration: configuration}
	s.folders = append(s.folders, f)
	if err := s.readFiles(f, entries); err != nil {
		return err
	}
	for _, entry := range entries {
		if entry.IsDir() && !strings.HasPrefix(entry.Name(), ".") {
			if err := s.visit(path.Join(name, entry.Name()), f.configuration); err != nil {
				return err
			}
		}
	}
	return nil
}

func (s *scanner) readFiles(f *folder, entries []fs.DirEntry) error {
	buildName := ""
	for _, entry := range entries {
		var err error
		switch name := path.Join(f.path, entry.Name()); {
		case entry.IsDir() || strings.HasPrefix(entry.Name(), "."):
		case entry.Name() == "BUILD" || entry.Name() == "BUILD.bazel":
			buildName = name // Bazel prefers the latter, which sorts last
		case entry.Name() == pipeline.ConfigurationFile:
			f.configuration = f
			f.pragmas, err = s.parse(name)
		case pipeline.IsAda(name):
			var parsed *parser.File
			parsed, err = s.parse(name)
			f.sources = append(f.sources, parsed)
		}
		if err != nil {
			return err
		}
	}
	return s.readBuildFile(f, buildName)
}

// parse refuses a file with a syntax error, since it may hide a with clause.
func (s *scanner) parse(name string) (*parser.File, error) {
	source, err := pipeline.ReadSource(filepath.Join(s.root, name))
	if err != nil {
		return nil, err
	}
	parsed := parser.Parse(name, source.Content)
	if len(parsed.Errors) > 0 {
		first := parsed.Errors[0]
		return nil, fmt.Errorf("%s:%d:%d: %s", name, first.GetLine(), first.GetColumn(), first.GetMessage())
	}
	return parsed, nil
}

func (s *scanner) readBuildFile(f *folder, name string) (err error) {
	var content []byte
	if name == "" {
		name = path.Join(f.path, "BUILD.bazel")
	} else if content, err = os.ReadFile(filepath.Join(s.root, name)); err != nil {
		return err
	}
	for line := range strings.Lines(string(content)) {
		if excluded, ok := strings.CutPrefix(line, excludeDirective); ok {
			s.ignored = append(s.ignored, path.Join(f.path, strings.TrimSpace(excluded)))
		}
	}
	f.build, err = build.ParseBuild(name, content)
	return err
}

// mentionsSparkMode reports whether the file may put some code under SPARK_Mode.
func mentionsSparkMode(file *parser.File) bool {
	found := false
	for _, unit := range file.Units {
		syntax.Inspect(unit, func(n syntax.Node) bool {
			if id, ok := n.(*syntax.Ident); ok && id.Key == "spark_mode" {
				found = true
			}
			return !found
		})
	}
	return found
}
