package flow

import (
	"slices"

	pb "sparkcheck/proto"
	"sparkcheck/stages/flow/pdg"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/rules"
)

// run adds statements to the graph, up to the first that cannot be reached.
func (b *builder) run(stmts []*pb.Stmt) {
	outer := b.current
	for i, s := range stmts {
		if s.Audience == pb.Stmt_PROOF {
			continue
		}
		if b.at == pdg.Nowhere {
			b.skip(stmts[i:])
			break
		}
		b.begin(s, s.Place, outer)
		b.stmt(s)
	}
	b.current = outer
}

func (b *builder) runQuietly(stmts []*pb.Stmt) {
	was := b.repeated
	b.repeated = true
	b.run(stmts)
	b.repeated = was
}

// begin starts the record of a statement. What is inlined counts towards its call.
func (b *builder) begin(s *pb.Stmt, place *pb.Place, outer *statement) {
	if place == nil {
		place = outer.place
	}
	b.current = &statement{
		Stmt: s, number: len(b.statements), reads: len(b.reads), place: place, block: b.at,
		quiet: s.Implicit || b.frame.outer != nil || b.repeated,
	}
	b.statements = append(b.statements, b.current)
}

// skip notes dead code. Raising an exception there is a usual defence.
func (b *builder) skip(stmts []*pb.Stmt) {
	if b.frame.outer != nil || b.repeated {
		return
	}
	found := false
	ir.InspectStmts(stmts, func(s *pb.Stmt) bool {
		if s.Audience == pb.Stmt_PROOF {
			return false
		}
		switch s.Kind.(type) {
		case *pb.Stmt_Assign, *pb.Stmt_Call, *pb.Stmt_If, *pb.Stmt_Loop, *pb.Stmt_Return, *pb.Stmt_Exit, *pb.Stmt_Declare:
			if !found && !s.Implicit && s.Place != nil {
				b.dead, found = append(b.dead, s.Place), true
			}
		}
		return !found
	})
}

func (b *builder) stmt(s *pb.Stmt) {
	switch k := s.Kind.(type) {
	case *pb.Stmt_Declare:
		b.declare(k.Declare)
	case *pb.Stmt_Assign:
		b.assign(k.Assign)
	case *pb.Stmt_Call:
		b.callProcedure(k.Call)
	case *pb.Stmt_If:
		b.choose(s, k.If)
	case *pb.Stmt_Loop:
		b.repeat(k.Loop)
	case *pb.Stmt_Invariant:
		for _, e := range ir.Operands(s) {
			b.assert(e)
		}
	case *pb.Stmt_Block:
		b.block(k.Block)
	case *pb.Stmt_Exit:
		b.leave(b.targets[k.Exit.Label])
	case *pb.Stmt_Return:
		b.giveBack(k.Return)
	case *pb.Stmt_Raise:
		b.raise(k.Raise)
	case *pb.Stmt_Handle:
		b.handle(k.Handle)
	case *pb.Stmt_Assert:
		if !s.Implicit {
			b.claim(k.Assert.Condition.GetExpr())
		}
	case *pb.Stmt_Assume:
		if !s.Implicit {
			b.assert(k.Assume.Condition)
		}
	case *pb.Stmt_Evaluate:
		b.evaluate(s, k.Evaluate.Expr)
	case *pb.Stmt_Havoc:
		b.store(location{part: b.variable(k.Havoc.Object).root}, value{})
	case *pb.Stmt_Suppose: // for proof only
	case *pb.Stmt_Elaborate:
		b.elaborate(k.Elaborate)
	case *pb.Stmt_Unsupported:
		b.decline(k.Unsupported.Construct, nil)
	default:
		b.decline("kind of statement", nil)
	}
}

func (b *builder) declare(d *pb.Declare) {
	o := b.unit.object(d.Object)
	if b.subject.receives(o) {
		return
	}
	initial := b.evalFor(o, d.Value)
	v := b.variable(d.Object)
	b.create(v, initial)
	if d.Borrows != nil {
		b.borrow(v, d.Borrows)
	}
	if v.Kind == pb.Object_TEMPORARY {
		v.held = d.Value
	}
	if len(v.leaves) == 0 {
		b.observe(b.flatten(initial))
	}
}

// borrow makes the writes through a borrower writes of a path too. The borrow
// itself takes the permission to write (SPARK RM 3.10(11)).
func (b *builder) borrow(borrower *variable, path *pb.Expr) {
	if l, ok := b.locate(path); ok {
		l.partial, l.irregular = true, true
		borrower.borrowed = &l
		b.store(l, value{})
		b.current.quiet = true
	}
}

func (b *builder) assign(assign *pb.Assign) {
	v := b.eval(assign.Value)
	reads := len(b.reads)
	b.store(b.locateTarget(assign.Target), v)
	if source := b.unit.plain(assign.Value); source.Op == pb.Expr_VAR && source.Name == b.lastResult {
		site := &b.calls[b.lastResultCall]
		site.result, site.resultReads = assign.Target, b.reads[reads:]
	}
}

func (b *builder) locateTarget(e *pb.Expr) location {
	l, ok := b.locate(e)
	if !ok {
		b.decline("target that is not part of a variable", e.Place)
		return location{part: &part{owner: &variable{Object: &pb.Object{}}}}
	}
	return l
}

// claim adds an assertion. One that is statically false ends its path.
func (b *builder) claim(condition *pb.Expr) {
	b.assert(condition)
	if !isKeptOpen(condition) && ir.IsFalse(b.unit.decide(fold(b.unit.withValues(condition)))) {
		b.at = pdg.Nowhere
	}
}

// evaluate adds an expression whose value only checks use. What it reads must be
// initialized; but a renamed object is not read, and a constant that only a check
// needs is no input. A constraint that is statically wrong ends its path.
func (b *builder) evaluate(s *pb.Stmt, e *pb.Expr) {
	if !s.Implicit {
		b.observe(b.scalar(e))
		return
	}
	first := len(b.reads)
	b.mention(e)
	kept := slices.DeleteFunc(b.reads[first:], func(a access) bool {
		v := a.part.owner
		v.mentioned = true
		return isConstant(v.Object)
	})
	b.reads = b.reads[:first+len(kept)]
	if e.Op == pb.Expr_CHECK && e.Name == rules.RangeCheck && ir.IsFalse(e.Args[1]) {
		b.at = pdg.Nowhere
	}
}

func (b *builder) leave(t target) {
	b.link(t)
	b.at = pdg.Nowhere
}

func (b *builder) giveBack(r *pb.Return) {
	if result := b.frame.sub.GetResult(); r.Value != nil {
		v := b.evalFor(b.unit.object(result), r.Value)
		v.undefined = false
		b.create(b.variable(result), v)
	}
	b.leave(b.frame.returns)
}

func (b *builder) block(block *pb.Block) {
	hasCleanup := slices.ContainsFunc(block.Finally, func(s *pb.Stmt) bool { return s.Audience != pb.Stmt_PROOF })
	if hasCleanup {
		b.cleanups = append(b.cleanups, block.Finally)
	}
	if block.Label == "" {
		b.run(block.Stmts)
	} else {
		end := b.newTarget()
		b.targets[block.Label] = end
		b.run(block.Stmts)
		b.join(end.block)
	}
	if hasCleanup {
		b.cleanups = b.cleanups[:len(b.cleanups)-1]
		b.runQuietly(block.Finally)
	}
}

func (b *builder) choose(s *pb.Stmt, choice *pb.If) {
	end, whole := b.graph.NewBlock(), b.current
	b.nesting++
	for _, arm := range choice.Arms {
		if b.at == pdg.Nowhere {
			b.skip(arm.Stmts)
			continue
		}
		if arm != choice.Arms[0] && arm.Condition.Place != nil {
			b.begin(s, arm.Condition.Place, whole)
		}
		b.current.effects = append(b.current.effects, b.branch(b.scalar(arm.Condition)))
		taken, passed := b.at, b.at
		if condition := b.unit.decide(arm.Condition); ir.IsFalse(condition) {
			taken = pdg.Nowhere
		} else if ir.IsTrue(condition) {
			passed = pdg.Nowhere
		}
		b.follow(taken)
		b.run(arm.Stmts)
		b.graph.Link(b.at, end)
		b.follow(passed)
	}
	b.run(choice.Else)
	b.nesting--
	b.join(end)
}
