package lower

import (
	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/legality"
)

// A container aggregate means what Ada says it does (RM 4.3.5): an empty
// container, and a call that adds each element. So what is known of it comes from
// the contracts of those subprograms. As an expression cannot call a procedure,
// a function with the procedure's contract stands in for it.

func (l *lowerer) containerAggregate(n *syntax.Aggregate, t *entity.Type) value {
	role, additions := "add_unnamed", [][]syntax.Expr{}
	for _, item := range n.Items {
		if _, box := item.Value.(*syntax.Box); box || item.Iterator != nil {
			l.decline(item, "container aggregate with an iterator or a box")
		}
		if len(item.Choices) == 0 {
			additions = append(additions, []syntax.Expr{item.Value})
		}
		for _, key := range item.Choices {
			if _, others := key.(*syntax.Others); others || l.isRange(key) {
				l.decline(key, "container aggregate with a range of keys")
			}
			role, additions = "add_named", append(additions, []syntax.Expr{key, item.Value})
		}
	}
	add := legality.AggregateOperation(l.info, t, role)
	if legality.AggregateOperation(l.info, t, "assign_indexed") != nil && (add == nil || len(additions) == 0 && legality.AggregateOperation(l.info, t, "empty") == nil) {
		l.decline(n, "indexed container aggregate")
	}
	if l.isDeep(t) {
		l.decline(n, "aggregate of a container that holds pointers")
	}
	built := l.emptyContainer(t, number(int64(len(additions))), n)
	for _, actuals := range additions {
		if add == nil || add.Kind != entity.Procedure || len(add.Params) != len(actuals)+1 {
			l.decline(n, "container aggregate that does not suit its procedure")
		}
		s := l.adder(add, t, n)
		args := []*pb.Expr{l.convert(built, l.constraintOf(s.params[0].t), n)}
		for i, actual := range actuals {
			args = append(args, l.coerce(actual, s.params[i+1].t))
		}
		call := at(ir.Named(pb.Expr_CALL, s.Id, s.result.e.Type, args...), actuals[0])
		call.Checked, call.Opaque = true, true
		built = value{e: call, t: s.result.t}
	}
	return built
}

// emptyContainer returns a container with no element, and room for so many.
func (l *lowerer) emptyContainer(t *entity.Type, room *pb.Expr, n syntax.Node) value {
	empty := legality.AggregateOperation(l.info, t, "empty")
	switch {
	case empty == nil || empty.Type == nil || !empty.Type.SameType(t):
		l.decline(n, "aggregate of a container that has no Empty of its own type")
	case empty.IsObject():
		return l.named(empty, n)
	}
	var args []*pb.Expr
	for _, p := range empty.Params {
		args = append(args, l.convert(l.universal(room), l.constraintOf(p.Type), n))
	}
	l.noteCall(empty, false)
	return value{e: l.callExpr(empty, args, n), t: empty.Type}
}

// adder returns the function whose result is a container as the procedure add leaves it.
func (l *lowerer) adder(add *entity.Entity, t *entity.Type, n syntax.Node) *standIn {
	id := add.ID() + "'function"
	if s := l.standIns[id]; s != nil {
		return s
	}
	if !add.Params[0].Type.SameType(t) || l.formalType(add.Params[0]).IsClassWide() {
		l.decline(n, "aggregate of a derived container")
	}
	for _, p := range add.Params {
		if l.isDeep(p.Type) || l.isRelaxed(p) {
			l.decline(n, "aggregate of a container whose elements hold pointers or may be uninitialized")
		}
	}
	l.noteCall(add, false)
	procedure, s := l.subprograms[l.subprogramID(add)], l.newStandIn(id, add, sameType, n)
	l.standIns[id] = s
	before := s.params[0]
	l.objects[before.e.Name].Kind, s.Result = pb.Object_IN, s.Id+"'result"
	l.objects[s.Result] = &pb.Object{Id: s.Result, Name: add.Name, Kind: pb.Object_RESULT, Type: before.e.Type, Scope: &pb.Scope{Owner: s.Id}, Place: s.Place, Own: true, Ghost: s.Ghost}
	s.result = value{e: at(ir.Named(pb.Expr_VAR, s.Result, before.e.Type), n), t: before.t}
	// The body lets the other stages see any recursion.
	l.inStandIn(s, pb.Code_UNCHECKED, n, func() {
		after := value{e: l.holdAs(before, n), t: before.t}
		l.addElement(add, after, s.params[1:], n)
		l.returnValue(after.e, n)
	})
	l.last(func() { l.takeContract(s, procedure, l.spark.AggregatePattern(t) != "") })
	return s
}

// addElement calls the procedure that adds to a container.
func (l *lowerer) addElement(add *entity.Entity, container value, actuals []value, n syntax.Node) {
	place := syntax.PlaceOf(n)
	args := []*pb.Call_Argument{{Value: container.e, Path: container.e, CopyBack: ir.Op(pb.Expr_IT, container.e.Type), Place: place}}
	if l.isMutable(container.t) {
		args[0].Constrained = ir.Bool(false)
	}
	for _, v := range actuals {
		args = append(args, &pb.Call_Argument{Value: v.e, Place: place})
	}
	l.emit(n, &pb.Stmt{Implicit: true, Kind: &pb.Stmt_Call{Call: &pb.Call{Callee: l.subprogramID(add), Args: args, Opaque: true}}})
}

// takeContract gives an adder the contract of its procedure, which must behave as a function does.
// An annotated container's procedure is checked to have no globals where it is declared.
func (l *lowerer) takeContract(s *standIn, procedure *pb.Subprogram, annotated bool) {
	global := procedure.Global
	switch {
	case procedure.Unsupported != "":
		s.Unsupported = procedure.Unsupported
	case !ir.IsTrue(procedure.AlwaysTerminates) || len(procedure.ExceptionalCases)+len(procedure.ProgramExit) > 0:
		s.Unsupported = "container aggregate whose procedure may not return"
	case global == nil && !procedure.Pure && !annotated,
		len(global.GetInputs())+len(global.GetInOuts())+len(global.GetOutputs())+len(global.GetProofIns()) > 0:
		s.Unsupported = "container aggregate whose procedure may have globals"
	}
	before, after := map[string]*pb.Expr{}, map[string]*pb.Expr{}
	for i, id := range procedure.Params {
		before[id], after[id] = s.params[i].e, s.params[i].e
	}
	after[procedure.Params[0]] = s.result.e
	var rename func(e *pb.Expr, names map[string]*pb.Expr) *pb.Expr
	rename = func(e *pb.Expr, names map[string]*pb.Expr) *pb.Expr {
		return ir.Rewrite(ir.Unchecked(e), func(e *pb.Expr) *pb.Expr {
			switch e.Op {
			case pb.Expr_OLD:
				return rename(e.Args[0], before)
			case pb.Expr_CONSTRAINED:
				return ir.Bool(false)
			case pb.Expr_VAR:
				return names[e.Name]
			}
			return nil
		})
	}
	for _, c := range procedure.Requires {
		s.Requires = append(s.Requires, &pb.Condition{Rule: c.Rule, Expr: rename(c.Expr, before), Place: c.Place})
	}
	for _, c := range procedure.Ensures {
		s.Ensures = append(s.Ensures, &pb.Condition{Rule: c.Rule, Expr: rename(c.Expr, after), Place: c.Place})
	}
	s.Ensures = append(s.Ensures, &pb.Condition{Expr: l.sameConstraint(s.params[0], s.result), Place: s.Place})
}

// sameConstraint says that a value has kept the discriminants that an assignment cannot change.
func (l *lowerer) sameConstraint(before, after value) *pb.Expr {
	var kept []*pb.Expr
	for _, d := range l.discriminants(before.t) {
		if !l.isMutable(before.t) {
			kept = append(kept, ir.Op(pb.Expr_EQ, ir.BoolType, l.field(before.e, d), l.field(after.e, d)))
		}
	}
	return ir.And(kept...)
}
