package lower

import (
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/rules"
)

// A subprogram with Higher_Order_Specialization can be given F'Access though F
// reads globals and has a precondition. The actual is then a closure: the result
// of a function of those globals, through which a call is a call to F as they are now.

// specializedActual lowers such an actual, of the type t. It returns nil for any other.
func (l *lowerer) specializedActual(call *entity.Call, i int, t *entity.Type) *pb.Expr {
	if call.Actuals[i] == nil || t.Class() != entity.AccessSubprogram || !t.Def.Anonymous || t.Profile().Type == nil {
		return nil
	}
	a, ok := syntax.Unparen(call.Actuals[i]).(*syntax.Attribute)
	if !ok || a.Name.Key != "access" || call.Dispatching || l.annotationOf(call.Callee.Ultimate(), "higher_order_specialization") == nil {
		return nil
	}
	function := l.info.Entity(a.Prefix)
	if function == nil || function.Ultimate().Kind != entity.Function || function.Ultimate().RenamedExpr != nil {
		return nil
	}
	e := at(ir.Named(pb.Expr_CALL, l.closure(function.Ultimate(), t, a).Id, l.typeID(t)), a)
	e.Checked, e.Opaque = true, true
	return e
}

// closure returns the function whose result designates f.
func (l *lowerer) closure(f *entity.Entity, t *entity.Type, n syntax.Node) *standIn {
	id := f.ID() + "'closure"
	if s := l.standIns[id]; s != nil {
		return s
	}
	l.callsOf(f).refused = true
	s := l.newStandIn(id, &entity.Entity{Kind: entity.Function, Name: f.Name, Scope: f.Scope, Part: f.Part, Ghost: f.Ghost, Type: t}, sameType, n)
	l.standIns[id] = s
	indirect := l.indirectStandIn(t, n)
	l.later(func() {
		l.completeStandIn(s, func() {
			allowed := l.forAllArguments(f, nil, func(args []value) *pb.Expr {
				return conjunction(l.contractOf(&standIn{Subprogram: s.Subprogram, model: f, params: args}, f, f, l.aspectsNamed(f, "pre")).Requires)
			})
			agrees := l.forAllArguments(f, nil, func(args []value) *pb.Expr {
				through := ir.Named(pb.Expr_CALL, indirect.Id, l.typeID(f.Type), append(expressions(args), s.result.e)...)
				return same(at(through, n), ir.Unchecked(l.callExpr(f, expressions(args), n)))
			})
			s.Requires = []*pb.Condition{condition(rules.WeakerAccessPre, allowed, n)}
			s.Ensures = []*pb.Condition{condition(rules.Postcondition, agrees, n)}
		})
		// The body is there for its effects.
		l.inStandIn(s, pb.Code_UNCHECKED, n, func() {
			var args []*pb.Expr
			for _, p := range f.Params {
				args = append(args, l.anyValue(p.Type, n))
			}
			l.returnValue(ir.Named(pb.Expr_UNKNOWN, id, l.typeID(t), ir.Unchecked(l.callExpr(f, args, n))), n)
		})
	})
	return s
}

// forAllArguments quantifies over the parameters of f that follow those chosen.
func (l *lowerer) forAllArguments(f *entity.Entity, chosen []value, body func([]value) *pb.Expr) *pb.Expr {
	if len(chosen) == len(f.Params) {
		return body(chosen)
	}
	return l.quantifyValues(pb.Expr_FOR_ALL, f.Params[len(chosen)].Type, func(v value) *pb.Expr {
		return ir.Implies(l.satisfies(v.e, v.t), l.forAllArguments(f, append(slices.Clip(chosen), v), body))
	})
}

func expressions(values []value) []*pb.Expr {
	list := make([]*pb.Expr, len(values))
	for i, v := range values {
		list[i] = v.e
	}
	return list
}
