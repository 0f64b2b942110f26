package lower

import (
	"cmp"
	"math/big"
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/rules"
)

// loopState is a loop that is being lowered.
type loopState struct {
	node      *syntax.LoopStmt
	loop      *pb.Loop
	invariant *pb.Stmt
	// exit is the label to leave, if the loop is the innermost of a nest made for it.
	exit string
	// iteration tells the functions of one iteration from those of the next, if any is declared.
	iteration *pb.Expr
}

// iterationOf returns the object that stands for the iteration of a loop in which e is declared, or "".
func (l *lowerer) iterationOf(e *entity.Entity) string {
	for scope := e.Scope; scope != nil && !scope.LibraryLevel && !scope.IsSubprogram(); scope = scope.Scope {
		if state := l.loops[scope]; state != nil {
			if state.iteration == nil {
				state.iteration = l.temporary(pb.Object_TEMPORARY, ir.IntType, state.node)
				l.objects[state.iteration.Name].Scope = l.scopeOf(scope)
			}
			return state.iteration.Name
		}
	}
	return ""
}

func continueLabel(loop *pb.Loop) string { return loop.Label + "'continue" }

// loop lowers a loop statement (RM 5.5).
func (l *lowerer) loop(s *syntax.LoopStmt) {
	defer l.restore(l.context)
	loop := &pb.Loop{Label: l.freshName()}
	l.innermost = &loopState{node: s, loop: loop}
	l.loops[l.info.Entity(s)] = l.innermost
	outermost, member := loop, ir.Bool(true)
	begin, advance := func() {}, func() {}
	switch {
	case s.While != nil:
		loop.While = l.lazily(func() *pb.Expr { return l.condition(s.While) })
	case s.Iterator == nil:
	case l.info.Iteration(s.Iterator) == entity.OverRange:
		member = l.rangeScheme(s.Iterator, loop)
	case l.info.Iteration(s.Iterator) == entity.OverArray:
		outermost = l.arrayScheme(s.Iterator, loop)
	case l.info.Iteration(s.Iterator) == entity.OverIterable:
		begin, advance = l.containerScheme(s.Iterator, loop)
	default:
		l.decline(s, "loop over a container")
	}
	loop.Stmts = l.collect(func() {
		begin()
		if s.Iterator != nil && s.Iterator.Filter != nil {
			member = ir.And(member, l.lazily(func() *pb.Expr { return l.condition(s.Iterator.Filter) }))
		}
		if !ir.IsTrue(member) {
			l.when(ir.Not(member), s.Iterator, func() { l.exit(continueLabel(loop), s.Iterator).Implicit = true })
		}
		l.statements(s.Stmts)
		if !ir.IsTrue(member) && loop.Variable != "" && holdsInvariant(*l.out) {
			loop.Filter, (*l.out)[0].Audience = member, pb.Stmt_FLOW
		}
		l.closeJumps(continueLabel(loop), 0, s)
		advance()
	})
	if iteration := l.innermost.iteration; iteration != nil {
		start := l.collect(func() { l.only(pb.Stmt_PROOF, func() { l.declare(iteration.Name, nil, s).Implicit = true }) })
		loop.Stmts = append(start, loop.Stmts...)
	}
	if outermost != loop && (holdsInvariant(loop.Stmts) || len(loop.Entry) > 0) {
		l.declineProof(s, "invariant of a loop over a multidimensional array")
	}
	l.checkLoansAtLoop(loop)
	l.emit(s, &pb.Stmt{Kind: &pb.Stmt_Loop{Loop: outermost}})
}

// rangeScheme sets up "for I in R", and returns the condition that I is a value of R (RM 5.5(9)).
func (l *lowerer) rangeScheme(it *syntax.Iterator, loop *pb.Loop) *pb.Expr {
	parameter := l.info.Entity(it)
	t := parameter.Type
	l.need(t, it)
	loop.Range, loop.Reverse = l.narrowed(l.evaluateRange(it.Domain[0], t), t).proto(), it.Reverse
	loop.Variable = l.objectID(parameter)
	// The subtype's predicate selects iterations: it is not known of the variable.
	id := l.indexID(l.base(t))
	if len(t.Predicates()) == 0 {
		id = l.indexID(l.loopSubtype(t))
	}
	l.objects[loop.Variable].Type = id
	variable := l.recast(at(ir.Named(pb.Expr_VAR, loop.Variable, id), it), l.baseID(t))
	if id != l.typeID(l.loopSubtype(t)) {
		l.aliases[parameter] = value{e: variable, t: l.loopSubtype(t)}
	}
	return l.satisfies(variable, t)
}

// narrowed returns a static range without the ends that a static predicate of t lists nothing in.
func (l *lowerer) narrowed(r interval, t *entity.Type) interval {
	for _, p := range t.Predicates() {
		test, ok := syntax.Unparen(p.Aspect.Value).(*syntax.Membership)
		low, high, static := r.static()
		if !ok || test.Not || !static || l.info.Form(test.X) != entity.CurrentInstance {
			continue
		}
		if ends := l.endsOf(test.Choices, t); ends != nil {
			first, last := slices.MinFunc(ends, (*big.Int).Cmp), slices.MaxFunc(ends, (*big.Int).Cmp)
			r = interval{ir.BigInt(maxInt(low, first), r.low.Type), ir.BigInt(minInt(high, last), r.low.Type)}
		}
	}
	return r
}

// endsOf returns the values and bounds in some choices, or nil unless they are all static.
func (l *lowerer) endsOf(choices []syntax.Expr, t *entity.Type) []*big.Int {
	var ends []*big.Int
	for _, choice := range choices {
		var r interval
		if l.isRange(choice) {
			r = l.evaluateRange(choice, t)
		} else {
			r.low = l.position(l.repeat(choice))
			r.high = r.low
		}
		low, high, static := r.static()
		if !static {
			return nil
		}
		ends = append(ends, low, high)
	}
	return ends
}

// arrayScheme sets up "for X of A" (RM 5.5.2(11)). The given loop goes through the
// dimension that varies fastest, the last but for Fortran's; the result is the outermost.
func (l *lowerer) arrayScheme(it *syntax.Iterator, loop *pb.Loop) *pb.Loop {
	array := l.prefix(it.Domain[0])
	if ir.Root(array.e) == "" {
		l.declineIteratedCopy(it.Domain[0])
		array.e = l.hold(array.e, it)
	} else if !isSimple(array.e) {
		array.e = l.freeze(array.e, it)
		l.evaluate(array.e, it)
		array.e = ir.Unchecked(array.e)
	}
	ranges := l.allBounds(array)
	indexes := make([]*pb.Expr, len(ranges))
	for level := range ranges {
		d := len(ranges) - 1 - level
		if a, _ := array.t.Aspect("convention"); a != nil && syntax.DottedKey(a.Value) == "fortran" {
			d = level
		}
		r := ranges[d]
		if level > 0 {
			inner := &pb.Stmt{Place: syntax.PlaceOf(it), Implicit: true, Kind: &pb.Stmt_Loop{Loop: loop}}
			loop = &pb.Loop{Label: l.freshName(), Stmts: []*pb.Stmt{inner}}
		}
		indexes[d] = l.temporary(pb.Object_LOOP, l.types[r.low.Type].Base, it)
		l.objects[indexes[d].Name].Unreferenced = true
		loop.Variable, loop.Range, loop.Reverse = indexes[d].Name, r.proto(), it.Reverse
	}
	l.innermost.exit, l.loopIndexes[l.info.Entity(it)] = loop.Label, indexes
	l.aliases[l.info.Entity(it)] = value{e: l.element(array, indexes...), t: array.t.Component(), constrained: partConstrained(array), relaxed: array.relaxed}
	return loop
}

func (l *lowerer) exitStatement(s *syntax.ExitStmt) {
	state := l.loops[l.info.Entity(s)]
	label := cmp.Or(state.exit, state.loop.Label)
	if s.Continue {
		label = continueLabel(state.loop)
	}
	if s.When == nil {
		l.exit(label, s)
		return
	}
	arm := &pb.If_Arm{Condition: l.condition(s.When), Stmts: l.collect(func() { l.exit(label, s).Implicit = true })}
	l.emit(s, &pb.Stmt{Kind: &pb.Stmt_If{If: &pb.If{Arms: []*pb.If_Arm{arm}}}})
}

// loopPragma adds to the one Invariant statement of its loop (SPARK RM 5.5.3).
func (l *lowerer) loopPragma(p *syntax.Pragma) {
	state := l.innermost
	if state == nil {
		l.decline(p, "loop pragma outside a loop")
	}
	if state.invariant == nil {
		l.checkLoansAtInvariant()
		state.invariant = l.emit(p, &pb.Stmt{Kind: &pb.Stmt_Invariant{Invariant: &pb.Invariant{}}})
	} else if out := *l.out; len(out) == 0 || out[len(out)-1] != state.invariant {
		l.decline(p, "loop pragmas that are not grouped")
	}
	invariant := state.invariant.GetInvariant()
	if p.Name.Key == "loop_variant" {
		invariant.Progress = append(invariant.Progress, &pb.Invariant_Progress{Variants: l.variants(p.Args), Place: syntax.PlaceOf(p)})
		return
	}
	for _, c := range l.pragmaConditions(p) {
		invariant.Conditions = append(invariant.Conditions, condition(rules.LoopInvariant, l.assertion(c), c))
	}
}

// holdsInvariant reports whether the cut point of the enclosing loop is among the statements.
func holdsInvariant(stmts []*pb.Stmt) bool {
	return slices.ContainsFunc(stmts, func(s *pb.Stmt) bool {
		return s.GetInvariant() != nil || holdsInvariant(s.GetBlock().GetStmts())
	})
}

// loopEntry lowers X'Loop_Entry, whose prefix is evaluated when the loop is entered (SPARK RM 5.5.3.1).
func (l *lowerer) loopEntry(n syntax.Expr, a *syntax.Attribute) value {
	state := l.loops[cmp.Or(l.info.Entity(n), l.info.Entity(a))]
	if state == nil {
		l.decline(n, "attribute Loop_Entry outside its loop")
	}
	v := l.denoted(a.Prefix, target{relaxed: true})
	if !isSimple(v.e) {
		state.loop.Entry = append(state.loop.Entry, l.collect(func() { l.evaluate(v.e, a) })...)
	}
	return l.earlier(v, func(e *pb.Expr) *pb.Expr { return ir.Named(pb.Expr_LOOP_ENTRY, state.loop.Label, e.Type, e) })
}
