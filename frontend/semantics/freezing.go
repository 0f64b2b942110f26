package semantics

import (
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
)

// freezer follows one declarative region, to find what comes after its type is frozen (RM 13.14).
// It knows the common causes of freezing, so what it reports is surely too late.
type freezer struct {
	*checker
	declared []*entity.Type
	// causes says what froze each type, as a phrase.
	causes map[*entity.Definition]string
}

// freezing checks the declarations of a package specification or a body.
func (c *checker) freezing(decls ...[]syntax.Decl) {
	f := &freezer{checker: c, causes: map[*entity.Definition]string{}}
	for _, d := range slices.Concat(decls...) {
		f.checkInTime(d)
		f.advance(d)
	}
}

func (f *freezer) freeze(t *entity.Type, cause string) {
	if t.Class() == entity.InvalidType || f.causes[t.Def] != "" {
		return
	}
	f.causes[t.Def] = cause
	for _, part := range append([]*entity.Type{t.Def.Parent, t.Def.Specific, t.Def.Component}, t.Def.IndexTypes...) {
		f.freeze(part, cause)
	}
	for _, component := range slices.Concat(t.Def.Discriminants, t.Def.Components) {
		f.freeze(component.Type, cause)
	}
}

// advance freezes what a declaration does.
func (f *freezer) advance(d syntax.Decl) {
	switch d := d.(type) {
	case *syntax.ObjectDecl:
		if e := f.Entity(d.Names[0]); d.Type != nil && e != nil && (!d.Constant || d.Init != nil) {
			f.freeze(e.Type, "the declaration of "+e.Name)
		}
	case *syntax.TypeDecl:
		if e := f.Entity(d.Name); e != nil && e.Type.Class() != entity.InvalidType && e.Type.Def.Node == d.Def {
			f.declared = append(f.declared, e.Type)
			if derived, ok := d.Def.(*syntax.DerivedDef); ok && derived.Extension != nil {
				f.freeze(e.Type.Def.Parent, "its extension "+e.Name)
			}
		}
	case *syntax.Instantiation:
		for _, t := range f.frozenActuals(d) {
			f.freeze(t, "the instance "+d.Name.Name)
		}
	case *syntax.PackageDecl:
		for _, inner := range slices.Concat(d.Visible, d.Private) {
			f.advance(inner)
		}
	case *syntax.SubprogramBody, *syntax.PackageBody:
		for _, t := range f.declared {
			f.freeze(t, "a body")
		}
		f.declared = nil
	}
}

// frozenActuals returns the types that an instantiation gives for formals that are not incomplete.
func (c *checker) frozenActuals(d *syntax.Instantiation) (types []*entity.Type) {
	e := c.Entity(d)
	if e == nil || e.Instance == nil || d.Formal {
		return nil
	}
	for _, formal := range e.Instance.Formals {
		if decl, ok := formal.Decl.(*syntax.TypeDecl); ok && formal.Kind == entity.TypeName && decl.Def != nil {
			if _, incomplete := decl.Def.(*syntax.IncompleteDef); !incomplete {
				types = append(types, formal.Type)
			}
		}
	}
	return types
}

// checkInTime checks a representation item (RM 13.1(9)) or a dispatching operation (RM 3.9.2(13)).
func (f *freezer) checkInTime(d syntax.Decl) {
	e := f.Entity(d)
	switch d := d.(type) {
	case *syntax.RepresentationClause, *syntax.RecordClause:
	case *syntax.Pragma:
		if d.Name.Key != "pack" {
			return
		}
	case *syntax.SubprogramDecl:
		// GNAT accepts a late "=".
		if e != nil && e.Decl == d && e.Part != entity.Body && e.Key != `"="` && e.Controlling != nil && f.causes[e.Controlling.Def] != "" {
			f.errorf(d.Spec.Name, "operation %q is declared too late: %s is already frozen by %s", e.Name, e.Controlling, f.causes[e.Controlling.Def])
		}
		return
	default:
		return
	}
	if e != nil && e.Kind == entity.TypeName && e.Type.Def.Entity == e && f.causes[e.Type.Def] != "" {
		f.errorf(d, "this comes too late: %s is already frozen by %s", e.Type, f.causes[e.Type.Def])
	}
}
