package interp

import (
	"maps"
	"math/big"

	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
)

// context is what an expression's leaves mean. The zero value makes no checks.
type context struct {
	checks        bool
	it            Value
	discriminants Record
	bound         *binding
}

type binding struct {
	name  string
	value Value
	outer *binding
}

var checked = context{checks: true}

func (c context) unchecked() context {
	c.checks = false
	return c
}

func (c context) bind(name string, v Value) context {
	c.bound = &binding{name, v, c.bound}
	return c
}

func (c context) lookup(name string) Value {
	for b := c.bound; b != nil; b = b.outer {
		if b.name == name {
			return b.value
		}
	}
	panic(unknown("%s is not bound", name))
}

func (m *machine) holds(e *pb.Expr, c context) bool { return as[bool](m.eval(e, c)) }

func (m *machine) eval(e *pb.Expr, c context) Value { return settled(m.compute(e, c)) }

func (m *machine) compute(e *pb.Expr, c context) Value {
	m.spend(1)
	switch e.Op {
	case pb.Expr_UNSUPPORTED, pb.Expr_FLOW_ONLY:
		panic(unknown("the value of %s is not modelled", e.Name))
	case pb.Expr_LITERAL:
		return m.literal(e)
	case pb.Expr_VAR:
		return m.load(e.Name)
	case pb.Expr_BOUND:
		return c.lookup(e.Name)
	case pb.Expr_IT:
		return c.it
	case pb.Expr_DISCRIMINANT:
		return c.discriminants[e.Name]
	case pb.Expr_UNDEFINED:
		return m.undefined(e.Type, c)
	case pb.Expr_CHECK:
		v := m.eval(e.Args[0], c)
		m.check(e, v, c)
		return v
	case pb.Expr_LET:
		return m.eval(e.Args[1], c.bind(e.Name, m.eval(e.Args[0], c)))
	case pb.Expr_IF, pb.Expr_TABLE:
		return m.eval(m.choose(e, c), c)
	case pb.Expr_FOR_ALL, pb.Expr_FOR_SOME:
		return m.quantify(e, c)
	case pb.Expr_CALL:
		return m.callFunction(e, c)
	case pb.Expr_OLD:
		return m.evalIn(m.frame.old, e.Args[0], c)
	case pb.Expr_LOOP_ENTRY:
		return m.evalIn(m.frame.loopEntries[e.Name], e.Args[0], c)
	case pb.Expr_SATISFIES:
		return m.satisfies(m.eval(e.Args[0], c), m.typ(e.Name))
	case pb.Expr_CONSTRAINED:
		return m.isConstrained(ir.Root(e.Args[0]))
	case pb.Expr_INITIALIZED:
		return initialized(m.eval(e.Args[0], c))
	case pb.Expr_AND_THEN:
		return m.holds(e.Args[0], c) && m.holds(e.Args[1], c)
	case pb.Expr_OR_ELSE:
		return m.holds(e.Args[0], c) || m.holds(e.Args[1], c)
	case pb.Expr_ARRAY, pb.Expr_STRING, pb.Expr_INDEX, pb.Expr_SLICE, pb.Expr_FIRST, pb.Expr_LAST,
		pb.Expr_LENGTH, pb.Expr_SLIDE, pb.Expr_CONCAT:
		return m.arrayOperation(e, c)
	case pb.Expr_RECORD:
		return m.record(e, c)
	}
	args := make([]Value, len(e.Args))
	for i, arg := range e.Args {
		args[i] = m.eval(arg, c)
	}
	return m.operate(e, args)
}

func (m *machine) check(e *pb.Expr, v Value, c context) {
	if c.checks {
		c.it = v
		holds := m.holds(e.Args[1], c.unchecked())
		if !holds && e.Name == ir.Assumed {
			panic(infeasible("an assumption does not hold"))
		}
		require(holds, e.Name, e.Place)
	}
}

func (m *machine) literal(e *pb.Expr) Value {
	switch t := m.typ(e.Type); t.Kind {
	case pb.Type_BOOL:
		return ir.IsTrue(e)
	case pb.Type_FLOAT:
		return round(ir.RatValue(e), t)
	case pb.Type_REAL:
		return ir.RatValue(e)
	}
	if v := ir.IntValue(e); v != nil {
		return v
	}
	panic(unknown("%s is not a literal of %s", e.Name, e.Type))
}

func (m *machine) choose(e *pb.Expr, c context) *pb.Expr {
	args := e.Args
	if e.Op == pb.Expr_TABLE {
		if offset := as[*big.Int](m.eval(args[0], c)); offset.Sign() >= 0 && offset.Cmp(big.NewInt(int64(len(args)-1))) < 0 {
			return args[1+offset.Int64()]
		}
		return args[len(args)-1]
	}
	for ; len(args) > 1; args = args[2:] {
		if m.holds(args[0], c) {
			return args[1]
		}
	}
	return args[0]
}

// quantify stops at the first value that decides, as a program does (Ada RM 4.5.8).
func (m *machine) quantify(e *pb.Expr, c context) bool {
	all := e.Op == pb.Expr_FOR_ALL
	r := m.ranges(e.Args, c)[0]
	for i := r.Low; i.Cmp(r.High) <= 0; i = new(big.Int).Add(i, one) {
		if m.holds(e.Args[2], c.bind(e.Name, i)) != all {
			return !all
		}
	}
	return all
}

func (m *machine) evalIn(state map[string]Value, e *pb.Expr, c context) Value {
	if state == nil {
		return m.eval(e, c)
	}
	now := m.values
	m.values = state
	defer func() { m.values = now }()
	return m.eval(e, c)
}

func (m *machine) record(e *pb.Expr, c context) Record {
	record := Record{}
	for i, f := range m.typ(e.Type).Fields {
		if e.Args[i].Absent {
			continue
		}
		if e.Args[i].Op == pb.Expr_UNDEFINED {
			record[f.Id] = m.undefined(e.Args[i].Type, context{discriminants: record, bound: c.bound})
		} else {
			record[f.Id] = m.eval(e.Args[i], c)
		}
	}
	for _, f := range m.typ(e.Type).Fields {
		if f.Present != nil && !m.holds(f.Present, context{discriminants: record}) {
			delete(record, f.Id)
		}
	}
	return record
}

func (r Record) with(field string, v Value) Record {
	r = maps.Clone(r)
	r[field] = v
	return r
}

// operate applies an operator that evaluates all its operands.
func (m *machine) operate(e *pb.Expr, args []Value) Value {
	switch e.Op {
	case pb.Expr_UNKNOWN:
		if len(e.Binding.GetNames()) > 0 {
			return designated(e.Binding.GetNames()[0])
		}
		return m.unknownValue(e.Type)
	case pb.Expr_SAME:
		return m.same(args[0], args[1])
	case pb.Expr_MOVED:
		moved := as[Access](args[0])
		moved.Moved = true
		return moved
	case pb.Expr_RECLAIMED:
		return as[Access](args[0]).Null || as[Access](args[0]).Moved
	case pb.Expr_NOT:
		return !as[bool](args[0])
	case pb.Expr_AND:
		return as[bool](args[0]) && as[bool](args[1])
	case pb.Expr_OR:
		return as[bool](args[0]) || as[bool](args[1])
	case pb.Expr_XOR:
		return as[bool](args[0]) != as[bool](args[1])
	case pb.Expr_EQ:
		return m.equal(args[0], args[1])
	case pb.Expr_LT:
		return compare(args[0], args[1]) < 0
	case pb.Expr_LE:
		return compare(args[0], args[1]) <= 0
	case pb.Expr_GT:
		return compare(args[0], args[1]) > 0
	case pb.Expr_GE:
		return compare(args[0], args[1]) >= 0
	case pb.Expr_MIN, pb.Expr_MAX:
		if compare(args[0], args[1]) < 0 == (e.Op == pb.Expr_MIN) {
			return args[0]
		}
		return args[1]
	case pb.Expr_IS_FINITE:
		return args[0] != overflowed{} && as[*big.Rat](args[0]) != nil
	case pb.Expr_CONVERT:
		return m.convert(args[0], m.typ(e.Type))
	case pb.Expr_FIELD:
		return as[Record](args[0])[e.Name]
	case pb.Expr_WITH_FIELD:
		return as[Record](args[0]).with(e.Name, args[1])
	case pb.Expr_NULL:
		return Access{Null: true}
	case pb.Expr_NEW:
		return Access{Target: args[0]}
	case pb.Expr_DEREF:
		return dereference(args[0])
	}
	t := m.typ(e.Type)
	if t.Kind == pb.Type_FLOAT || t.Kind == pb.Type_REAL {
		return m.realOperation(e.Op, t, args)
	}
	return wrap(m.integerOperation(e.Op, t, args), t)
}

// unknownValue keeps the bounds that a type gives.
func (m *machine) unknownValue(typ string) Value {
	if t := m.typ(typ); len(t.Bounds) > 0 {
		return NewArray(m.constraint(t, context{}), opaque{})
	}
	return opaque{}
}

func (m *machine) convert(v Value, t *pb.Type) Value {
	switch t.Kind {
	case pb.Type_BOOL:
		return rational(v).Sign() != 0
	case pb.Type_INT, pb.Type_MODULAR:
		return wrap(roundAway(rational(v)), t)
	case pb.Type_FLOAT, pb.Type_REAL:
		return round(rational(v), t)
	case pb.Type_RECORD:
		record := Record{}
		for _, f := range t.Fields {
			if component, ok := as[Record](v)[f.Id]; ok {
				record[f.Id] = component
			}
		}
		return record
	}
	return v
}
