// Package bundle is the interface stage. It groups the compilation units of a
// target into library units, and cuts out the part that other units can see.
package bundle

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/rules"
)

// File is a parsed source file.
type File struct {
	Name  string
	Units []*syntax.CompilationUnit
}

// Unit is a library unit with its subunits.
type Unit struct {
	Name string // lower case, dotted
	// File holds the body, or else the declaration. The unit belongs to its stem.
	File  string
	Parts []*syntax.CompilationUnit // in order of key
}

// Part returns the compilation unit with a key such as "p%b", or nil.
func (u *Unit) Part(key string) *syntax.CompilationUnit {
	i, found := slices.BinarySearchFunc(u.Parts, key, func(part *syntax.CompilationUnit, key string) int {
		return strings.Compare(part.Tree.Unit, key)
	})
	if !found {
		return nil
	}
	return u.Parts[i]
}

// Spec returns the unit's declaration, or nil.
func (u *Unit) Spec() *syntax.CompilationUnit { return u.Part(u.Name + syntax.SpecSuffix) }

// Body returns the unit's body, or nil.
func (u *Unit) Body() *syntax.CompilationUnit { return u.Part(u.Name + syntax.BodySuffix) }

// Target is a set of files, grouped by library unit.
type Target struct {
	Units []*Unit // in order of name
	// Duplicates has an error for each further definition of a unit.
	Duplicates []*pb.Findings
	fileOf     map[string]string
}

// FileOf returns the name of the file that defines the compilation unit with this key.
func (t *Target) FileOf(key string) string { return t.fileOf[key] }

// Group sorts the compilation units of the files into library units. Of two
// definitions, the first counts.
func Group(files []File) *Target {
	t := &Target{fileOf: map[string]string{}}
	parts := map[string]*syntax.CompilationUnit{}
	var repeated []File
	for _, file := range files {
		for _, part := range file.Units {
			switch key := part.Key(); {
			case key == "":
			case parts[key] != nil:
				repeated = append(repeated, File{file.Name, []*syntax.CompilationUnit{part}})
			default:
				parts[key], t.fileOf[key] = part, file.Name
			}
		}
	}
	t.collect(parts)
	for _, again := range repeated {
		first := parts[again.Units[0].Key()]
		t.Duplicates = append(t.Duplicates, duplicate(libraryUnit(first, parts), first, t.fileOf[first.Key()], again.Name))
	}
	return t
}

func (t *Target) collect(parts map[string]*syntax.CompilationUnit) {
	units := map[string]*Unit{}
	for _, key := range slices.Sorted(maps.Keys(parts)) {
		name := libraryUnit(parts[key], parts)
		if units[name] == nil {
			// Keys sort as body, declaration, subunits.
			units[name] = &Unit{Name: name, File: t.fileOf[key]}
		}
		units[name].Parts = append(units[name].Parts, parts[key])
	}
	for _, name := range slices.Sorted(maps.Keys(units)) {
		t.Units = append(t.Units, units[name])
	}
}

// libraryUnit returns the name of the unit that part belongs to. A subunit
// whose parent body is missing stands for itself, so that sema reports it.
func libraryUnit(part *syntax.CompilationUnit, parts map[string]*syntax.CompilationUnit) string {
	for part.Separate != nil {
		parent := parts[syntax.DottedKey(part.Separate)+syntax.BodySuffix]
		if parent == nil {
			break
		}
		part = parent
	}
	return syntax.Fold(part.Name())
}

func duplicate(unit string, first *syntax.CompilationUnit, firstFile, secondFile string) *pb.Findings {
	what := "declaration"
	if syntax.IsBody(first.Item) {
		what = "body"
	}
	where := "in both " + firstFile + " and " + secondFile
	if firstFile == secondFile {
		where = "twice in " + firstFile
	}
	return &pb.Findings{Unit: unit, Findings: []*pb.Finding{{
		Rule:    rules.DuplicateUnit,
		Stage:   pb.Stage_LEGALITY,
		Verdict: pb.Verdict_ERROR,
		Place:   syntax.PlaceOf(syntax.DefiningName(first.Item)),
		Message: fmt.Sprintf("the %s of %q is defined %s", what, first.Name(), where),
	}}}
}

// Needs returns the units that u names in its with clauses, and its parent,
// each with its ancestors, in order.
func (u *Unit) Needs() []string {
	needs := map[string]bool{}
	add := func(name string) {
		for ; name != ""; name = parentOf(name) {
			needs[name] = true
		}
	}
	add(u.Name)
	for _, part := range u.Parts {
		for _, with := range part.Withs() {
			add(with.Unit)
		}
	}
	delete(needs, u.Name)
	return slices.Sorted(maps.Keys(needs))
}

func parentOf(name string) string { return name[:max(strings.LastIndexByte(name, '.'), 0)] }

// IsPlainProcedure reports whether u is a procedure without parameters that has
// a body, so that it may be a main subprogram.
func (u *Unit) IsPlainProcedure() bool {
	body := u.Body()
	if body == nil || body.Separate != nil {
		return false
	}
	spec := syntax.SpecOf(body.Item)
	if declaration := u.Spec(); declaration != nil {
		spec = syntax.SpecOf(declaration.Item) // nil for a generic
	}
	return spec != nil && spec.Kind == syntax.Procedure && len(spec.Profile.Params) == 0
}
