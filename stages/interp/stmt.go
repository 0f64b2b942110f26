package interp

import (
	"math/big"
	"slices"

	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/rules"
)

// signal is a transfer of control: the Exit, Return or Raise that is under way.
type signal struct {
	*pb.Stmt
	exception string
}

func (m *machine) expectNoException(s *signal) {
	if s != nil && s.GetRaise() != nil {
		require(false, rules.UnexpectedException, s.Place)
	}
}

func (m *machine) run(stmts []*pb.Stmt) *signal {
	for _, s := range stmts {
		if s.Audience == pb.Stmt_FLOW {
			continue
		}
		if transfer := m.step(s); transfer != nil {
			return transfer
		}
	}
	return nil
}

func (m *machine) step(s *pb.Stmt) *signal {
	m.spend(1)
	switch k := s.Kind.(type) {
	case *pb.Stmt_Declare:
		m.declare(k.Declare)
	case *pb.Stmt_Assign:
		target := m.locate(k.Assign.Target, checked)
		target.set(m.eval(k.Assign.Value, checked))
	case *pb.Stmt_Call:
		return m.callProcedure(k.Call, s.Place)
	case *pb.Stmt_If:
		if i := slices.IndexFunc(k.If.Arms, func(a *pb.If_Arm) bool { return m.holds(a.Condition, checked) }); i >= 0 {
			return m.run(k.If.Arms[i].Stmts)
		}
		return m.run(k.If.Else)
	case *pb.Stmt_Loop:
		return ending(k.Loop.Label, m.loop(k.Loop))
	case *pb.Stmt_Invariant:
		m.invariant(k.Invariant)
	case *pb.Stmt_Block:
		transfer := m.run(k.Block.Stmts)
		if transfer == nil || transfer.GetRaise() == nil || m.frame.expects(transfer.exception) {
			m.run(k.Block.Finally)
		}
		return ending(k.Block.Label, transfer)
	case *pb.Stmt_Exit:
		return &signal{Stmt: s}
	case *pb.Stmt_Return:
		if k.Return.Value != nil {
			m.create(m.frame.sub.GetResult(), m.eval(k.Return.Value, checked))
		}
		return &signal{Stmt: s}
	case *pb.Stmt_Raise:
		if k.Raise.Exception == "" {
			return &signal{s, m.frame.handling}
		}
		return &signal{s, k.Raise.Exception}
	case *pb.Stmt_Handle:
		return m.handle(k.Handle)
	case *pb.Stmt_Assert:
		m.assert(k.Assert.Condition)
	case *pb.Stmt_Assume:
		if !m.foretells(k.Assume.Condition) && !m.holds(k.Assume.Condition, checked) {
			panic(infeasible("an assumption does not hold"))
		}
	case *pb.Stmt_Evaluate:
		m.eval(k.Evaluate.Expr, checked)
	case *pb.Stmt_Havoc:
		id := k.Havoc.Object
		m.values[id] = m.arbitrary(m.load(id), m.unit.Object(id).GetType())
	case *pb.Stmt_Suppose:
		m.suppose(k.Suppose.Stmts)
	case *pb.Stmt_Elaborate:
		return m.elaborate(m.unit.Package(k.Elaborate.Package), k.Elaborate.Body)
	default:
		panic(unknown("a statement is not modelled: %s", s.GetUnsupported().GetConstruct()))
	}
	return nil
}

// ending absorbs an exit from the statement with this label.
func ending(label string, s *signal) *signal {
	if s != nil && s.GetExit() != nil && s.GetExit().Label == label {
		return nil
	}
	return s
}

func (m *machine) assert(conditions ...*pb.Condition) {
	for _, c := range conditions {
		require(m.holds(c.Expr, checked), c.Rule, c.Place)
	}
}

func (m *machine) declare(d *pb.Declare) {
	switch o := m.unit.Object(d.Object); {
	case d.Value != nil:
		m.create(d.Object, m.eval(d.Value, checked))
	case o.GetKind() == pb.Object_TEMPORARY && m.typ(o.Type).Kind == pb.Type_ACCESS:
		m.create(d.Object, &prophecy{})
	default:
		m.create(d.Object, m.complete(m.given[d.Object], o.GetType(), context{}))
	}
}

func (m *machine) loop(l *pb.Loop) *signal {
	var r Range
	if l.Variable != "" {
		r = m.interval(l.Range, checked)
	}
	for n := new(big.Int); ; n.Add(n, one) {
		m.spend(1)
		if l.Variable != "" {
			if n.Cmp(r.length()) >= 0 {
				return nil
			}
			m.create(l.Variable, r.nth(n, l.Reverse))
		}
		if l.While != nil && !m.holds(l.While, checked) {
			return nil
		}
		if n.Sign() == 0 {
			m.enter(l)
		}
		if l.Filter != nil && !m.holds(l.Filter, checked) {
			continue
		}
		if s := m.run(l.Stmts); s != nil {
			return s
		}
	}
}

func (r Range) nth(n *big.Int, reverse bool) *big.Int {
	if reverse {
		return new(big.Int).Sub(r.High, n)
	}
	return new(big.Int).Add(r.Low, n)
}

func (m *machine) enter(l *pb.Loop) {
	m.frame.loopEntries[l.Label] = m.snapshot()
	ir.InspectStmts(l.Stmts, func(s *pb.Stmt) bool {
		for _, progress := range s.GetInvariant().GetProgress() {
			delete(m.frame.progress, progress)
		}
		return s.GetBlock() != nil
	})
	m.run(l.Entry)
}

func (m *machine) invariant(i *pb.Invariant) {
	m.assert(i.Conditions...)
	for _, progress := range i.Progress {
		now := m.measure(progress.Variants)
		if before, ok := m.frame.progress[progress]; ok && !progress.Variants[0].Structural {
			require(progresses(progress.Variants, before, now), "VC_LOOP_VARIANT", progress.Place)
		}
		m.frame.progress[progress] = now
	}
}

func (m *machine) measure(variants []*pb.Variant) []Value {
	values := make([]Value, len(variants))
	for i, v := range variants {
		values[i] = m.eval(v.Expr, checked)
	}
	return values
}

func progresses(variants []*pb.Variant, before, now []Value) bool {
	for i, v := range variants {
		if change := compare(now[i], before[i]); change != 0 {
			return change > 0 == v.Increases
		}
	}
	return false
}

func (m *machine) handle(h *pb.Handle) *signal {
	enclosing := m.frame.handlers
	m.frame.handlers = slices.Concat(enclosing, h.Handlers)
	s := m.run(h.Stmts)
	m.frame.handlers = enclosing
	if s == nil || s.GetRaise() == nil {
		return s
	}
	for _, handler := range h.Handlers {
		if covers(handler.Exceptions, s.exception) {
			outer := m.frame.handling
			m.frame.handling = s.exception
			s = m.run(handler.Stmts)
			m.frame.handling = outer
			break
		}
	}
	return s
}

// suppose keeps nothing of its statements but a check that fails.
func (m *machine) suppose(stmts []*pb.Stmt) {
	values, frame, depth := m.snapshot(), m.frame, m.depth
	if result := m.attempt(func() { m.expectNoException(m.run(stmts)) }); result.Outcome == Failed {
		panic(stop(result))
	}
	m.values, m.frame, m.depth = values, frame, depth
}

func (m *machine) elaborate(p *pb.Package, body bool) *signal {
	code := p.GetSpec()
	if body {
		code = p.GetBody()
	}
	if !hasCode(code) && (code.GetStatus() != pb.Code_ABSENT || p.NeedsBody) {
		panic(unknown("the elaboration of %s is not known", p.GetName()))
	}
	s := m.run(code.Stmts)
	if last := body || p.Body.GetStatus() == pb.Code_ABSENT; s == nil && last && p.InitialCondition != nil {
		m.assert(p.InitialCondition)
	}
	return s
}

func hasCode(code *pb.Code) bool {
	return code.GetStatus() == pb.Code_CHECKED || code.GetStatus() == pb.Code_UNCHECKED
}

// location is a path whose indexes have been evaluated.
type location struct {
	get func() Value
	set func(Value)
}

func (m *machine) locate(e *pb.Expr, c context) location {
	if e.Op == pb.Expr_VAR {
		return location{func() Value { return m.load(e.Name) }, func(v Value) { m.values[e.Name] = v }}
	}
	if ir.Root(e) == "" {
		panic(unknown("the target of an assignment is not a path"))
	}
	outer := m.locate(e.Args[0], c)
	array := func() *Array { return as[*Array](outer.get()) }
	switch e.Op {
	case pb.Expr_FIELD:
		return location{
			func() Value { return as[Record](outer.get())[e.Name] },
			func(v Value) { outer.set(as[Record](outer.get()).with(e.Name, v)) },
		}
	case pb.Expr_INDEX:
		offset := array().mustOffset(m.indexes(e.Args[1:], c))
		return location{func() Value { return array().at(offset) }, func(v Value) {
			changed := m.clone(array())
			changed.elements[offset] = v
			outer.set(changed)
		}}
	case pb.Expr_SLICE:
		r := m.ranges(e.Args[1:], c)[0]
		return location{
			func() Value { return m.slice(array(), r) },
			func(v Value) { outer.set(m.withSlice(array(), r.Low, as[*Array](v))) },
		}
	case pb.Expr_DEREF:
		return location{func() Value { return as[Access](outer.get()).Target }, func(v Value) { outer.set(Access{Target: v}) }}
	}
	m.check(e, outer.get(), c)
	return outer
}
