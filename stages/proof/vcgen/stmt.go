package vcgen

import (
	"cmp"
	"slices"

	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/proof/term"
	"sparkcheck/stages/rules"
)

// frame is the body being executed: the one being proved, or an inlined one.
type frame struct {
	sub        *pb.Subprogram // nil in a package
	calls      []*pb.Place
	returns    []state
	targets    []*target
	handlers   []*handling
	occurrence *term.Term // the exception of the innermost handler that is running
	terminates *term.Term // when it must terminate; nil if it need not
	sealed     bool       // it must not end the program
}

// target is a loop or block that is being executed.
type target struct {
	label string
	exits []state
	entry variables
}

func (x *executor) target(label string) *target {
	for _, t := range slices.Backward(x.frame.targets) {
		if t.label == label {
			return t
		}
	}
	x.refuse("a jump to %q, which does not enclose it", label)
	return nil
}

// labelled runs body, and then goes on from its end and from its exits.
func (x *executor) labelled(label string, body func(*target)) {
	t, f := &target{label: label}, x.frame
	f.targets = append(f.targets, t)
	body(t)
	f.targets = f.targets[:len(f.targets)-1]
	x.join(t.exits...)
}

// ways returns the lists that receive the paths that jump out of the current statement.
func (f *frame) ways() []*[]state {
	ways := []*[]state{&f.returns}
	for _, t := range f.targets {
		ways = append(ways, &t.exits)
	}
	for _, h := range f.handlers {
		ways = append(ways, &h.caught)
	}
	return ways
}

// block runs the final statements once for each place that the block is left for.
func (x *executor) block(b *pb.Block) {
	var ways []*[]state
	if len(b.Finally) > 0 {
		ways = x.frame.ways()
	}
	earlier := make([]int, len(ways))
	for i, way := range ways {
		earlier[i] = len(*way)
	}
	x.labelled(b.Label, func(*target) { x.stmts(b.Stmts) })
	end, place := x.state, x.place
	for i, way := range ways {
		if x.resume((*way)[earlier[i]:]); !x.dead() {
			x.finally(b)
			*way = append((*way)[:earlier[i]], x.state)
		}
	}
	x.state, x.place = end, place
	if b.Label != unfinished {
		x.finally(b)
	}
}

// finally runs the final statements of a block, from which no exception may come.
func (x *executor) finally(b *pb.Block) {
	f, handlers := x.frame, x.frame.handlers
	f.handlers = nil
	x.stmts(b.Finally)
	f.handlers = handlers
}

// leave moves the current path to a list of states.
func (x *executor) leave(to *[]state) {
	*to = append(*to, x.state)
	x.jumps++
	x.stop()
}

func (x *executor) stmts(list []*pb.Stmt) {
	start, from, jumps := x.state, 0, x.jumps
	for i, s := range list {
		x.stmt(s)
		if s.GetAssert().GetCut() {
			x.cut(start, list[from:i], s.GetAssert().Condition, x.jumps > jumps)
		} else if d := s.GetDeclare(); s.GetElaborate() != nil || d != nil && x.View.Object(d.Object).Kind != pb.Object_TEMPORARY {
			start, from, jumps = x.state, i+1, x.jumps
		}
	}
}

// cut forgets what a sequence of statements did, but for a condition.
func (x *executor) cut(start state, done []*pb.Stmt, condition *pb.Condition, jumped bool) {
	if jumped && x.dead() {
		return
	}
	reached := x.state
	x.state = start
	if jumped {
		x.guard = reached.guard // which keeps this path apart from those that jumped out
	}
	x.vars.partial = reached.vars.partial
	x.forget(x.writesOf(done, nil), nil)
	x.assume(x.term(x.code().logic(), condition.Expr))
}

func (x *executor) stmt(s *pb.Stmt) {
	if s.Audience == pb.Stmt_FLOW {
		return
	}
	if s.Place != nil {
		x.place = s.Place
	}
	if !x.unseen && (s.Audience == pb.Stmt_PROOF || s.GetSuppose() != nil || s.Implicit && s.GetEvaluate() != nil) {
		x.unseen = true
		defer func() { x.unseen = false }()
		if s.Audience != pb.Stmt_PROOF {
			x.checkUnseenRecursion(s.GetEvaluate().GetExpr())
		}
	}
	switch k := s.Kind.(type) {
	case *pb.Stmt_Declare:
		implied := x.implied
		x.implied = implied || s.Implicit && x.View.Object(k.Declare.Object).Kind != pb.Object_TEMPORARY
		x.declaration(k.Declare)
		x.implied = implied
	case *pb.Stmt_Assign:
		at, _ := x.locate(x.code(), k.Assign.Target)
		x.store(at, x.eval(x.codeFor(at.object), k.Assign.Value))
	case *pb.Stmt_Call:
		x.callProcedure(k.Call, x.place)
	case *pb.Stmt_If:
		x.choice(k.If)
	case *pb.Stmt_Loop:
		x.loop(k.Loop, x.place)
	case *pb.Stmt_Block:
		x.block(k.Block)
	case *pb.Stmt_Exit:
		x.leave(&x.target(k.Exit.Label).exits)
	case *pb.Stmt_Return:
		if k.Return.Value != nil {
			x.declare(x.frame.sub.Result, x.eval(x.code(), k.Return.Value))
		}
		x.leave(&x.frame.returns)
	case *pb.Stmt_Raise:
		x.raiseStatement(k.Raise)
	case *pb.Stmt_Handle:
		x.handle(k.Handle)
	case *pb.Stmt_Assert:
		x.assert(k.Assert.Condition, s.Implicit)
	case *pb.Stmt_Assume:
		x.assumption(k.Assume, s.Implicit)
	case *pb.Stmt_Evaluate:
		x.eval(x.code(), k.Evaluate.Expr)
	case *pb.Stmt_Havoc:
		x.havoc(k.Havoc.Object)
	case *pb.Stmt_Suppose:
		promising := x.promising
		x.promising = promising || k.Suppose.Promises
		before, timeless := x.state, x.timeless
		if k.Suppose.Timeless {
			x.timeless = true
			x.forgetInputs(k.Suppose.Stmts)
		}
		x.suppose(k.Suppose.Stmts)
		x.state, x.timeless = before, timeless
		x.promising = promising
	case *pb.Stmt_Elaborate:
		x.elaborateNested(x.Unit.Package(k.Elaborate.Package), k.Elaborate.Body)
	case *pb.Stmt_Invariant:
		x.refuse("a loop invariant that is not directly in its loop")
	case *pb.Stmt_Unsupported:
		x.refuse("%s", k.Unsupported.Construct)
	default:
		x.refuse("the statement %T", k)
	}
}

func (x *executor) suppose(list []*pb.Stmt) {
	before, implied := x.state, x.implied
	x.implied = true
	x.stmts(list)
	x.state, x.implied = before, implied
}

// forgetInputs gives any value, or none, to the variables that statements read.
func (x *executor) forgetInputs(list []*pb.Stmt) {
	var read, declared []string
	ir.InspectStmts(list, func(s *pb.Stmt) bool {
		declared = append(declared, s.GetDeclare().GetObject())
		for _, operand := range ir.Operands(s) {
			ir.Inspect(operand, func(e *pb.Expr) bool {
				switch e.Op {
				case pb.Expr_VAR:
					read = append(read, e.Name)
				case pb.Expr_CALL:
					read = append(read, x.callee(e.Name).reads...)
				}
				return true
			})
		}
		return true
	})
	slices.Sort(read)
	for _, id := range slices.Compact(read) {
		if x.isVariable(id) && x.View.Object(id).Kind != pb.Object_TEMPORARY && !slices.Contains(declared, id) {
			x.setPartial(id, x.vars.partial.Get(x.slot(id)) || x.unset[id])
			x.havoc(id)
		}
	}
}

// codeFor returns the environment for a value that goes to an object.
func (x *executor) codeFor(id string) env {
	e := x.code()
	e.strict = !x.View.Object(id).RelaxedInitialization
	return e
}

func (x *executor) declaration(d *pb.Declare) {
	x.needModelled(x.View.Object(d.Object).Type)
	if d.Value == nil {
		x.declare(d.Object, x.anyValue(x.code(), d.Object, nil, true))
		return
	}
	x.declare(d.Object, x.eval(x.codeFor(d.Object), d.Value))
	partial := false
	ir.Inspect(d.Value, func(e *pb.Expr) bool {
		partial = partial || e.Op == pb.Expr_UNDEFINED && !e.Absent
		return !partial
	})
	x.setPartial(d.Object, partial)
}

func (x *executor) choice(s *pb.If) {
	var ends []state
	for _, arm := range s.Arms {
		taken := x.fork(x.decided(x.term(x.code(), arm.Condition)))
		rest := x.state
		x.state = taken
		x.stmts(arm.Stmts)
		ends, x.state = append(ends, x.state), rest
	}
	x.stmts(s.Else)
	x.join(ends...)
}

// decided replaces a condition by its value, if the path fixes that.
func (x *executor) decided(condition *term.Term) *term.Term {
	if i := x.known.Range(condition); i.Single() {
		return x.b.Bool(i.Lo.Sign() != 0)
	}
	return condition
}

func (x *executor) assert(c *pb.Condition, implicit bool) {
	var holds *term.Term
	if implicit {
		x.notes = newNotes()
		holds = x.term(x.code().notional(), c.Expr)
	} else {
		holds = x.assertion(x.code(), c.Expr)
	}
	rule := c.Rule
	if rule == "" {
		rule = rules.Assertion
	}
	if implicit {
		x.checkAtRunTime(rule, c.Place, holds)
	} else {
		x.check(rule, c.Place, holds)
	}
	x.explain(c)
}

const assumedCondition = "the condition of this pragma Assume is taken on trust"

func (x *executor) assumption(s *pb.Assume, implicit bool) {
	if !implicit || s.Reason != "" {
		message := cmp.Or(s.Reason, assumedCondition)
		x.Assumptions = append(x.Assumptions, &pb.Assumption{Place: x.place, Message: message})
	}
	if implicit {
		x.assume(x.term(x.code().notional(), s.Condition))
		return
	}
	x.assumeProbed("assumption", x.place, x.assertion(x.code(), s.Condition), false)
}
