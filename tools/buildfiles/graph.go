package buildfiles

import (
	"cmp"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/bazelbuild/buildtools/build"

	"sparkcheck/frontend/parser"
	"sparkcheck/stages/graph"
)

// library is a spark_library that exists or is to be written.
type library struct {
	folder *folder
	name   string
	// manual is set for one that the user wrote. Only its deps are kept current.
	manual  bool
	sources []*parser.File
	needs   []*library
	mains   []string
	// group is the libraries of its cycle, or just itself. The first stands for all.
	group []*library
}

func (l *library) label() string { return "//" + l.folder.path + ":" + l.name }

// librariesOf returns the folder's manual libraries, then the one for the sources that they leave.
func librariesOf(f *folder) []*library {
	rest := &library{folder: f, name: libraryName(f), sources: slices.Clone(f.sources)}
	var libraries []*library
	for _, rule := range f.build.Rules(libraryKind) {
		if rule.Name() == rest.name {
			continue
		}
		l := &library{folder: f, name: rule.Name(), manual: true}
		rest.sources = slices.DeleteFunc(rest.sources, func(file *parser.File) bool {
			listed := lists(rule.Attr("srcs"), path.Base(file.Name))
			if listed {
				l.sources = append(l.sources, file)
			}
			return listed
		})
		libraries = append(libraries, l)
	}
	return slices.DeleteFunc(append(libraries, rest), func(l *library) bool { return len(l.sources) == 0 })
}

func libraryName(f *folder) string {
	name := path.Base(cmp.Or(f.path, "root"))
	taken := func(rule *build.Rule) bool { return rule.Name() == name && rule.Kind() != libraryKind }
	if name == checkName || name == sourcesName || slices.ContainsFunc(f.build.Rules(""), taken) {
		name += "_spark"
	}
	return name
}

// lists reports whether a value of srcs, made of lists, globs and sums, holds the file.
func lists(srcs build.Expr, file string) bool {
	switch e := srcs.(type) {
	case *build.StringExpr:
		matched, _ := path.Match(strings.TrimPrefix(strings.TrimPrefix(e.Value, ":"), "**/"), file)
		return matched
	case *build.ListExpr:
		return slices.ContainsFunc(e.List, func(item build.Expr) bool { return lists(item, file) })
	case *build.BinaryExpr:
		return lists(e.X, file) || lists(e.Y, file)
	case *build.CallExpr:
		glob := build.NewRule(e)
		included := len(e.List) > 0 && lists(e.List[0], file) || lists(glob.Attr("include"), file)
		return glob.Kind() == "glob" && included && !lists(glob.Attr("exclude"), file)
	}
	return false
}

func (l *library) need(other *library) {
	if other != nil && other != l && !slices.Contains(l.needs, other) {
		l.needs = append(l.needs, other)
	}
}

// groupCycles sets each library's group to its strongly connected component.
func groupCycles(libraries []*library) {
	for _, component := range graph.Components(libraries, func(l *library) []*library { return l.needs }) {
		group := slices.SortedFunc(slices.Values(component), func(a, b *library) int {
			return cmp.Or(strings.Compare(a.folder.path, b.folder.path), strings.Compare(a.name, b.name))
		})
		for _, member := range group {
			member.group = group
		}
	}
}

// checkGroup refuses a cycle that merging would not cure, or would cure by changing a meaning.
func checkGroup(group []*library) error {
	var labels []string
	for _, l := range group {
		labels = append(labels, l.label())
	}
	for _, l := range group {
		if len(group) > 1 && l.manual {
			return fmt.Errorf("the units of %s need each other, and Bazel allows no cycle: move the sources of %s into another of them",
				strings.Join(labels, ", "), l.label())
		}
		sameFile := func(a, b pragmaFile) bool { return a.Name == b.Name }
		if first := group[0].folder; !slices.EqualFunc(l.folder.configuration, first.configuration, sameFile) || !l.folder.switches.equal(first.switches) {
			return fmt.Errorf("the units of %s need each other, so they must share one gnat.adc, or the same switches", strings.Join(labels, ", "))
		}
	}
	return nil
}

// hasSpark reports whether the library, or with deep also one that it needs, may have code under SPARK_Mode.
func (l *library) hasSpark(deep bool, seen map[*library]bool) bool {
	if seen[l] {
		return false
	}
	seen[l] = true
	configured := slices.ContainsFunc(l.folder.configuration, func(file pragmaFile) bool { return mentionsSparkMode(file.File) })
	if configured || slices.ContainsFunc(l.sources, mentionsSparkMode) {
		return true
	}
	return slices.ContainsFunc(l.needs, func(next *library) bool {
		return (deep || next.group[0] == l.group[0]) && next.hasSpark(deep, seen)
	})
}
