package buildfiles

import (
	"bytes"
	"path"
	"slices"
	"strings"

	"github.com/bazelbuild/buildtools/build"

	"sparkcheck/stages/pipeline"
)

const (
	libraryKind = "spark_library"
	checkKind   = "spark_check"
	checkName   = "spark_check"
	sourcesName = "spark_sources"
	public      = "//visibility:public"
)

// Change is the new content of a file.
type Change struct {
	Path    string // from the root of the workspace, with slashes
	Content []byte
}

// Plan returns the BUILD files of the workspace at root that are missing or out of
// date. They follow the given project, or else the one that they have followed so far, if any.
func Plan(root string, from *Project) ([]Change, error) {
	folders, err := scan(root, from)
	if err != nil {
		return nil, err
	}
	var libraries []*library
	byFolder := map[*folder][]*library{}
	for _, f := range folders {
		byFolder[f] = librariesOf(f)
		libraries = append(libraries, byFolder[f]...)
	}
	if err := link(libraries); err != nil {
		return nil, err
	}
	groupCycles(libraries)
	for _, l := range libraries {
		if err := checkGroup(l.group); err != nil {
			return nil, err
		}
	}
	for _, f := range folders {
		f.update(byFolder[f])
	}
	for _, f := range folders {
		f.gatherChecks(folders)
	}
	var changes []Change
	for _, f := range folders {
		// A file that differs only in layout is left as its author has it.
		if content := build.Format(f.build); !bytes.Equal(content, f.original) {
			changes = append(changes, Change{f.build.Path, content})
		}
	}
	return changes, nil
}

func (f *folder) update(libraries []*library) {
	if len(libraries) == 0 && f.rule(libraryKind, libraryName(f)) == nil && f.rule("filegroup", sourcesName) == nil {
		return
	}
	var own *library
	for _, l := range libraries {
		switch {
		case l.isForeign():
			// It may need more than its with clauses show, such as C code.
			setStrings(l.rule, "deps", append(l.rule.AttrStrings("deps"), l.deps()...))
		case l.manual:
			setStrings(l.rule, "deps", l.deps())
		default:
			own = l
		}
	}
	switch {
	case own == nil:
		f.remove(libraryKind, libraryName(f))
		f.remove("filegroup", sourcesName)
	case own.group[0] == own:
		f.remove("filegroup", sourcesName)
		own.writeLibrary()
	default:
		f.remove(libraryKind, own.name)
		setValue(f.ensure("filegroup", sourcesName, true), "srcs", own.glob())
	}
	f.writeCheck(libraries)
	f.updateLoad()
}

func (l *library) writeLibrary() {
	rule := l.folder.ensure(libraryKind, l.name, true)
	srcs := l.glob()
	others := &build.ListExpr{List: addedSources(rule.Attr("srcs"))}
	for _, member := range l.group[1:] {
		others.List = append(others.List, &build.StringExpr{Value: "//" + member.folder.path + ":" + sourcesName})
	}
	if len(others.List) > 0 {
		srcs = &build.BinaryExpr{X: srcs, Op: "+", Y: others}
	}
	setValue(rule, "srcs", srcs)
	setStrings(rule, "deps", l.deps())
	setStrings(rule, "configuration", l.folder.configurationLabels(rule))
	l.folder.switches.writeTo(rule)
}

// configurationLabels returns the files of pragmas that apply, and those that the user has added, but for a gnat.adc.
func (f *folder) configurationLabels(rule *build.Rule) []string {
	labels := slices.DeleteFunc(rule.AttrStrings("configuration"), func(label string) bool {
		return path.Base(strings.ReplaceAll(label, ":", "/")) == pipeline.ConfigurationFile
	})
	for _, file := range f.configuration {
		label := file.holder.relative(file.Name)
		if file.holder != f {
			file.holder.export(label)
			label = "//" + file.holder.path + ":" + label
		}
		labels = append(labels, label)
	}
	return labels
}

// glob matches the library's sources, and any that are added later: a list
// that has gone stale would leave them unchecked in silence.
func (l *library) glob() build.Expr {
	patterns := []string{"*.adb", "*.ads"}
	var excluded []string
	for _, name := range l.folder.unused {
		excluded = append(excluded, l.folder.relative(name))
	}
	for _, file := range l.folder.sources {
		name := l.folder.relative(file.Name)
		if !slices.Contains(l.sources, file) {
			excluded = append(excluded, name)
		} else if pattern := path.Join(path.Dir(name), "*"+path.Ext(name)); !slices.Contains(patterns, pattern) {
			patterns = append(patterns, pattern)
		}
	}
	glob := build.NewRule(&build.CallExpr{X: &build.Ident{Name: "glob"}, List: []build.Expr{stringList(patterns)}})
	if len(excluded) > 0 {
		glob.SetAttr("exclude", stringList(excluded))
	}
	glob.SetAttr("allow_empty", &build.Ident{Name: "True"})
	return glob.Call
}

// deps returns the labels of what the library's group needs.
func (l *library) deps() []string {
	var labels []string
	for _, member := range l.group {
		for _, other := range member.needs {
			if other.group[0] != l {
				labels = append(labels, other.group[0].labelFrom(l.folder))
			}
		}
	}
	return labels
}

func (l *library) labelFrom(f *folder) string {
	switch {
	case l.folder == f:
		return ":" + l.name
	case path.Base(l.folder.path) == l.name:
		return "//" + l.folder.path
	}
	return l.label()
}
