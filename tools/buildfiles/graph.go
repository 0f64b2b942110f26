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

// library is a target with Ada sources, which exists or is to be written.
type library struct {
	folder *folder
	name   string
	rule   *build.Rule // as it was read, or nil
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
	for _, rule := range f.adaRules() {
		if rule.Name() == rest.name {
			rest.rule = rule
			continue
		}
		l := &library{folder: f, name: rule.Name(), rule: rule, manual: true}
		l.sources = slices.DeleteFunc(slices.Clone(f.sources), func(file *parser.File) bool { return !f.has(rule, file) })
		rest.sources = slices.DeleteFunc(rest.sources, func(file *parser.File) bool { return f.has(rule, file) })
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

func (l *library) isForeign() bool { return l.rule != nil && l.rule.Kind() != libraryKind }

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
		if !l.folder.sameSettings(group[0].folder) {
			return fmt.Errorf("the units of %s need each other, so they must share one gnat.adc, or the same switches", strings.Join(labels, ", "))
		}
		keys := []string{"dialect", "policy"}
		if l.folder.switches == nil { // a project decides the others
			keys = append(keys, "pragmas", "symbols", "tags")
		}
		for _, key := range keys {
			if l.rule != nil && l.attribute(key) != group[0].attribute(key) {
				return fmt.Errorf("the units of %s need each other, so they must share one library: give %s and %s the same %s",
					strings.Join(labels, ", "), group[0].label(), l.label(), key)
			}
		}
	}
	return nil
}

// attribute returns the text of an attribute's value, or "".
func (l *library) attribute(key string) string {
	if l.rule == nil || l.rule.Attr(key) == nil {
		return ""
	}
	return build.FormatString(l.rule.Attr(key))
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
