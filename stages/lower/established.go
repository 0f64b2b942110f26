package lower

import (
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/resolve"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
)

// predecessors finds the library packages that are wholly elaborated, in every
// order, before some code starts (RM 10.2(9)). It follows declarations only,
// since a unit does not see what the bodies of others need.
type predecessors struct {
	*lowerer
	lookup   resolve.Lookup
	indirect bool                    // it looks past the unit's own with clauses
	complete map[*entity.Entity]bool // for each unit met, whether all that it needs is elaborated
	found    []*entity.Entity
}

// noteEstablished says which Initial_Conditions hold at the start of the unit's
// elaboration, or of its main subprogram (SPARK RM 7.7.1; ELAB-19, ELAB-24).
func (l *lowerer) noteEstablished(unit *resolve.Unit) {
	e := unit.Entity
	note := func(code *pb.Code, isMain bool, parts ...*syntax.CompilationUnit) {
		// Only a contract to be proved is worth making the unit depend on distant ones.
		p := &predecessors{
			lowerer: l, lookup: unit.Lookup, complete: map[*entity.Entity]bool{},
			indirect: e.Aspect("pre") != nil || e.Aspect("initial_condition") != nil,
		}
		for _, part := range parts {
			p.followContext(part, isMain)
		}
		if p.indirect {
			p.follow(e.Scope, false, isMain)
		}
		p.record(code)
	}
	if p := l.packages[l.result.Root]; p != nil {
		note(p.Spec, false, unit.Spec)
		note(p.Body, false, append(slices.Clip(unit.Subunits), unit.Body)...)
	} else if s := l.subprograms[l.result.Root]; s != nil && len(s.Params) == 0 {
		note(s.Body, true, items(unit)...)
	}
}

func (p *predecessors) followContext(u *syntax.CompilationUnit, complete bool) {
	if u == nil {
		return
	}
	names := func(pragma string, unit *entity.Entity) bool {
		return slices.ContainsFunc(u.Context, func(d syntax.Decl) bool {
			given, ok := d.(*syntax.Pragma)
			return ok && given.Name.Key == pragma && slices.ContainsFunc(given.Args, func(a *syntax.Assoc) bool { return p.info.Entity(a.Value) == unit })
		})
	}
	for _, d := range u.Context {
		if with, ok := d.(*syntax.WithClause); ok && !with.Limited {
			for _, name := range with.Names {
				unit := p.info.Entity(name)
				p.follow(unit, names("elaborate", unit), complete || names("elaborate_all", unit))
			}
		}
	}
}

// follow takes in a unit whose declaration is elaborated, and perhaps its body, or all that it needs.
func (p *predecessors) follow(unit *entity.Entity, body, complete bool) {
	if unit == nil || !unit.LibraryUnit || p.own(unit) {
		return
	}
	if pkg := unit.Ultimate(); pkg.Kind == entity.Package && pkg.Aspect("initial_condition") != nil && !slices.Contains(p.found, pkg) {
		// The pragma Elaborate of a renaming does not reach the body of what it renames.
		if complete || body && pkg == unit || p.info.Has(pkg, "elaborate_body") || !p.needsBody(pkg) {
			p.found = append(p.found, pkg)
		}
	}
	if was, met := p.complete[unit]; p.indirect && (!met || complete && !was) {
		p.complete[unit] = complete
		p.follow(unit.Scope, false, complete)
		if !isPredefined(unit) {
			p.followContext(p.lookup(unit.Unit), complete)
		}
	}
}

// record lists the packages whose conditions proof can use.
func (p *predecessors) record(code *pb.Code) {
	for _, e := range p.found {
		pkg := p.packages[p.packageID(e)]
		p.last(func() {
			usable := pkg.InitialCondition != nil
			ir.Inspect(pkg.InitialCondition.GetExpr(), func(e *pb.Expr) bool {
				usable = usable && e.Op != pb.Expr_UNSUPPORTED && e.Op != pb.Expr_FLOW_ONLY
				return usable
			})
			if usable {
				code.Established = append(code.Established, pkg.Id)
			}
		})
	}
}
