package lower

import (
	"slices"
	"strings"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/predefined"
	"sparkcheck/frontend/resolve"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
)

// describeSyntax records what the syntax says of a unit's place in the program.
func describeSyntax(unit *resolve.Unit, u *pb.Unit) {
	if dot := strings.LastIndexByte(unit.Name, '.'); dot >= 0 {
		u.Parent = unit.Name[:dot]
	}
	u.HasSpec, u.HasBody = unit.Spec != nil, unit.Body != nil
	for _, item := range items(unit) {
		inBody := item != unit.Spec
		if u.Place == nil {
			u.Place, u.Private = syntax.PlaceOf(item), item.Private
		}
		for _, clause := range item.Context {
			switch clause := clause.(type) {
			case *syntax.WithClause:
				for _, name := range clause.Names {
					u.Withs = append(u.Withs, &pb.With{Unit: syntax.DottedKey(name), Place: syntax.PlaceOf(name), InBody: inBody, Limited: clause.Limited})
				}
			case *syntax.Pragma:
				noteElaboratePragma(u, clause, inBody)
			}
		}
	}
}

// describeUnit records what the program stage needs to know of the library unit.
func (l *lowerer) describeUnit(unit *resolve.Unit) {
	e, u := unit.Entity, l.result
	describeSyntax(unit, u)
	u.DisplayName = e.FullName()
	u.Place, u.NeedsBody = placeOfEntity(e), l.needsBody(e)
	u.Pure, u.Preelaborate, u.ElaborateBody = l.unitHas(e, "pure"), l.unitHas(e, "preelaborate"), l.unitHas(e, "elaborate_body")
	withs := u.Withs
	for _, item := range items(unit) {
		for _, clause := range item.Context {
			if clause, ok := clause.(*syntax.WithClause); ok {
				for _, name := range clause.Names {
					l.describeWith(withs[0], l.info.Entity(name))
					withs = withs[1:]
				}
			}
		}
	}
}

func (l *lowerer) describeWith(with *pb.With, e *entity.Entity) {
	if e == nil || e.Kind == entity.Invalid {
		return
	}
	with.Predefined = isPredefined(e)
	if !with.Limited && e.Ultimate().Kind == entity.Package {
		l.packageID(e.Ultimate())
	}
}

func (l *lowerer) unitHas(e *entity.Entity, aspect string) bool {
	return l.info.Has(e, aspect) || e.Template != nil && l.info.Has(e.Template, aspect)
}

// noteElaboratePragma marks the with clauses that a pragma Elaborate or Elaborate_All names (RM 10.2.1).
func noteElaboratePragma(u *pb.Unit, p *syntax.Pragma, inBody bool) {
	if p.Name.Key != "elaborate" && p.Name.Key != "elaborate_all" {
		return
	}
	for _, arg := range p.Args {
		name := syntax.DottedKey(arg.Value)
		for _, with := range u.Withs {
			if with.Unit == name && with.InBody == inBody {
				with.Elaborate = with.Elaborate || p.Name.Key == "elaborate"
				with.ElaborateAll = with.ElaborateAll || p.Name.Key == "elaborate_all"
			}
		}
	}
}

// needsBody reports whether a declaration requires a completion in a body (RM 3.11.1, 7.2(4)).
func (l *lowerer) needsBody(e *entity.Entity) bool {
	switch {
	case e.Renamed != nil || e.RenamedExpr != nil || e.Imported || e.Abstract || e.Instance != nil:
		return false
	case e.Kind == entity.Generic:
		return e.Template != nil && l.needsBody(e.Template)
	case e.Kind == entity.Package:
		return l.info.Has(e, "elaborate_body") || slices.ContainsFunc(e.Decls, l.needsBody)
	case e.Kind == entity.Procedure || e.Kind == entity.Function:
		return e.Part != entity.Formal && (e.Completion == nil || e.Completion.Part == entity.Body)
	}
	_, concurrent := e.Decl.(*syntax.ConcurrentDecl)
	return concurrent
}

// lowerRoot lowers the unit's own code. A generic has none: its instances are checked.
func (l *lowerer) lowerRoot(unit *resolve.Unit) {
	e := unit.Entity
	l.elaborateLibraryActuals(e)
	switch {
	case e.Renamed != nil || e.Kind == entity.Generic:
	case e.Kind == entity.Package:
		l.result.Root = l.packageID(e)
		l.packageSpec(e)
		l.packageBody(e)
	default:
		l.result.Root = l.subprogramID(e)
		l.subprogramBody(e)
	}
}

// isPredefined reports whether e's text is part of the embedded library.
func isPredefined(e *entity.Entity) bool {
	if e.Decl == nil {
		return true
	}
	tree := e.Decl.Header().Tree
	embedded := predefined.Lookup(tree.Unit)
	return embedded != nil && (embedded.Tree == tree || tree.Instance != nil && strings.HasPrefix(tree.Unit, "ada."))
}

func placeOfEntity(e *entity.Entity) *pb.Place {
	switch {
	case e.Ident != nil:
		return syntax.PlaceOf(e.Ident)
	case e.Decl != nil:
		return syntax.PlaceOf(e.Decl)
	}
	return nil
}

var scopeParts = map[entity.Part]pb.Scope_Part{entity.Private: pb.Scope_PRIVATE, entity.Body: pb.Scope_BODY}

// scopeOf returns where an entity is declared, and adds what encloses it to the unit.
func (l *lowerer) scopeOf(e *entity.Entity) *pb.Scope {
	if e.PrivateUnit {
		return l.scopeIn(e.Scope, entity.Private)
	}
	return l.scopeIn(e.Scope, e.Part)
}

func (l *lowerer) scopeIn(owner *entity.Entity, part entity.Part) *pb.Scope {
	switch {
	case owner == nil || owner.Scope == nil:
		return &pb.Scope{}
	case owner.Kind == entity.Package:
		return &pb.Scope{Owner: l.packageID(owner), Part: scopeParts[part]}
	case owner.IsSubprogram() && part != entity.Formal, concurrentOwner(owner) == owner && part == entity.Body:
		return &pb.Scope{Owner: l.subprogramID(owner), Part: scopeParts[part]}
	case owner.Kind == entity.TypeName && part == entity.Body:
		return l.scopeIn(owner.Scope, entity.Body)
	}
	return l.scopeOf(owner)
}

// genericUnit returns the name of the library unit that holds the generic of an instance, or "".
func genericUnit(e *entity.Entity) string {
	if e.Instance == nil {
		return ""
	}
	name, _, _ := strings.Cut(e.Instance.Generic.Ultimate().Unit, "%")
	return name
}
