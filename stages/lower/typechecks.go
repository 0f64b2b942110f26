package lower

import (
	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
)

// describeType tells flow analysis what to check of a type or subtype declaration.
func (l *lowerer) describeType(e *entity.Entity, name *syntax.Ident) {
	t := e.Type
	if l.code.GetStatus() != pb.Code_CHECKED {
		return
	}
	described := &pb.TypeCheck{Type: l.typeID(t), Place: syntax.PlaceOf(name), Scope: l.scope, DefaultInitialized: l.hasFullDefault(t)}
	if a, _ := t.Aspect("default_initial_condition"); a != nil && t == t.Def.First && t.Def.Partial != nil && !l.shape(t).hidden {
		described.PromisesDefault, described.DeniesDefault = !isNull(a.Value) && !l.defaultIsUnusable(t), isNull(a.Value)
	}
	defer l.restore(l.context)
	l.repeated = true
	it := value{e: ir.Op(pb.Expr_IT, l.baseID(t)), t: l.base(t)}
	if a, owner := l.typeInvariant(t); owner == e {
		described.Invariant = ir.Unchecked(l.invariantOf(it, a, owner))
	}
	for _, p := range t.Predicates() {
		if p.Owner == e {
			described.Predicates = append(described.Predicates, ir.Unchecked(l.predicate(p, it)))
		}
	}
	if described.PromisesDefault || described.DeniesDefault || described.Invariant != nil || described.Predicates != nil {
		l.result.TypeChecks = append(l.result.TypeChecks, described)
	}
}
