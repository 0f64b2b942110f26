package effects

import (
	"cmp"
	"slices"

	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/rules"
)

// walker finds the globals of one body in a single pass over its statements.
//
// It keeps the set of facts that hold on every path to the current point: "this
// component is written" and "this subprogram was called". A read counts as an
// input unless its components are in the set, and a global is an output if its
// components are in the set at every return. The set only grows along a path, so
// the first iteration of a loop sees the least, and no fixpoint is needed.
//
// As in GNATprove, a call whose globals are generated is not ordered against the
// rest of the body: what it reads is an input wherever it stands.
type walker struct {
	*unitFacts
	from  path
	frame string // the subprogram whose own objects are not globals
	// tracing leaves out what only proof evaluates, and callsOnly all objects.
	tracing, callsOnly bool

	declared      map[string]uses // by callee
	uses          uses
	callees       map[string]pb.RoutineSkeleton_Callee_Kind
	unboundedLoop bool
	unsupported   string
	tasking       *pb.Tasking
	unlocked      map[string]bool // the callees that some call reaches without taking a lock

	facts     facts
	returned  *junction
	labels    map[string]*junction
	opened    int                 // labels met so far
	loops     map[string]*pb.Loop // by loop variable
	outermost int                 // the least depth of the targets of the jumps in the current loop
	asserting bool
	raising   bool         // the subprogram may propagate an exception
	cleanups  [][]*pb.Stmt // what leaving each enclosing block runs
	testing   []string     // the types whose predicates are being walked

	place *pb.Place            // of what is being walked
	first map[string]*pb.Place // where each global, callee and nested package is first met
	met   []string

	designated []string
	spoilt     []string // what some call may leave uninitialized
}

func (u *unitFacts) walk(owner, frame string) *walker {
	return u.walkAt(pathOf(u.Unit, ir.Inside(owner)), frame)
}

func (u *unitFacts) walkAt(from path, frame string) *walker {
	return &walker{
		unitFacts: u, from: from, frame: frame, uses: uses{}, callees: map[string]pb.RoutineSkeleton_Callee_Kind{},
		facts: facts{holds: map[string]bool{}}, returned: &junction{},
		labels: map[string]*junction{}, loops: map[string]*pb.Loop{}, first: map[string]*pb.Place{},
		tasking: &pb.Tasking{}, unlocked: map[string]bool{}, declared: map[string]uses{},
	}
}

func (w *walker) subprogram(sub *pb.Subprogram) {
	for _, id := range append([]string{sub.Result}, sub.Params...) {
		w.mentionType(w.Object(id).GetType())
	}
	for _, e := range Selectors(sub) {
		w.expr(e)
	}
	w.conditions(sub.Requires)
	for _, v := range sub.Variants {
		w.assertion(v.Expr)
	}
	w.assertion(sub.AlwaysTerminates)
	w.expr(sub.Barrier)
	w.raising = len(sub.ExceptionalCases) > 0
	w.code(sub.Body)
	w.facts.arrive(w.returned)
	w.facts.resume(w.returned)
	w.conditions(slices.Concat(sub.Ensures, sub.RefinedEnsures, sub.ProgramExit))
	for _, c := range sub.ExceptionalCases {
		w.assertion(c.Consequence.GetExpr())
	}
}

// IsImplied reports whether a condition comes from a type, not from the contract that holds it.
func IsImplied(c *pb.Condition) bool { return c.GetRule() == rules.InvariantCheck }

func (w *walker) conditions(list []*pb.Condition) {
	for _, c := range list {
		if IsImplied(c) {
			w.mention(c.Expr)
		} else {
			w.assertion(c.Expr)
		}
	}
}

// markWhole finds the globals that are written on every path, at the end of a walk.
func (w *walker) markWhole() {
	for id, u := range w.uses {
		if u.has(written) && (w.facts.dead || w.isWritten(w.entire(id))) && !slices.Contains(w.spoilt, id) {
			w.uses[id] |= whole
		}
	}
}

// strength returns how sure a call is, at the end of a walk.
func (w *walker) strength(callee string) pb.RoutineSkeleton_Callee_Kind {
	if w.callees[callee] == pb.RoutineSkeleton_Callee_POSSIBLE && (w.facts.dead || w.facts.holds[callee]) {
		return pb.RoutineSkeleton_Callee_CERTAIN
	}
	return w.callees[callee]
}

func (w *walker) finish(r *pb.RoutineSkeleton) {
	w.markWhole()
	for _, id := range ir.SortedKeys(w.callees) {
		r.Callees = append(r.Callees, &pb.RoutineSkeleton_Callee{Id: id, Kind: w.strength(id), Locked: w.isLocked(id)})
	}
	addTasking(w.tasking, r.Tasking, false)
	r.Tasking = normalized(w.tasking)
	r.BodyPath, r.Uses, r.UnboundedLoop, r.Unsupported = w.from, w.uses.encode().Uses, w.unboundedLoop, w.unsupported
}

func (w *walker) isLocked(callee string) bool {
	return w.Subprogram(callee).GetConcurrentType() != "" && !w.unlocked[callee]
}

// code also takes in the part of a body that is outside SPARK, where whatever is
// written counts as read too.
func (w *walker) code(code *pb.Code) {
	w.stmts(code.GetStmts())
	w.place = cmp.Or(code.GetPlace(), w.place)
	for _, id := range code.GetReads() {
		w.apply(id, read)
	}
	for _, id := range code.GetWrites() {
		w.apply(id, read|written)
	}
	w.perhaps(func() {
		for _, id := range code.GetCalls() {
			w.call(id, nil)
		}
	})
}

func (w *walker) decline(construct string) {
	if w.unsupported == "" {
		w.unsupported = construct
	}
}

func (w *walker) stmts(list []*pb.Stmt) {
	for _, s := range list {
		w.stmt(s)
	}
}

func (w *walker) stmt(s *pb.Stmt) {
	w.place = cmp.Or(s.Place, w.place)
	if s.Audience == pb.Stmt_PROOF {
		w.mentionStmts([]*pb.Stmt{s})
		return
	}
	switch k := s.Kind.(type) {
	case *pb.Stmt_Declare:
		w.declare(k.Declare)
	case *pb.Stmt_Assign:
		w.expr(k.Assign.Value)
		w.assign(k.Assign.Target)
	case *pb.Stmt_Call:
		w.callStmt(k.Call)
	case *pb.Stmt_If:
		w.ifStmt(k.If)
	case *pb.Stmt_Loop:
		w.loop(k.Loop)
	case *pb.Stmt_Block:
		w.block(k.Block)
	case *pb.Stmt_Exit:
		w.jump(w.labels[k.Exit.Label])
	case *pb.Stmt_Return:
		w.expr(k.Return.Value)
		w.jump(w.returned)
	case *pb.Stmt_Raise:
		w.raise()
		w.facts.dead = true
	case *pb.Stmt_Handle:
		w.handle(k.Handle)
	case *pb.Stmt_Assert, *pb.Stmt_Assume, *pb.Stmt_Invariant:
		for _, e := range ir.Operands(s) {
			if s.Implicit && s.GetInvariant() == nil {
				w.mention(e)
			} else {
				w.assertion(e)
			}
		}
	case *pb.Stmt_Evaluate:
		w.evaluate(k.Evaluate.Expr, s.Implicit)
	case *pb.Stmt_Havoc:
		w.apply(k.Havoc.Object, overwritten)
	case *pb.Stmt_Suppose:
		w.mentionStmts(k.Suppose.Stmts)
	case *pb.Stmt_Elaborate:
		w.elaborate(k.Elaborate)
	case *pb.Stmt_Unsupported:
		w.decline(k.Unsupported.Construct)
	default:
		w.decline("statement of an unknown kind")
	}
}

func (w *walker) block(b *pb.Block) {
	if len(b.Finally) > 0 {
		w.cleanups = append(w.cleanups, b.Finally)
	}
	end := w.label(b.Label)
	w.stmts(b.Stmts)
	w.facts.arrive(end)
	w.facts.resume(end)
	if len(b.Finally) > 0 {
		w.cleanups = w.cleanups[:len(w.cleanups)-1]
		w.stmts(b.Finally)
	}
}

// leave takes the current path to a junction, through the blocks that it leaves.
func (w *walker) leave(to *junction) {
	enclosing := w.cleanups
	w.perhaps(func() {
		for i := len(enclosing) - 1; i >= to.cleanups; i-- {
			w.cleanups = slices.Clip(enclosing[:i])
			w.stmts(enclosing[i])
		}
		w.facts.arrive(to)
	})
	w.cleanups = enclosing
}

// raise takes in the path of an exception. An output must be written on it too,
// if it may leave the subprogram (SPARK RM 6.1.9).
func (w *walker) raise() {
	if w.raising {
		w.leave(w.returned)
	} else {
		w.leave(w.facts.junction())
	}
}

// evaluate takes in an expression whose value is dropped. One that lowering
// added is there only for its checks.
func (w *walker) evaluate(e *pb.Expr, implicit bool) {
	switch {
	case !implicit:
		w.expr(e)
	case w.tracing:
		w.callsIn(e)
	default:
		w.mention(e)
	}
}

// callsIn takes in the calls of an expression that is run although its value is dropped, as a constraint is.
func (w *walker) callsIn(e *pb.Expr) {
	outer, objects := w.place, w.callsOnly
	w.callsOnly = true
	w.perhaps(func() { w.assertion(e) })
	w.place, w.callsOnly = outer, objects
}

func (w *walker) declare(d *pb.Declare) {
	w.expr(d.Value)
	o := w.Object(d.Object)
	if root := ir.Root(d.Borrows); root != "" {
		w.apply(root, written)
	}
	w.mentionType(o.GetType())
	if isConstant(o) {
		w.values[d.Object] = d.Value
	}
	if w.isGlobal(d.Object) {
		w.initialize(w.entire(d.Object), d.Value)
	}
}

func (w *walker) ifStmt(s *pb.If) {
	end := w.facts.junction()
	wasDead := w.facts.dead
	arm := func(stmts []*pb.Stmt) {
		w.stmts(stmts)
		w.facts.arrive(end)
		w.facts.rewind(end, wasDead)
	}
	for _, a := range s.Arms {
		w.expr(a.Condition)
		if ir.IsFalse(a.Condition) && hasNoDeclaration(a.Stmts) {
			continue
		}
		arm(a.Stmts)
	}
	arm(s.Else)
	w.facts.resume(end)
}

// hasNoDeclaration reports whether statements can be left out without losing a constant's value.
func hasNoDeclaration(stmts []*pb.Stmt) bool {
	found := false
	ir.InspectStmts(stmts, func(s *pb.Stmt) bool {
		found = found || s.GetDeclare() != nil || s.GetElaborate() != nil
		return !found
	})
	return !found
}

// handle starts each handler from what held before the handled statements.
func (w *walker) handle(s *pb.Handle) {
	end := w.facts.junction()
	wasDead := w.facts.dead
	w.stmts(s.Stmts)
	w.facts.arrive(end)
	for _, h := range s.Handlers {
		w.facts.rewind(end, wasDead)
		w.stmts(h.Stmts)
		w.facts.arrive(end)
	}
	w.facts.resume(end)
}

// perhaps walks code that may be left out.
func (w *walker) perhaps(walk func()) {
	start, wasDead := w.facts.junction(), w.facts.dead
	walk()
	w.facts.rewind(start, wasDead)
}

func (w *walker) label(name string) *junction {
	end := w.facts.junction()
	w.opened++
	end.depth, end.cleanups = w.opened, len(w.cleanups)
	w.labels[name] = end
	return end
}

func (w *walker) jump(to *junction) {
	if to == nil {
		w.decline("jump to a label that is not around it")
		return
	}
	w.leave(to)
	w.facts.dead = true
	w.outermost = min(w.outermost, to.depth)
}

func (w *walker) loop(l *pb.Loop) {
	w.expr(l.While)
	w.expr(l.Range.GetLow())
	w.expr(l.Range.GetHigh())
	w.mentionStmts(l.Entry)
	w.unboundedLoop = w.unboundedLoop || l.Variable == "" && !hasVariant(l.Stmts)
	end := w.label(l.Label)
	runs := l.Variable == "" && (l.While == nil || ir.IsTrue(l.While))
	if l.Variable != "" {
		w.loops[l.Variable] = l
		runs = l.While == nil && ir.IsTrue(ir.Compare(pb.Expr_LE, w.static(l.Range.Low), w.static(l.Range.High)))
	}
	if !runs {
		w.facts.arrive(end)
	}
	left := w.iteration(l.Stmts, end)
	var filled []string
	if l.Variable != "" {
		if l.While == nil && !left {
			filled = w.filledBy(l.Variable, w.facts.since(end))
		}
		w.facts.arrive(end)
		delete(w.loops, l.Variable)
	}
	w.facts.resume(end)
	for _, fact := range filled {
		w.facts.add(fact)
	}
}

// iteration walks a loop's statements and reports whether they can leave it.
func (w *walker) iteration(stmts []*pb.Stmt, end *junction) bool {
	outer := w.outermost
	w.outermost = end.depth + 1
	w.stmts(stmts)
	left := w.outermost <= end.depth
	w.outermost = min(w.outermost, outer)
	return left
}

func hasVariant(stmts []*pb.Stmt) bool {
	return slices.ContainsFunc(stmts, func(s *pb.Stmt) bool {
		return len(s.GetInvariant().GetProgress()) > 0 || hasVariant(s.GetBlock().GetStmts())
	})
}

// elaborate takes in one half of a nested package. Its Initializes is checked
// with the package, and is trusted here.
func (w *walker) elaborate(e *pb.Elaborate) {
	p := w.Package(e.Package)
	w.meet(e.Package)
	if unbounded := w.unboundedLoop; p.Spec.GetStatus() == pb.Code_CHECKED && p.Body.GetStatus() != pb.Code_UNCHECKED {
		// So is its termination.
		defer func() { w.unboundedLoop = unbounded }()
	}
	if w.half(p, e.Body) {
		for id, u := range w.catalog.expandAll(dependsUses(p.Initializes), w.from).all() {
			w.apply(id, u)
		}
	}
}

// half takes in a package's declaration or body, and reports whether that ends
// its elaboration.
func (w *walker) half(p *pb.Package, body bool) bool {
	if body {
		w.code(p.Body)
	} else {
		w.code(p.Spec)
	}
	last := body || p.Body.GetStatus() == pb.Code_ABSENT
	if last {
		w.assertion(p.InitialCondition.GetExpr())
	}
	return last
}
