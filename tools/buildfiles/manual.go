package buildfiles

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/bazelbuild/buildtools/build"

	"sparkcheck/frontend/parser"
	"sparkcheck/stages/pipeline"
)

// The rules of rules_ada, which the aspect checks as they are.
var (
	foreignLibraries = []string{"ada_library", "ada_shared_library", "ada_static_library"}
	foreignPrograms  = []string{"ada_binary", "ada_test"}
)

// adaRules returns the folder's rules that have Ada sources. Programs come last, since nothing can depend on one.
func (f *folder) adaRules() (rules []*build.Rule) {
	for _, kind := range slices.Concat([]string{libraryKind}, foreignLibraries, foreignPrograms) {
		rules = append(rules, f.build.Rules(kind)...)
	}
	return rules
}

// relative returns the name by which the folder's BUILD file knows a file in or below it.
func (f *folder) relative(name string) string { return strings.TrimPrefix(name, f.path+"/") }

// has reports whether a file is among the sources of one of the folder's rules.
func (f *folder) has(rule *build.Rule, file *parser.File) bool {
	name := f.relative(file.Name)
	if rule.Kind() == libraryKind && rule.Attr("srcs") == nil {
		return !strings.Contains(name, "/")
	}
	return slices.ContainsFunc([]string{"srcs", "subunits", "main"}, func(key string) bool { return lists(rule.Attr(key), name) })
}

// lists reports whether a value of srcs, made of lists, globs, sums and selects, holds the file.
func lists(srcs build.Expr, file string) bool {
	switch e := srcs.(type) {
	case *build.StringExpr:
		return matches(strings.Split(strings.TrimPrefix(e.Value, ":"), "/"), strings.Split(file, "/"))
	case *build.ListExpr:
		return slices.ContainsFunc(e.List, func(item build.Expr) bool { return lists(item, file) })
	case *build.DictExpr:
		return slices.ContainsFunc(e.List, func(item *build.KeyValueExpr) bool { return lists(item.Value, file) })
	case *build.BinaryExpr:
		return lists(e.X, file) || lists(e.Y, file)
	case *build.CallExpr:
		call := build.NewRule(e)
		included := len(e.List) > 0 && lists(e.List[0], file) || lists(call.Attr("include"), file)
		return (call.Kind() == "glob" || call.Kind() == "select") && included && !lists(call.Attr("exclude"), file)
	}
	return false
}

// matches compares the elements of a glob pattern with those of a path.
func matches(pattern, name []string) bool {
	if len(pattern) == 0 || len(name) == 0 {
		return len(pattern) == len(name)
	}
	if pattern[0] == "**" {
		return matches(pattern[1:], name) || matches(pattern, name[1:]) || len(pattern) == 1
	}
	matched, _ := path.Match(pattern[0], name[0]) // a bad pattern matches nothing
	return matched && matches(pattern[1:], name[1:])
}

// absorb gives a package the folders that its rules take sources from. A BUILD
// file in one would hide those sources from the rules. It returns the other folders.
func absorb(folders []*folder) ([]*folder, error) {
	owners := map[*folder]*folder{}
	for _, f := range folders {
		owner := f
		for owner.parent != nil && !owner.hasBuildFile {
			owner = owner.parent
		}
		claimed := slices.ContainsFunc(owner.adaRules(), func(rule *build.Rule) bool {
			return slices.ContainsFunc(f.sources, func(file *parser.File) bool { return owner.has(rule, file) })
		})
		for between := f; claimed && between != owner; between = between.parent {
			owners[between] = owner
		}
	}
	for _, f := range folders {
		for i, file := range f.configuration {
			if owner := owners[file.holder]; owner != nil {
				f.configuration[i].holder = owner
			}
		}
		if owner := owners[f]; owner != nil {
			if err := owner.take(f); err != nil {
				return nil, err
			}
		}
	}
	return slices.DeleteFunc(folders, func(f *folder) bool { return owners[f] != nil }), nil
}

func (f *folder) take(below *folder) error {
	f.unused = append(f.unused, below.unused...)
	if len(below.sources) == 0 {
		return nil
	}
	if len(f.sources) == 0 {
		f.configuration, f.switches, f.mains = below.configuration, below.switches, below.mains
	}
	if !f.sameSettings(below) {
		return fmt.Errorf("%s and %s are in the package //%s, so they must share one gnat.adc, or the same switches",
			f.sources[0].Name, below.sources[0].Name, f.path)
	}
	f.sources = append(f.sources, below.sources...)
	return nil
}

func (f *folder) sameSettings(other *folder) bool {
	sameFile := func(a, b pragmaFile) bool { return a.Name == b.Name }
	return slices.EqualFunc(f.configuration, other.configuration, sameFile) && f.switches.equal(other.switches)
}

// addedSources returns the labels that the user has put in a value of srcs, such as those of generated sources.
func addedSources(srcs build.Expr) []build.Expr {
	switch e := srcs.(type) {
	case *build.BinaryExpr:
		return append(addedSources(e.X), addedSources(e.Y)...)
	case *build.ListExpr:
		return slices.DeleteFunc(slices.Clone(e.List), func(item build.Expr) bool {
			text, ok := item.(*build.StringExpr)
			isLabel := ok && strings.ContainsAny(text.Value, ":@") && !strings.HasSuffix(text.Value, ":"+sourcesName)
			return !kept(item) && (!isLabel || pipeline.IsAda(text.Value) && strings.HasPrefix(text.Value, ":"))
		})
	}
	return nil
}
