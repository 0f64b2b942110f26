package syntax

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// The endings of a unit key.
const (
	SpecSuffix    = "%s"
	BodySuffix    = "%b"
	PragmasSuffix = "%c" // a file that holds only configuration pragmas
)

// Fold returns the key of a name: the form in which names are compared (RM 2.3).
func Fold(name string) string {
	if strings.HasPrefix(name, "'") {
		return name
	}
	for i := range len(name) {
		if name[i] >= utf8.RuneSelf {
			return strings.Map(func(r rune) rune { return unicode.ToLower(unicode.ToUpper(r)) }, name)
		}
	}
	return strings.ToLower(name)
}

// DottedName returns an expanded name as written, or "" if e is not one.
func DottedName(e Expr) string {
	switch e := e.(type) {
	case *Ident:
		return e.Name
	case *Selected:
		if prefix := DottedName(e.Prefix); prefix != "" {
			return prefix + "." + e.Selector.Name
		}
	}
	return ""
}

// DottedKey returns an expanded name in lower case, or "" if e is not one.
func DottedKey(e Expr) string {
	if id, ok := e.(*Ident); ok {
		return id.Key
	}
	return Fold(DottedName(e))
}

// Unparen returns e without the parentheses around it.
func Unparen(e Expr) Expr {
	for {
		p, ok := e.(*Paren)
		if !ok {
			return e
		}
		e = p.X
	}
}

// DefiningNames returns the names that d declares or completes. Clauses and
// pragmas have none, and enumeration literals are not included.
func DefiningNames(d Decl) []*Ident {
	switch d := d.(type) {
	case *ObjectDecl:
		return d.Names
	case *ComponentDecl:
		return d.Names
	case *Param:
		return d.Names
	case *ExceptionDecl:
		return d.Names
	}
	if name := DefiningName(d); name != nil {
		return []*Ident{name}
	}
	return nil
}

// DefiningName returns the first of DefiningNames, or nil.
func DefiningName(d Decl) *Ident {
	if spec := SpecOf(d); spec != nil {
		return spec.Name
	}
	switch d := d.(type) {
	case *ObjectDecl, *ComponentDecl, *Param, *ExceptionDecl:
		return DefiningNames(d)[0]
	case *TypeDecl:
		return d.Name
	case *SubtypeDecl:
		return d.Name
	case *PackageDecl:
		return d.Name
	case *PackageBody:
		return d.Name
	case *ConcurrentDecl:
		return d.Name
	case *ConcurrentBody:
		return d.Name
	case *BodyStub:
		return d.Name
	case *GenericDecl:
		return DefiningName(d.Item)
	case *Instantiation:
		return d.Name
	case *ObjectRenaming:
		return d.Name
	case *UnitRenaming:
		return d.Name
	}
	return nil
}

// SpecOf returns the specification of a subprogram or entry's declaration,
// body, stub or renaming, and nil for any other declaration.
func SpecOf(d Decl) *SubprogramSpec {
	switch d := d.(type) {
	case *SubprogramDecl:
		return d.Spec
	case *SubprogramBody:
		return d.Spec
	case *SubprogramRenaming:
		return d.Spec
	case *BodyStub:
		return d.Spec
	}
	return nil
}

// ParentOf returns the name of the parent in the declaration of a child unit, or nil.
func ParentOf(d Decl) Expr {
	if spec := SpecOf(d); spec != nil {
		return spec.Parent
	}
	switch d := d.(type) {
	case *PackageDecl:
		return d.Parent
	case *PackageBody:
		return d.Parent
	case *GenericDecl:
		return ParentOf(d.Item)
	case *Instantiation:
		return d.Parent
	case *UnitRenaming:
		return d.Parent
	}
	return nil
}

// IsBody reports whether d is a proper body.
func IsBody(d Decl) bool {
	switch d.(type) {
	case *SubprogramBody, *PackageBody, *ConcurrentBody:
		return true
	}
	return false
}

// ParentName returns the full name, as written, of the parent of a child unit
// or subunit. It is "" for a root unit.
func (u *CompilationUnit) ParentName() string {
	if u.Separate != nil {
		return DottedName(u.Separate)
	}
	return DottedName(ParentOf(u.Item))
}

// Name returns the unit's full name as written, or "" if it has no item.
func (u *CompilationUnit) Name() string {
	name := DefiningName(u.Item)
	if name == nil {
		return ""
	}
	if parent := u.ParentName(); parent != "" {
		return parent + "." + name.Name
	}
	return name.Name
}

// Key returns the unit's key (see Tree.Unit), or "" if it has no item.
func (u *CompilationUnit) Key() string {
	switch name := Fold(u.Name()); {
	case name == "":
		return ""
	case IsBody(u.Item):
		return name + BodySuffix
	default:
		return name + SpecSuffix
	}
}

// With is one name of a with clause.
type With struct {
	Unit   string // in lower case, without a suffix
	Name   Expr
	Clause *WithClause
}

// Withs returns the units that u's with clauses name, in order.
func (u *CompilationUnit) Withs() []With {
	var withs []With
	for _, d := range u.Context {
		if clause, ok := d.(*WithClause); ok {
			for _, name := range clause.Names {
				withs = append(withs, With{DottedKey(name), name, clause})
			}
		}
	}
	return withs
}
