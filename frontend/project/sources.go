package project

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// sourcesOf returns the paths of a project's Ada files, inherited ones included.
// File names are compared without regard to case.
func (c *collector) sourcesOf(f *file) ([]string, error) {
	excluded, _, err := f.fileList("excluded_source_files", "excluded_source_list_file")
	if err != nil {
		return nil, err
	}
	excluded = slices.Concat(excluded, f.get("", "locally_removed_files", "").items)
	paths, err := c.ownSources(f)
	if err != nil {
		return nil, err
	}
	if f.extended != nil {
		more, err := c.sourcesOf(f.extended)
		if err != nil {
			return nil, err
		}
		paths = append(paths, without(more, nameSet(paths))...)
	}
	return without(without(paths, nameSet(excluded)), namingOf(f).replaced), nil
}

func nameOf(path string) string { return strings.ToLower(filepath.Base(path)) }

func nameSet(paths []string) map[string]bool {
	set := map[string]bool{}
	for _, path := range paths {
		set[nameOf(path)] = true
	}
	return set
}

func without(paths []string, names map[string]bool) []string {
	return slices.DeleteFunc(paths, func(path string) bool { return names[nameOf(path)] })
}

func (c *collector) ownSources(f *file) ([]string, error) {
	languages := f.reference("", "languages", "").each(strings.ToLower)
	if f.isAbstract || !slices.Contains(languages.items, "ada") {
		return nil, nil
	}
	listed, list, err := f.fileList("source_files", "source_list_file")
	if err != nil {
		return nil, err
	}
	files, err := f.files()
	if err != nil {
		return nil, err
	}
	present, wanted, naming := nameSet(files), nameSet(listed), namingOf(f)
	for _, name := range listed {
		if _, ada := naming.stem(nameOf(name)); ada && !present[nameOf(name)] {
			return nil, list.errorf("the source file %q is in none of the source folders", name)
		}
	}
	return slices.DeleteFunc(files, func(path string) bool {
		name := nameOf(path)
		stem, ada := naming.stem(name)
		switch {
		case list.isSet && !wanted[name]:
			return true
		case naming.exceptions[name]:
			return false
		case ada && !list.isSet && !naming.isUnitName(stem):
			c.note("%s is not a source: its name does not fit the project's naming scheme", filepath.ToSlash(path))
			return true
		}
		return !ada
	}), nil
}

// fileList returns the names that one attribute lists, or else those in the
// file that another names, together with the attribute that was used.
func (f *file) fileList(listAttribute, fileAttribute string) (names []string, used value, err error) {
	if list := f.get("", listAttribute, ""); list.isSet {
		return list.items, list, nil
	}
	used = f.get("", fileAttribute, "")
	if !used.isSet {
		return nil, used, nil
	}
	text, err := readText(f.resolve(used.text()))
	if err != nil {
		return nil, used, used.errorf("%v", err)
	}
	for line := range strings.Lines(text) {
		if name := strings.TrimSpace(line); name != "" && !strings.HasPrefix(name, "--") {
			names = append(names, name)
		}
	}
	return names, used, nil
}

// files returns what is in the source folders. A file hides those of the same
// name that a later item of Source_Dirs would bring.
func (f *file) files() ([]string, error) {
	w := walker{skipped: map[string]bool{}, ignored: f.get("", "ignore_source_sub_dirs", "").items}
	for _, pattern := range f.get("", "excluded_source_dirs", "").items {
		folder, recursive := f.folderPattern(pattern)
		w.skipped[folder] = recursive
	}
	folders := f.reference("", "source_dirs", "")
	folders.file = f
	var files []string
	for _, pattern := range folders.items {
		found, err := w.walk(f.folderPattern(pattern))
		if err != nil {
			return nil, folders.errorf("cannot read the source folder %q: %v", pattern, err)
		}
		files = append(files, without(found, nameSet(files))...)
	}
	return files, nil
}

func (f *file) folderPattern(pattern string) (folder string, recursive bool) {
	folder, recursive = strings.CutSuffix(strings.TrimSuffix(pattern, "/"), "**")
	if !recursive {
		folder = pattern
	}
	return f.resolve(folder), recursive
}

type walker struct {
	skipped map[string]bool // true if those below the folder are skipped too
	ignored []string        // patterns of the names of folders that "**" passes over
}

// walk does not follow links to folders, which could form a cycle.
func (w walker) walk(folder string, recursive bool) ([]string, error) {
	entries, err := os.ReadDir(folder)
	whole, skipped := w.skipped[folder]
	if err != nil || whole {
		return nil, err
	}
	var files []string
	for _, entry := range entries {
		switch path := filepath.Join(folder, entry.Name()); {
		case strings.HasPrefix(entry.Name(), "."):
		case !entry.IsDir() && !skipped:
			files = append(files, path)
		case entry.IsDir() && recursive && !slices.ContainsFunc(w.ignored, matcher(entry.Name())):
			below, err := w.walk(path, true)
			if err != nil {
				return nil, err
			}
			files = append(files, below...)
		}
	}
	return files, nil
}

// matcher returns a test of whether a glob pattern matches name.
func matcher(name string) func(pattern string) bool {
	return func(pattern string) bool {
		matched, _ := filepath.Match(strings.ToLower(pattern), strings.ToLower(name)) // a bad pattern matches nothing
		return matched
	}
}

// naming is a project's naming scheme, in lower case.
type naming struct {
	spec, body, separate, dot string
	exceptions                map[string]bool // files that are named for a unit outright
	replaced                  map[string]bool // the files that those units would otherwise be in
}

func namingOf(f *file) naming {
	setting := func(name, index, standard string) string {
		return strings.ToLower(cmp.Or(f.get("naming", name, index).text(), standard))
	}
	n := naming{exceptions: map[string]bool{}, replaced: map[string]bool{}}
	n.spec, n.body = setting("spec_suffix", "ada", ".ads"), setting("body_suffix", "ada", ".adb")
	n.separate, n.dot = setting("separate_suffix", "", n.body), setting("dot_replacement", "", "-")
	for part, suffix := range map[string]string{"spec": n.spec, "body": n.body} {
		for _, v := range f.indexed("naming", part) {
			n.exceptions[nameOf(v.text())] = true
			n.replaced[strings.ReplaceAll(strings.ToLower(v.index), ".", n.dot)+suffix] = true
		}
	}
	for name := range n.exceptions {
		delete(n.replaced, name)
	}
	return n
}

// stem returns a file name without the longest Ada suffix that it has.
func (n naming) stem(name string) (stem string, isAda bool) {
	stem = name
	for _, suffix := range []string{n.spec, n.body, n.separate} {
		if rest, ok := strings.CutSuffix(name, suffix); ok && len(rest) < len(stem) {
			stem, isAda = rest, true
		}
	}
	return stem, isAda
}

func isIdentifier(text string) bool {
	first, _ := utf8.DecodeRuneInString(text)
	isStray := func(r rune) bool {
		return r != '_' && (r < '0' || r > '9') && !unicode.IsLetter(r) && !unicode.IsMark(r)
	}
	return unicode.IsLetter(first) && !strings.ContainsFunc(text, isStray) && !strings.Contains(text+"_", "__")
}

// isUnitName leaves out variants such as "clock__linux", which only an exception can select.
func (n naming) isUnitName(stem string) bool {
	parts := strings.Split(strings.Replace(stem, "~", n.dot, 1), n.dot)
	return !slices.ContainsFunc(parts, func(part string) bool { return !isIdentifier(part) })
}
