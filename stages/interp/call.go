package interp

import (
	"cmp"
	"slices"

	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/rules"
)

// maxDepth bounds recursion.
const maxDepth = 500

// frame is one call. Objects live in one table, so a frame keeps the values that
// its own objects hide, to put them back when it ends.
type frame struct {
	sub         *pb.Subprogram
	caller      *frame
	hidden      map[string]slot
	constrained map[string]bool
	old         map[string]Value
	loopEntries map[string]map[string]Value
	progress    map[*pb.Invariant_Progress][]Value
	variants    []Value
	handling    string // the exception
	handlers    []*pb.Handle_Handler
}

type slot struct {
	value Value
	used  bool
}

func newFrame(sub *pb.Subprogram) *frame {
	return &frame{
		sub: sub, hidden: map[string]slot{}, constrained: map[string]bool{},
		loopEntries: map[string]map[string]Value{}, progress: map[*pb.Invariant_Progress][]Value{},
	}
}

// expects reports whether a handler or an exceptional case covers an exception.
func (f *frame) expects(exception string) bool {
	return slices.ContainsFunc(f.handlers, func(h *pb.Handle_Handler) bool { return covers(h.Exceptions, exception) }) ||
		slices.ContainsFunc(f.sub.GetExceptionalCases(), func(c *pb.ExceptionalCase) bool { return covers(c.Exceptions, exception) })
}

func covers(choices []string, exception string) bool {
	return len(choices) == 0 || slices.Contains(choices, exception)
}

func (m *machine) create(id string, v Value) {
	if _, ok := m.frame.hidden[id]; !ok {
		old, used := m.values[id]
		m.frame.hidden[id] = slot{old, used}
	}
	m.values[id] = v
}

func (m *machine) subprogram(id string) *pb.Subprogram {
	sub := m.unit.Subprogram(id)
	if sub == nil || sub.Unsupported != "" {
		panic(unknown("%s is not modelled", id))
	}
	return sub
}

func (m *machine) push(sub *pb.Subprogram, args []Value) {
	if m.depth++; m.depth > maxDepth {
		panic(unknown("the calls nest too deeply"))
	}
	callee := newFrame(sub)
	callee.caller, m.frame = m.frame, callee
	for i, arg := range args {
		m.create(sub.Params[i], arg)
	}
}

func (m *machine) pop() {
	for id, s := range m.frame.hidden {
		if s.used {
			m.values[id] = s.value
		} else {
			delete(m.values, id)
		}
	}
	m.frame = m.frame.caller
	m.depth--
}

// start runs the subprogram under test, whose precondition is assumed.
func (m *machine) start(sub *pb.Subprogram) {
	m.push(sub, nil)
	for _, id := range sub.Params {
		m.load(id)
	}
	for _, c := range sub.Requires {
		if !m.holds(c.Expr, checked) {
			panic(infeasible("the precondition does not hold"))
		}
	}
	m.body(sub, nil)
}

// admit checks the precondition of the subprogram that has just been pushed.
func (m *machine) admit(place *pb.Place) {
	for _, c := range m.frame.sub.Requires {
		require(m.holds(c.Expr, context{checks: m.frame.sub.Own}), cmp.Or(c.Rule, rules.Precondition), place)
	}
}

// body runs a subprogram after its precondition, and returns the exception that
// it propagates as expected.
func (m *machine) body(sub *pb.Subprogram, call *pb.Place) *signal {
	m.frame.old = m.snapshot()
	if sub.Indirect {
		if target, known := as[Access](m.values[sub.Params[len(sub.Params)-1]]).Target.(designated); known {
			return m.forward(sub, m.subprogram(string(target)), call)
		}
	}
	if !hasCode(sub.Body) || sub.Dispatches != "" || sub.Indirect {
		m.skip(sub)
		return nil
	}
	m.run(sub.Entry)
	m.frame.variants = m.measure(sub.Variants)
	if caller := m.frame.caller; caller.sub == sub && len(sub.Variants) > 0 && !sub.Variants[0].Structural && caller.variants != nil {
		require(progresses(sub.Variants, caller.variants, m.frame.variants), "VC_SUBPROGRAM_VARIANT", call)
	}
	s := m.run(sub.Body.Stmts)
	if s != nil && s.GetRaise() != nil {
		m.propagate(sub, s)
		return s
	}
	if sub.Result != "" && s == nil {
		panic(unknown("%s ends without a result", sub.Name))
	}
	m.assert(sub.RefinedEnsures...)
	m.assert(sub.Ensures...)
	return nil
}

// forward runs the target of an indirect call on the parameters of its stand-in.
func (m *machine) forward(standIn, target *pb.Subprogram, call *pb.Place) *signal {
	from, to := append(slices.Clip(standIn.Params[:len(target.Params)]), standIn.Result), append(slices.Clip(target.Params), target.Result)
	values := func(ids []string) (list []Value) {
		for _, id := range ids {
			list = append(list, m.values[id])
		}
		return list
	}
	m.push(target, values(from[:len(target.Params)]))
	raised := m.body(target, call)
	final := values(to)
	m.pop()
	for i, id := range from {
		if id != "" {
			m.create(id, final[i])
		}
	}
	return raised
}

// skip stands for a body that is not known, where nothing that it may do matters
// yet: it returns, and its outputs are values that are not known.
func (m *machine) skip(sub *pb.Subprogram) {
	m.skipped = true
	hasEffects := sub.Result == "" || sub.SideEffects
	if hasEffects && sub.Global == nil && !sub.Pure || sub.NoReturn || len(sub.ExceptionalCases) > 0 {
		panic(unknown("the body of %s is not known", sub.Name))
	}
	for _, item := range slices.Concat(sub.Global.GetOutputs(), sub.Global.GetInOuts()) {
		if o := m.unit.Object(ir.Root(item.Path)); o.GetKind() != pb.Object_STATE {
			m.values[o.Id] = m.unknownValue(o.Type)
		} else if o.Refined || !sub.Predefined {
			panic(unknown("the effect of %s on %s is not known", sub.Name, o.Name))
		}
	}
	for _, id := range sub.Params {
		if o := m.unit.Object(id); o.Kind != pb.Object_IN || o.GivesWriteAccess {
			m.values[id] = m.unknownValue(o.Type)
		}
	}
	if sub.Result != "" {
		m.create(sub.Result, m.promisedResult(sub))
	}
}

// promisedResult returns the value that a function's postcondition equates its result with, if there is one.
func (m *machine) promisedResult(sub *pb.Subprogram) Value {
	t := m.typ(m.unit.Object(sub.Result).Type)
	if v := m.freeResult(sub, t); v != nil {
		return v
	}
	for _, c := range sub.Ensures {
		e := ir.Unchecked(c.Expr)
		if scalar := t.Kind <= pb.Type_REAL; (e.Op == pb.Expr_SAME || e.Op == pb.Expr_EQ && scalar) && e.Args[0].Op == pb.Expr_VAR && e.Args[0].Name == sub.Result {
			m.create(sub.Result, opaque{})
			return m.eval(e.Args[1], context{})
		}
	}
	return m.unknownValue(t.Id)
}

func (m *machine) propagate(sub *pb.Subprogram, s *signal) {
	for _, c := range sub.ExceptionalCases {
		if covers(c.Exceptions, s.exception) {
			m.assert(c.Consequence)
			return
		}
	}
	m.expectNoException(s)
}

func (m *machine) callFunction(e *pb.Expr, c context) Value {
	sub := m.subprogram(e.Name)
	args := make([]Value, len(e.Args))
	for i, arg := range e.Args {
		args[i] = m.eval(arg, c)
	}
	m.push(sub, args)
	if c.checks && e.Checked {
		m.admit(e.Place)
	}
	var result Value
	if sub.Definition != nil && (!c.checks || !hasCode(sub.Body)) {
		result = m.eval(sub.Definition, context{})
	} else {
		m.expectNoException(m.body(sub, e.Place))
		result = m.values[sub.Result]
	}
	m.pop()
	return result
}

func (m *machine) callProcedure(call *pb.Call, place *pb.Place) *signal {
	sub := m.subprogram(call.Callee)
	args, targets := make([]Value, len(call.Args)), make([]location, len(call.Args))
	constrained := map[string]bool{}
	for i, arg := range call.Args {
		args[i] = m.eval(arg.Value, checked)
		if arg.CopyBack != nil {
			targets[i] = m.locate(arg.Path, checked)
		}
		constrained[sub.Params[i]] = arg.Constrained == nil || m.holds(arg.Constrained, context{})
	}
	m.push(sub, args)
	m.frame.constrained = constrained
	m.admit(place)
	raised := m.body(sub, place)
	result := m.values[sub.Result]
	for i, id := range sub.Params {
		args[i] = m.values[id]
	}
	m.pop()
	for i, arg := range call.Args {
		if arg.CopyBack != nil {
			m.copyBack(arg, targets[i], args[i], m.typ(m.unit.Object(sub.Params[i]).Type), raised != nil)
		}
	}
	if raised != nil {
		return &signal{&pb.Stmt{Place: place, Kind: raised.Kind}, raised.exception}
	}
	if call.Result != "" {
		m.create(call.Result, result)
	}
	return nil
}

// copyBack stores a parameter's final value. After an exception, what the actual
// holds depends on how it was passed, which Ada RM 6.2 leaves open for most
// composite types.
func (m *machine) copyBack(arg *pb.Call_Argument, target location, final Value, t *pb.Type, raised bool) {
	switch {
	case !raised || t.ByReference:
		target.set(m.eval(arg.CopyBack, context{checks: !raised, it: final}))
	case t.Kind == pb.Type_ARRAY:
		target.set(NewArray(as[*Array](target.get()).Bounds, nil))
	case t.Kind == pb.Type_RECORD:
		target.set(m.undefined(arg.Path.Type, context{}))
	}
}
