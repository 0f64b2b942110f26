// Package project reads GNAT project files, and finds the Ada sources that they
// name and the switches that change what those sources mean.
package project

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"sparkcheck/frontend/preprocess"
	"sparkcheck/frontend/source"
)

// Options are what a project can depend on besides its files.
type Options struct {
	Variables map[string]string                // given with -X
	LookupEnv func(name string) (string, bool) // usually os.LookupEnv; nil for no environment
}

// Project is a root project together with all that it imports.
type Project struct {
	Sources []Source // the root's first
	Mains   []string // the paths of the root's main subprograms
	Prove   Prove    // the root's switches
	// Notes tell the user what was ignored or cannot be honoured.
	Notes []string
}

// Source is an Ada file of a project.
type Source struct {
	Path    string
	Library bool // its project is externally built: visible, but not to be checked
	// Configuration holds the paths of the files of pragmas that apply, weakest first.
	Configuration []string
	// Pragmas is Ada text: the configuration pragmas that its compiler switches
	// stand for. The files of Configuration override it.
	Pragmas string
	Symbols preprocess.Symbols // nil if the file is not to be preprocessed
	Prove   Prove              // the root's switches, and over them its project's and its own
}

// Load reads a project file and those that it imports.
func Load(path string, options Options) (*Project, error) {
	l := &loader{options: options, variables: map[string]string{}, files: map[string]*file{}}
	maps.Copy(l.variables, options.Variables)
	root, err := l.load(cmp.Or(findIn("", path), path))
	for i := 0; err == nil && i < len(l.deferred); i++ {
		err = l.deferred[i]()
	}
	if err != nil {
		return nil, err
	}
	return l.collect(root)
}

type loader struct {
	options   Options
	variables map[string]string
	files     map[string]*file // by absolute path; nil while one is being read
	order     []*file
	deferred  []func() error // limited imports
}

// standardPath is where Debian installs the projects of libraries.
const standardPath = "/usr/share/gpr"

func (l *loader) load(path string) (*file, error) {
	absolute, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	if target, err := filepath.EvalSymlinks(absolute); err == nil {
		absolute = target
	}
	if f, seen := l.files[absolute]; f != nil {
		return f, nil
	} else if seen {
		return nil, fmt.Errorf(`%s imports itself; one "with" in the cycle must be a "limited with"`, path)
	}
	l.files[absolute] = nil
	text, err := readText(path)
	if err != nil {
		return nil, err
	}
	f, err := parse(path, text, l)
	if err != nil {
		return nil, err
	}
	l.files[absolute] = f
	l.order = append(l.order, f)
	return f, l.aggregate(f)
}

func readText(path string) (string, error) {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return "", fmt.Errorf("cannot read %s: %w", path, errors.Unwrap(err))
	case !info.Mode().IsRegular():
		return "", fmt.Errorf("cannot read %s: it is not a regular file", path)
	case info.Size() > source.MaxSize:
		return "", fmt.Errorf("%s is larger than the limit of %d MiB", path, source.MaxSize>>20)
	}
	content, err := os.ReadFile(path)
	return source.Decode(content), err
}

// aggregate loads the members of an aggregate project.
func (l *loader) aggregate(f *file) error {
	for key, v := range f.top.attributes {
		if _, given := l.options.Variables[v.index]; key.name == "external" && !given {
			l.variables[v.index] = v.text()
		}
	}
	members := f.get("", "project_files", "")
	for _, pattern := range members.items {
		paths, _ := filepath.Glob(f.resolve(pattern))
		if len(paths) == 0 {
			return members.errorf("no project file matches %q", pattern)
		}
		for _, path := range paths {
			if same, _ := filepath.Rel(path, f.path); same == "." {
				continue
			}
			if _, err := l.load(path); err != nil {
				return err
			}
		}
	}
	return nil
}

func (l *loader) external(name string) (string, bool) {
	if value, ok := l.variables[name]; ok || l.options.LookupEnv == nil {
		return value, ok
	}
	return l.options.LookupEnv(name)
}

func (l *loader) with(name string, from *file, at position) (*file, error) {
	folders := []string{from.folder()}
	for _, variable := range []string{"GPR_PROJECT_PATH", "ADA_PROJECT_PATH"} {
		list, _ := l.external(variable)
		folders = append(folders, filepath.SplitList(list)...)
	}
	for _, folder := range append(folders, standardPath) {
		if path := findIn(folder, name); path != "" {
			return l.load(path)
		}
	}
	return nil, at.errorf("cannot find the project %q, here or in GPR_PROJECT_PATH", name)
}

func (l *loader) limitedWith(name string, from *file, at position) {
	l.deferred = append(l.deferred, func() error {
		_, err := l.with(name, from, at)
		return err
	})
}

// findIn returns the path of a project file whose name may lack ".gpr", or "".
func findIn(folder, name string) string {
	for _, candidate := range []string{name + ".gpr", name, strings.ToLower(name) + ".gpr"} {
		path := resolve(folder, candidate)
		if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
			return path
		}
	}
	return ""
}

// resolve accepts the separators of Windows too.
func resolve(folder, path string) string {
	path = filepath.FromSlash(strings.ReplaceAll(path, `\`, "/"))
	if filepath.IsAbs(path) {
		return filepath.Clean(path)
	}
	return filepath.Join(folder, path)
}

// collect lists the sources of every project that was loaded, extended ones aside.
func (l *loader) collect(root *file) (*Project, error) {
	c := &collector{root: root, seen: map[string]bool{}}
	var err error
	if c.Prove, err = c.projectSwitches(root, Prove{}); err != nil {
		return nil, err
	}
	c.noteTarget()
	projects := slices.DeleteFunc(slices.Clone(l.order), func(f *file) bool {
		return f == root || slices.ContainsFunc(l.order, func(other *file) bool { return other.extended == f })
	})
	for _, f := range append([]*file{root}, projects...) {
		if err := c.add(f); err != nil {
			return nil, err
		}
	}
	if len(c.Sources) == 0 {
		return nil, fmt.Errorf("the project %s has no Ada source", root.path)
	}
	return &c.Project, c.findMains()
}

type collector struct {
	Project
	root *file
	seen map[string]bool // sources, by path
}

func (c *collector) note(format string, args ...any) {
	if text := fmt.Sprintf(format, args...); !slices.Contains(c.Notes, text) {
		c.Notes = append(c.Notes, text)
	}
}

func (c *collector) noteTarget() {
	if target := c.root.get("", "target", "").text(); target != "" && !strings.HasPrefix(target, "x86_64") {
		c.note("the target is %s, but predefined types have their sizes on x86-64", target)
	}
}

func (c *collector) add(f *file) error {
	paths, err := c.sourcesOf(f)
	if err != nil {
		return err
	}
	prove, err := c.projectSwitches(f, c.Prove)
	if err != nil {
		return err
	}
	here, _ := os.Getwd() // it has worked for the project file
	for _, path := range paths {
		absolute := filepath.Clean(path)
		if !filepath.IsAbs(path) {
			absolute = filepath.Join(here, path)
		}
		if c.seen[absolute] {
			continue
		}
		c.seen[absolute] = true
		s := Source{Path: path, Library: strings.EqualFold(f.get("", "externally_built", "").text(), "true")}
		if s.Prove, err = c.fileSwitches(f, path, prove); err != nil {
			return err
		}
		if err := c.configure(&s, f); err != nil {
			return err
		}
		c.Sources = append(c.Sources, s)
	}
	return nil
}

func (c *collector) findMains() error {
	mains, naming := c.root.get("", "main", ""), namingOf(c.root)
	for _, name := range mains.items {
		i := slices.IndexFunc(c.Sources, func(s Source) bool {
			base := filepath.Base(s.Path)
			return strings.EqualFold(base, name) || strings.EqualFold(base, name+naming.body)
		})
		switch {
		case i >= 0:
			c.Mains = append(c.Mains, c.Sources[i].Path)
		case filepath.Ext(name) == "" || strings.HasSuffix(name, naming.body):
			return mains.errorf("the main %q is not a source of the project", name)
		}
	}
	return nil
}
