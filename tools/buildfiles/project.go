package buildfiles

import (
	"fmt"
	"maps"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bazelbuild/buildtools/build"

	"sparkcheck/frontend/project"
	"sparkcheck/stages/pipeline"
)

// projectDirective, in the top BUILD file, is followed by a project file and the values of its variables.
const projectDirective = "# sparkcheck:project "

const optOutTag = "no-sparkcheck"

// Project names the GNAT project that BUILD files follow.
type Project struct {
	Path      string   // from the root of the workspace
	Variables []string // each NAME=VALUE
}

// switches are what a project says of a source, in the terms of a spark_library.
type switches struct {
	configuration []string // paths from the root
	pragmas       string
	symbols       map[string]string
	external      bool
}

func (s *switches) equal(other *switches) bool {
	return fmt.Sprintf("%#v", s) == fmt.Sprintf("%#v", other)
}

// followed is a project that has been read. Its paths are from the root.
type followed struct {
	sources map[string]*switches
	mains   []string
}

// recordedProject returns the project that the top BUILD file is to follow. A given one takes the place of the one that it names.
func recordedProject(top *build.File, given *Project) (*Project, error) {
	var directive *build.Comment
	build.Walk(top, func(e build.Expr, _ []build.Expr) {
		for _, comments := range [][]build.Comment{e.Comment().Before, e.Comment().After} {
			if i := slices.IndexFunc(comments, func(c build.Comment) bool { return strings.HasPrefix(c.Token, projectDirective) }); i >= 0 {
				directive = &comments[i]
			}
		}
	})
	if given == nil {
		if directive == nil {
			return nil, nil
		}
		words := strings.Fields(strings.TrimPrefix(directive.Token, projectDirective))
		return &Project{words[0], words[1:]}, nil
	}
	words := append([]string{filepath.ToSlash(given.Path)}, given.Variables...)
	if len(strings.Fields(strings.Join(words, " "))) != len(words) {
		return nil, fmt.Errorf("a BUILD file cannot record %q: the project and its variables must have no spaces", words)
	}
	if directive == nil {
		block := &build.CommentBlock{Comments: build.Comments{After: make([]build.Comment, 1)}}
		top.Stmt, directive = slices.Insert(top.Stmt, 0, build.Expr(block)), &block.After[0]
	}
	directive.Token = projectDirective + strings.Join(words, " ")
	return given, nil
}

// follow does not look at the environment, so that everybody gets the same files.
func follow(root string, from *Project) (*followed, error) {
	variables, err := pipeline.Assignments(from.Variables)
	if err != nil {
		return nil, err
	}
	p, err := project.Load(filepath.Join(root, from.Path), project.Options{Variables: variables})
	if err != nil {
		return nil, err
	}
	inside := func(paths ...string) (names []string) {
		for _, file := range paths {
			absolute, _ := filepath.Abs(file) // root is absolute, so a failure shows below
			name, failure := filepath.Rel(root, absolute)
			if failure != nil || !filepath.IsLocal(name) {
				err = fmt.Errorf("%s, which the project needs, is outside the workspace", file)
			}
			names = append(names, filepath.ToSlash(name))
		}
		return names
	}
	f := &followed{sources: map[string]*switches{}, mains: inside(p.Mains...)}
	for _, s := range p.Sources {
		if !pipeline.IsAda(s.Path) {
			return nil, fmt.Errorf("the rules take only *.ads, *.adb and *.ada, but the project has %s", s.Path)
		}
		f.sources[inside(s.Path)[0]] = &switches{inside(s.Configuration...), s.Pragmas, s.Symbols, s.Library}
	}
	return f, err
}

// adopt tells a folder the switches of one of its sources.
func (f *folder) adopt(name string, s *switches) error {
	if f.switches != nil && !f.switches.equal(s) {
		return fmt.Errorf("%s and %s are in one folder, so they must have the same switches in the project", f.sources[0].Name, name)
	}
	f.switches = s
	return nil
}

// finishProject reads the files of pragmas, and makes sure that no source was left out.
func (s *scanner) finishProject() error {
	byPath, left := map[string]*folder{}, maps.Clone(s.project.sources)
	for _, f := range s.folders {
		byPath[path.Clean(f.path)] = f
		for _, file := range f.sources {
			delete(left, file.Name)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(left)) {
		if !left[name].external {
			return fmt.Errorf("%s is a source of the project, but its folder is left out of the workspace", name)
		}
	}
	for _, f := range s.folders {
		if f.switches == nil {
			continue
		}
		for _, name := range f.switches.configuration {
			parsed, err := s.parse(name, nil)
			if err != nil {
				return err
			}
			holder := byPath[path.Dir(name)]
			if holder == nil {
				return fmt.Errorf("%s holds pragmas of the project, but its folder is left out of the workspace", name)
			}
			f.configuration = append(f.configuration, pragmaFile{holder, parsed})
		}
	}
	return nil
}

func (s *switches) writeTo(rule *build.Rule) {
	if s == nil {
		return
	}
	symbols := &build.DictExpr{}
	for _, name := range slices.Sorted(maps.Keys(s.symbols)) {
		symbols.List = append(symbols.List, &build.KeyValueExpr{Key: &build.StringExpr{Value: name}, Value: &build.StringExpr{Value: s.symbols[name]}})
	}
	setOrRemove(rule, "symbols", symbols, len(s.symbols) > 0)
	setOrRemove(rule, "pragmas", &build.StringExpr{Value: s.pragmas}, s.pragmas != "")
	if s.external {
		setStrings(rule, "tags", append(rule.AttrStrings("tags"), optOutTag))
	}
}
