package buildfiles

import (
	"fmt"
	"slices"
	"strings"

	"sparkcheck/frontend/syntax"
	"sparkcheck/stages/bundle"
)

// definition is one place where a compilation unit is defined. Separate
// programs may each have a unit of one name, such as Main.
type definition struct {
	library *library
	file    string
	part    *syntax.CompilationUnit
}

type linker struct {
	definitions map[string][]definition // by key
	withed      map[*syntax.CompilationUnit]bool
}

// link finds which libraries need which, and their main subprograms.
func link(libraries []*library) error {
	k := linker{map[string][]definition{}, map[*syntax.CompilationUnit]bool{}}
	var all []definition
	for _, l := range libraries {
		for _, file := range l.sources {
			for _, part := range file.Units {
				d := definition{l, file.Name, part}
				all, k.definitions[part.Key()] = append(all, d), append(k.definitions[part.Key()], d)
			}
		}
	}
	for _, d := range all {
		if err := k.connect(d); err != nil {
			return err
		}
	}
	for _, l := range libraries {
		// The aspect finds the main of another rule set's program by itself.
		if !l.isForeign() {
			k.findMains(l)
		}
	}
	return nil
}

func (k linker) connect(d definition) error {
	unit := bundle.Unit{Name: syntax.Fold(d.part.Name()), Parts: []*syntax.CompilationUnit{d.part}}
	for _, name := range unit.Needs() {
		other, err := k.find(d, name+syntax.SpecSuffix, name+syntax.BodySuffix)
		if err != nil {
			return err
		}
		// A subunit needs its parent, which may be a main subprogram all the same.
		if other.part != nil && !strings.HasPrefix(unit.Name, name+".") {
			k.withed[other.part] = true
		}
		d.library.need(other.library)
	}
	// A unit is analysed whole, so a body must be in one target with what it completes.
	var completed definition
	var err error
	if d.part.Separate != nil {
		completed, err = k.find(d, syntax.DottedKey(d.part.Separate)+syntax.BodySuffix)
	} else if syntax.IsBody(d.part.Item) {
		completed, err = k.find(d, unit.Name+syntax.SpecSuffix)
	}
	if completed.library != nil {
		d.library.need(completed.library)
		completed.library.need(d.library)
	}
	return err
}

// find returns the definition of the first key that has any, as seen from a
// file: the one in its own library, or else the only one.
func (k linker) find(from definition, keys ...string) (definition, error) {
	for _, key := range keys {
		found := k.definitions[key]
		if i := slices.IndexFunc(found, func(d definition) bool { return d.library == from.library }); i >= 0 {
			return found[i], nil
		}
		// Several rules may list one file, and then the first is the one to depend on.
		if i := slices.IndexFunc(found, func(d definition) bool { return d.file != found[0].file }); i >= 0 {
			return definition{}, fmt.Errorf("%s needs %q, which is defined in both %s and %s; leave one folder out with %q in a BUILD file",
				from.file, found[0].part.Name(), found[0].file, found[i].file, excludeDirective+"FOLDER")
		}
		if len(found) > 0 {
			return found[0], nil
		}
	}
	return definition{}, nil
}

func (k linker) findMains(l *library) {
	var files []bundle.File
	for _, file := range l.sources {
		files = append(files, bundle.File{Name: file.Name, Units: file.Units})
	}
	for _, u := range bundle.Group(files).Units {
		isMain := slices.Contains(l.folder.mains, u.File)
		if l.folder.mains == nil {
			isMain = u.IsPlainProcedure() && !k.withed[u.Spec()] && !k.withed[u.Body()]
		}
		if isMain {
			l.mains = append(l.mains, u.Name)
		}
	}
}
