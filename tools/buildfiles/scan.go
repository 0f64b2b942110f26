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
	path         string // from the root, which is ""
	parent       *folder
	sources      []*parser.File
	hasBuildFile bool
	build        *build.File
	original     []byte // the BUILD file as it was, formatted
	// configuration is the nearest gnat.adc, or the files that the project names.
	configuration []pragmaFile

	// Only a project sets the rest.

	switches *switches
	mains    []string // the files of the project's mains, if it has any
	unused   []string // the Ada files that are not its sources
}

type pragmaFile struct {
	holder *folder
	*parser.File
}

type scanner struct {
	root    string
	given   *Project
	project *followed
	ignored []string
	folders []*folder
}

func scan(root string, given *Project) ([]*folder, error) {
	root, err := filepath.Abs(root)
	if err != nil {
		return nil, err
	}
	ignored, err := os.ReadFile(filepath.Join(root, ".bazelignore"))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	s := &scanner{root: root, given: given}
	for line := range strings.Lines(string(ignored)) {
		s.ignored = append(s.ignored, path.Clean(strings.TrimSpace(line)))
	}
	if err = s.visit("", nil); err == nil && s.project != nil {
		err = s.finishProject()
	}
	if err != nil {
		return nil, err
	}
	return absorb(s.folders)
}

func (s *scanner) visit(name string, parent *folder) error {
	entries, err := os.ReadDir(filepath.Join(s.root, name))
	if err != nil {
		return err
	}
	var files, subfolders []string
	for _, entry := range entries {
		switch {
		case strings.HasPrefix(entry.Name(), "."):
		case entry.IsDir():
			subfolders = append(subfolders, entry.Name())
		default:
			files = append(files, entry.Name())
		}
	}
	isWorkspaceFile := func(file string) bool { return slices.Contains(WorkspaceFiles, file) }
	if name != "" && (slices.Contains(s.ignored, name) || slices.ContainsFunc(files, isWorkspaceFile)) {
		return nil
	}
	f := &folder{path: name, parent: parent}
	if parent != nil {
		f.configuration = parent.configuration
	}
	s.folders = append(s.folders, f)
	err = s.readBuildFile(f, files)
	for i := 0; err == nil && i < len(files); i++ {
		err = s.readFile(f, path.Join(name, files[i]))
	}
	for i := 0; err == nil && i < len(subfolders); i++ {
		err = s.visit(path.Join(name, subfolders[i]), f)
	}
	return err
}

func (s *scanner) readFile(f *folder, name string) error {
	if s.project == nil && path.Base(name) == pipeline.ConfigurationFile {
		parsed, err := s.parse(name, nil)
		f.configuration = []pragmaFile{{f, parsed}}
		return err
	}
	if !pipeline.IsAda(name) {
		return nil
	}
	var symbols map[string]string
	if s.project != nil {
		own := s.project.sources[name]
		if own == nil {
			f.unused = append(f.unused, name)
			return nil
		}
		if err := f.adopt(name, own); err != nil {
			return err
		}
		symbols, f.mains = own.symbols, s.project.mains
	}
	parsed, err := s.parse(name, symbols)
	f.sources = append(f.sources, parsed)
	return err
}

// parse refuses a file with a syntax error, since it may hide a with clause.
func (s *scanner) parse(name string, symbols map[string]string) (*parser.File, error) {
	source, err := pipeline.ReadSource(filepath.Join(s.root, name))
	if err != nil {
		return nil, err
	}
	source.Name, source.Symbols = name, symbols
	parsed := source.Parse()
	if len(parsed.Errors) > 0 {
		first := parsed.Errors[0]
		return nil, fmt.Errorf("%s:%d:%d: %s", name, first.GetLine(), first.GetColumn(), first.GetMessage())
	}
	return parsed, nil
}

func (s *scanner) readBuildFile(f *folder, files []string) (err error) {
	name := "BUILD.bazel" // which Bazel prefers
	if !slices.Contains(files, name) && slices.Contains(files, "BUILD") {
		name = "BUILD"
	}
	var content []byte
	if f.hasBuildFile = slices.Contains(files, name); f.hasBuildFile {
		if content, err = os.ReadFile(filepath.Join(s.root, f.path, name)); err != nil {
			return err
		}
	}
	for line := range strings.Lines(string(content)) {
		if excluded, ok := strings.CutPrefix(line, excludeDirective); ok {
			s.ignored = append(s.ignored, path.Join(f.path, strings.TrimSpace(excluded)))
		}
	}
	if f.build, err = build.ParseBuild(path.Join(f.path, name), content); err != nil {
		return err
	}
	if f.original = build.Format(f.build); f.path != "" {
		return nil
	}
	from, err := recordedProject(f.build, s.given)
	if from != nil {
		s.project, err = follow(s.root, from)
	}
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
