package vcgen

import (
	"math/big"
	"slices"

	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/proof/term"
	"sparkcheck/stages/rules"
)

// A loop is cut at its invariant, which may stand anywhere in its body:
//
//	leave, unless the loop is entered
//	the statements before the invariant; prove it
//	forget what the loop writes; assume the invariant
//	the statements after it
//	leave, unless there is another iteration
//	the statements before the invariant; prove it, and the variants; stop

// maxUnrolling is the most iterations that GNATprove unrolls.
const maxUnrolling = 20

// split is a loop's statements around its invariant.
type split struct {
	before, after []*pb.Stmt
	invariant     *pb.Invariant
	place         *pb.Place
}

// unfinished labels the first half of a block that is split: only a jump leaves it.
const unfinished = "%unfinished"

func splitAtInvariant(list []*pb.Stmt) (split, bool) {
	for i, s := range list {
		if invariant := s.GetInvariant(); invariant != nil {
			return split{slices.Clip(list[:i]), list[i+1:], invariant, s.Place}, true
		}
		if inner, ok := splitAtInvariant(s.GetBlock().GetStmts()); ok {
			// A jump from before the invariant to the block's end then finds no target, and is refused.
			finally := s.GetBlock().Finally
			rest := &pb.Stmt{Kind: &pb.Stmt_Block{Block: &pb.Block{Label: s.GetBlock().Label, Stmts: inner.after, Finally: finally}}}
			if len(finally) > 0 {
				inner.before = []*pb.Stmt{{Kind: &pb.Stmt_Block{Block: &pb.Block{Label: unfinished, Stmts: inner.before, Finally: finally}}}}
			}
			inner.before = slices.Concat(list[:i], inner.before)
			inner.after = append([]*pb.Stmt{rest}, list[i+1:]...)
			return inner, true
		}
	}
	return split{after: list}, false
}

// iteration is a loop that is being executed.
type iteration struct {
	*pb.Loop
	split
	target      *target
	first, last *term.Term // of the loop parameter, in the order of execution
	step        *term.Term
}

func (x *executor) loop(l *pb.Loop, place *pb.Place) {
	it := &iteration{Loop: l}
	it.split, _ = splitAtInvariant(l.Stmts)
	var over bounds
	if l.Variable != "" {
		over = x.interval(x.code(), l.Range)
		it.first, it.last, it.step = over.low, over.high, x.b.Int(1)
		if l.Reverse {
			it.first, it.last, it.step = over.high, over.low, x.b.Int(-1)
		}
	}
	x.labelled(l.Label, func(t *target) {
		it.target = t
		if values, ok := x.unrollable(it, over); ok {
			x.unroll(it, over, values)
			return
		}
		if l.Variable != "" {
			x.continueIf(it, x.b.Le(over.low, over.high))
			x.setIndex(it, it.first)
		}
		x.testCondition(it)
		x.enterLoop(it, place)
		x.skipFiltered(it, it.first)
		x.cutLoop(it, over, place)
	})
}

func (x *executor) continueIf(it *iteration, condition *term.Term) {
	it.target.exits = append(it.target.exits, x.fork(x.b.Not(x.decided(condition))))
}

func (x *executor) testCondition(it *iteration) {
	if it.While != nil {
		x.continueIf(it, x.term(x.code(), it.While))
	}
}

func (x *executor) setIndex(it *iteration, index *term.Term) {
	x.declare(it.Variable, x.position(x.View.Object(it.Variable).Type, index))
}

// skipFiltered goes on from an index to the first that passes the loop's filter, or leaves the loop.
func (x *executor) skipFiltered(it *iteration, from *term.Term) {
	if it.Filter == nil {
		return
	}
	next := x.b.Apply(x.fresh(it.Variable).name, term.Int, term.Interval{})
	low, high, ahead := from, x.b.Sub(next, it.step), func(a, b *term.Term) *term.Term { return x.b.Le(x.b.Mul(it.step, a), x.b.Mul(it.step, b)) }
	if it.Reverse {
		low, high = high, low
	}
	bound := func(name string) *pb.Expr { return ir.Named(pb.Expr_BOUND, name, ir.IntType) }
	passes := ir.Rewrite(it.Filter, func(e *pb.Expr) *pb.Expr {
		if e.Op == pb.Expr_VAR && e.Name == it.Variable {
			return ir.Op(pb.Expr_CONVERT, e.Type, bound("%skipped"))
		}
		return nil
	})
	skipped := ir.Named(pb.Expr_FOR_ALL, "%skipped", ir.BoolType, bound("%low"), bound("%high"), ir.Not(passes))
	skipped.Binding = &pb.Expr_Binding{Types: []string{ir.IntType}}
	x.assume(x.b.And(ahead(from, next), ahead(next, x.b.Add(it.last, it.step))))
	x.assume(x.term(x.code().logic().bind("%low", x.position(ir.IntType, low)).bind("%high", x.position(ir.IntType, high)), skipped))
	x.continueIf(it, ahead(next, it.last))
	x.setIndex(it, next)
	x.assume(x.term(x.code(), it.Filter))
}

func (x *executor) enterLoop(it *iteration, place *pb.Place) {
	it.target.entry = x.vars
	x.suppose(it.Entry)
	if isConditional(x.Unit.Subprogram(x.owner)) && x.frame.terminates != nil && it.Variable == "" && len(it.invariant.GetProgress()) == 0 {
		x.demand(rules.TerminationCheck, place, x.b.Not(x.frame.terminates))
	}
}

func (x *executor) cutLoop(it *iteration, over bounds, place *pb.Place) {
	x.stmts(it.before)
	x.proveInvariant(it, rules.LoopInvariantInit)
	var index *term.Term
	if it.Variable != "" {
		values := term.Interval{Lo: over.low.Range.Lo, Hi: over.high.Range.Hi}
		if values.Empty() {
			values = term.Interval{}
		}
		index = x.b.Apply(x.fresh(it.Variable).name, term.Int, values)
		x.assume(x.b.Between(over.low, index, over.high))
		x.setIndex(it, index)
	}
	serial := x.serial
	x.forget(x.writesOf(it.Stmts, it), index)
	x.noteLoopGap(it, place, serial)
	for _, test := range []*pb.Expr{it.While, it.Filter} {
		if test != nil && !x.writesOf(it.before, nil).affect(x, test) {
			x.assume(x.term(x.code().logic(), test))
		}
	}
	if conditions := it.invariant.GetConditions(); len(conditions) > 0 {
		x.assumeProbed("loop invariant", it.place, x.conjunction(x.code().logic(), conditions), true)
	}
	variants := x.loopVariants(it)
	x.stmts(it.after)
	if index != nil {
		x.continueIf(it, x.b.Lt(x.b.Mul(it.step, index), x.b.Mul(it.step, it.last)))
		x.setIndex(it, x.b.Add(index, it.step))
		x.skipFiltered(it, x.b.Add(index, it.step))
	}
	x.testCondition(it)
	x.stmts(it.before)
	x.proveInvariant(it, rules.LoopInvariantPreserved)
	for i, now := range x.loopVariants(it) {
		progress := it.invariant.Progress[i]
		x.demand(rules.LoopVariant, progress.Place, x.progress(progress.Variants, variants[i], now))
	}
	x.stop()
}

func (x *executor) proveInvariant(it *iteration, rule string) {
	// What is proved of the first iteration says nothing of an arbitrary one, and would only burden it.
	before := x.path
	for _, c := range it.invariant.GetConditions() {
		x.place = c.Place
		if c.Rule == "" || c.Rule == rules.LoopInvariant {
			x.check(rule, c.Place, x.assertion(x.code(), c.Expr))
		} else {
			x.check(c.Rule, c.Place, x.assertion(x.code(), c.Expr))
		}
	}
	if rule == rules.LoopInvariantInit {
		x.path = before
	}
}

func (x *executor) loopVariants(it *iteration) [][]*term.Term {
	var all [][]*term.Term
	for _, progress := range it.invariant.GetProgress() {
		var values []*term.Term
		for _, v := range progress.Variants {
			values = append(values, x.numeric(x.assertion(x.code(), v.Expr)))
		}
		all = append(all, values)
	}
	return all
}

// staticRange returns the values of a bound, as far as GNATprove would see them:
// it does not follow assignments.
func (x *executor) staticRange(bound *pb.Expr, value *term.Term) term.Interval {
	static := true
	ir.Inspect(ir.Unchecked(bound), func(e *pb.Expr) bool {
		switch e.Op {
		case pb.Expr_FIRST, pb.Expr_LAST, pb.Expr_LENGTH:
			return false
		case pb.Expr_VAR:
			static = static && (!x.isVariable(e.Name) || x.View.Object(e.Name).Kind == pb.Object_TEMPORARY)
		}
		return static
	})
	if subtype := x.typ(bound.Type).values; !static && x.known.Range(value).Within(subtype) {
		return subtype
	}
	return value.Range
}

// unrollable returns the values that the parameter of a short loop may take.
func (x *executor) unrollable(it *iteration, over bounds) (term.Interval, bool) {
	if it.Variable == "" || it.invariant != nil {
		return term.Interval{}, false
	}
	values := term.Interval{Lo: x.staticRange(it.Range.Low, over.low).Lo, Hi: x.staticRange(it.Range.High, over.high).Hi}
	count, few := values.Count(maxUnrolling)
	if !few || count <= 1 {
		return values, few
	}
	simple := !x.NoUnrolling
	ir.InspectStmts(it.Stmts, func(s *pb.Stmt) bool {
		if d := s.GetDeclare(); d != nil {
			o := x.View.Object(d.Object)
			kind := x.typ(o.Type).Kind
			simple = simple && (o.Kind == pb.Object_TEMPORARY || kind != pb.Type_ARRAY && kind != pb.Type_RECORD)
		}
		return simple
	})
	return values, simple
}

func (x *executor) unroll(it *iteration, over bounds, values term.Interval) {
	count, _ := values.Count(maxUnrolling)
	it.target.entry = x.vars
	x.under(x.b.Le(over.low, over.high), func() { x.suppose(it.Entry) })
	for n := range max(1, count) {
		if it.Reverse {
			n = count - 1 - n
		}
		index := x.b.Big(new(big.Int).Add(values.Lo, big.NewInt(int64(n))))
		skipped := x.fork(x.b.Not(x.decided(x.b.Between(over.low, index, over.high))))
		x.setIndex(it, index)
		x.stmts(it.Stmts)
		x.join(skipped)
		if x.dead() {
			return
		}
	}
}
