package bundle

import (
	"slices"

	"sparkcheck/frontend/syntax"
)

// Visible returns what other units can see of u: its declaration; its body and
// subunits if they may complete a generic; and, for a subprogram body that is
// its own declaration, that body emptied. No other edit to a body changes it.
func (u *Unit) Visible() ([]*syntax.CompilationUnit, error) {
	spec, body := u.Spec(), u.Body()
	switch {
	case spec != nil && declaresGeneric(spec.Item):
		return u.Parts, nil
	case spec != nil:
		return []*syntax.CompilationUnit{spec}, nil
	case body == nil || body.Separate != nil:
		return nil, nil
	}
	subprogram, ok := body.Item.(*syntax.SubprogramBody)
	if !ok {
		return nil, nil
	}
	// Storing and loading gives the emptied body a tree of its own.
	profile, err := syntax.Decode(syntax.Encode(emptied(body, subprogram)))
	return []*syntax.CompilationUnit{profile}, err
}

func declaresGeneric(d syntax.Decl) bool {
	switch d := d.(type) {
	case *syntax.GenericDecl:
		return true
	case *syntax.PackageDecl:
		return slices.ContainsFunc(d.Visible, declaresGeneric) || slices.ContainsFunc(d.Private, declaresGeneric)
	}
	return false
}

// emptied keeps the pragmas that open the declarative part, because they may
// be the subprogram's contracts.
func emptied(unit *syntax.CompilationUnit, body *syntax.SubprogramBody) *syntax.CompilationUnit {
	pragmas := 0
	for ; pragmas < len(body.Decls); pragmas++ {
		if _, ok := body.Decls[pragmas].(*syntax.Pragma); !ok {
			break
		}
	}
	item, result := *body, *unit
	item.Decls = body.Decls[:pragmas]
	item.Body = &syntax.Sequence{Stmts: []syntax.Stmt{&syntax.NullStmt{}}}
	result.Item = &item
	return &result
}
