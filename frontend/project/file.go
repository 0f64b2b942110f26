package project

import (
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"
)

// file is one project file, evaluated. Names in its maps are in lower case.
type file struct {
	path, name string
	isAbstract bool // it has no sources of its own
	extended   *file
	imports    []*file
	types      map[string][]string
	top        *scope
	packages   map[string]*scope
}

// scope is the project itself or one of its packages.
type scope struct {
	variables  map[string]value
	attributes map[attribute]value
}

func newScope() *scope { return &scope{map[string]value{}, map[attribute]value{}} }

func (s *scope) clone() *scope { return &scope{maps.Clone(s.variables), maps.Clone(s.attributes)} }

type attribute struct {
	name, index string
}

// othersIndex is the index written "others".
const othersIndex = "<others>"

// value is a string, which has one item, or a list of strings.
type value struct {
	position
	items  []string
	isList bool
	isSet  bool
	index  string // of an attribute, as written
}

func stringValue(s string) value     { return value{items: []string{s}} }
func listValue(items []string) value { return value{items: items, isList: true} }

func (v value) text() string { return strings.Join(v.items, "") }

type position struct {
	file         *file
	line, column int32
}

func (p position) errorf(format string, args ...any) error {
	return fmt.Errorf("%s:%d:%d: %s", p.file.path, p.line, p.column, fmt.Sprintf(format, args...))
}

func (f *file) folder() string             { return filepath.Dir(f.path) }
func (f *file) resolve(path string) string { return resolve(f.folder(), path) }

// ownAttributes are those that a project does not inherit from the one it extends.
var ownAttributes = []string{
	"excluded_source_dirs", "excluded_source_files", "excluded_source_list_file", "externally_built",
	"ignore_source_sub_dirs", "locally_removed_files", "source_dirs", "source_files", "source_list_file",
}

// scope returns a package, or for "" the project itself. It is nil if there is no such package.
func (f *file) scope(name string) *scope {
	switch {
	case name == "":
		return f.top
	case f.packages[name] == nil && f.extended != nil:
		return f.extended.scope(name)
	}
	return f.packages[name]
}

// get returns an attribute, or the zero value if it is not set.
func (f *file) get(pkg, name, index string) value {
	var v value
	if s := f.scope(pkg); s != nil {
		v = s.attributes[attribute{name, strings.ToLower(index)}]
	}
	if !v.isSet && pkg == "" && f.extended != nil && !slices.Contains(ownAttributes, name) {
		return f.extended.get(pkg, name, index)
	}
	return v
}

// indexed returns the values of an attribute for all its indexes, in their order.
func (f *file) indexed(pkg, name string) []value {
	var values []value
	if s := f.scope(pkg); s != nil {
		for key, v := range s.attributes {
			if key.name == name {
				values = append(values, v)
			}
		}
	}
	slices.SortFunc(values, func(a, b value) int { return strings.Compare(a.index, b.index) })
	return values
}

// firstSet returns the first of the values that is set.
func firstSet(values ...value) value {
	for _, v := range values {
		if v.isSet {
			return v
		}
	}
	return value{}
}

// synonyms maps the older names of attributes to today's.
var synonyms = map[string]string{
	"specification": "spec", "specification_suffix": "spec_suffix",
	"implementation": "body", "implementation_suffix": "body_suffix",
}

func isListAttribute(name string) bool {
	if slices.Contains([]string{"main", "languages", "interfaces", "library_interface", "project_path", "roots"}, name) {
		return true
	}
	return slices.ContainsFunc([]string{"switches", "_dirs", "_files", "_options"}, func(suffix string) bool {
		return strings.HasSuffix(name, suffix) && name != "create_missing_dirs"
	})
}

// reference returns what an expression sees of an attribute: its value, or else its default.
func (f *file) reference(pkg, name, index string) value {
	if v := f.get(pkg, name, index); v.isSet {
		return v
	}
	switch name {
	case "name":
		return stringValue(f.name)
	case "project_dir":
		folder, _ := filepath.Abs(f.folder()) // it has worked for the file
		return stringValue(folder + string(filepath.Separator))
	case "object_dir", "exec_dir":
		return stringValue(".")
	case "target", "canonical_target":
		return stringValue("x86_64-linux")
	case "source_dirs":
		return listValue([]string{"."})
	case "languages":
		return listValue([]string{"Ada"})
	}
	if isListAttribute(name) {
		return listValue(nil)
	}
	return stringValue("")
}

// visible returns the project of the given name that f can refer to, or nil.
func (f *file) visible(name string) *file {
	if name == "project" {
		return f
	}
	for _, candidate := range append([]*file{f}, f.imports...) {
		for ; candidate != nil; candidate = candidate.extended {
			if candidate.name == name {
				return candidate
			}
		}
	}
	return nil
}

// parent returns the project that f is a child of, or nil.
func (f *file) parent() *file {
	if i := strings.LastIndexByte(f.name, '.'); i >= 0 {
		if parent := f.visible(f.name[:i]); parent != f {
			return parent
		}
	}
	return nil
}

// inherited looks for something in f, then in the projects that it extends or is a child of.
func inherited[T any](f *file, lookup func(*file) (T, bool)) (found T, ok bool) {
	if f == nil {
		return found, false
	}
	if found, ok = lookup(f); !ok {
		found, ok = inherited(f.extended, lookup)
	}
	if !ok {
		found, ok = inherited(f.parent(), lookup)
	}
	return found, ok
}
