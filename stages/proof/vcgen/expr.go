package vcgen

import (
	"math/big"

	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/proof/term"
)

// env is what an expression is evaluated in.
type env struct {
	vars, old variables
	lets      *binding
	it        value
	record    *record // whose discriminants DISCRIMINANT reads

	checking  bool // checks give obligations
	asserting bool // in an assertion
	// executed says that the calls here are made before the subprogram returns,
	// so that induction allows using the contracts of recursive ones.
	executed bool
	strict   bool // the value goes to an object without relaxed initialization
	// testing is set in the prefix of 'Initialized, which is not read.
	testing bool
}

type binding struct {
	name  string
	value value
	outer *binding
}

// code returns the environment of the current statement.
func (x *executor) code() env { return env{vars: x.vars, checking: true, executed: true} }

// notional is for a condition that lowering made. It need not run, and flow analysis sees no recursion in it.
func (e env) notional() env {
	e.executed = false
	return e
}

func (e env) logic() env {
	e.checking = false
	return e
}

func (e env) bind(name string, v value) env {
	e.lets = &binding{name, v, e.lets}
	return e
}

func (x *executor) term(e env, expr *pb.Expr) *term.Term { return as[*scalar](x, x.eval(e, expr)).t }

func (x *executor) number(e env, expr *pb.Expr) *term.Term { return x.numeric(x.term(e, expr)) }

// numeric gives a Boolean its position.
func (x *executor) numeric(t *term.Term) *term.Term {
	if t.Sort == term.Bool {
		return x.b.Ite(t, x.b.Int(1), x.b.Int(0))
	}
	return t
}

func (x *executor) values(e env, exprs []*pb.Expr) []value {
	list := make([]value, len(exprs))
	for i, expr := range exprs {
		list[i] = x.eval(e, expr)
	}
	return list
}

func (x *executor) numbers(e env, exprs []*pb.Expr) []*term.Term {
	list := make([]*term.Term, len(exprs))
	for i, expr := range exprs {
		list[i] = x.number(e, expr)
	}
	return list
}

func (x *executor) eval(e env, expr *pb.Expr) value {
	if expr.Op == pb.Expr_UNSUPPORTED || expr.Op == pb.Expr_FLOW_ONLY {
		if e.checking && expr.Place != nil {
			x.place = expr.Place
		}
		x.refuse("%s", expr.Name)
	}
	if x.b.Size() > maxTerms {
		x.refuse("code whose formulas have more than %d terms", maxTerms)
	}
	v := x.dispatch(e, expr, x.needModelled(expr.Type))
	if s, ok := v.(*scalar); ok && expr.Place != nil && s.t.Sort == term.Bool && len(x.unfolding) == 0 {
		x.notes.Places[s.t] = expr.Place
	}
	return v
}

func (x *executor) dispatch(e env, expr *pb.Expr, t *typeFacts) value {
	switch expr.Op {
	case pb.Expr_VAR:
		return x.variable(e, expr.Name)
	case pb.Expr_BOUND, pb.Expr_IT, pb.Expr_DISCRIMINANT:
		return x.bound(e, expr)
	case pb.Expr_UNDEFINED, pb.Expr_UNKNOWN:
		return x.unknown(e, expr, t)
	case pb.Expr_CHECK:
		v := x.eval(e, expr.Args[0])
		x.checkValue(e, expr, v)
		return v
	case pb.Expr_LET:
		return x.eval(e.bind(expr.Name, x.eval(e, expr.Args[0])), expr.Args[1])
	case pb.Expr_IF:
		return x.conditional(e, expr.Args)
	case pb.Expr_TABLE:
		return x.table(x.number(e, expr.Args[0]), x.values(e, expr.Args[1:]))
	case pb.Expr_CALL:
		return x.callFunction(e, expr)
	case pb.Expr_OLD:
		e.vars = e.old
		return x.eval(e.logic(), expr.Args[0])
	case pb.Expr_LOOP_ENTRY:
		e.vars = x.target(expr.Name).entry
		return x.eval(e.logic(), expr.Args[0])
	case pb.Expr_CONVERT:
		return x.convert(e, x.eval(e, expr.Args[0]), t)
	case pb.Expr_FIELD, pb.Expr_RECORD, pb.Expr_WITH_FIELD:
		return x.recordOperation(e, expr, t)
	case pb.Expr_ARRAY, pb.Expr_STRING:
		return x.aggregate(e, expr, t)
	case pb.Expr_INDEX, pb.Expr_SLICE, pb.Expr_FIRST, pb.Expr_LAST, pb.Expr_LENGTH, pb.Expr_SLIDE, pb.Expr_CONCAT:
		return x.arrayOperation(e, expr)
	case pb.Expr_NULL, pb.Expr_NEW, pb.Expr_DEREF, pb.Expr_MOVED, pb.Expr_RECLAIMED:
		return x.accessOperation(e, expr, t)
	}
	return &scalar{t: x.scalarOperation(e, expr, t)}
}

func (x *executor) scalarOperation(e env, expr *pb.Expr, t *typeFacts) *term.Term {
	switch expr.Op {
	case pb.Expr_LITERAL:
		return x.literal(expr, t)
	case pb.Expr_FOR_ALL, pb.Expr_FOR_SOME:
		return x.quantifier(e, expr)
	case pb.Expr_SATISFIES:
		return x.satisfies(e, x.needModelled(expr.Name), x.eval(e, expr.Args[0]))
	case pb.Expr_CONSTRAINED:
		return x.isConstrained(e.vars, ir.Root(expr.Args[0]))
	case pb.Expr_INITIALIZED:
		e.testing = true
		return x.initialized(e, x.eval(e, expr.Args[0]))
	case pb.Expr_NOT:
		return x.b.Not(x.term(e, expr.Args[0]))
	case pb.Expr_AND:
		return x.b.And(x.term(e, expr.Args[0]), x.term(e, expr.Args[1]))
	case pb.Expr_OR:
		return x.b.Or(x.term(e, expr.Args[0]), x.term(e, expr.Args[1]))
	case pb.Expr_XOR:
		return x.b.Not(x.b.Same(x.term(e, expr.Args[0]), x.term(e, expr.Args[1])))
	case pb.Expr_AND_THEN, pb.Expr_OR_ELSE:
		return x.shortCircuit(e, expr)
	case pb.Expr_SAME:
		return x.identical(x.eval(e, expr.Args[0]), x.eval(e, expr.Args[1]))
	case pb.Expr_EQ:
		return x.equal(e, x.eval(e, expr.Args[0]), x.eval(e, expr.Args[1]))
	}
	return x.arithmetic(expr.Op, t, x.numbers(e, expr.Args))
}

func (x *executor) literal(expr *pb.Expr, t *typeFacts) *term.Term {
	if t.sort == term.Bool {
		return x.b.Bool(ir.IsTrue(expr) || expr.Name == "1")
	}
	if n := ir.IntValue(expr); n != nil && t.sort == term.Int {
		return x.b.Big(n)
	}
	value := ir.RatValue(expr)
	if value == nil || t.sort == term.Int || t.sort == term.Opaque {
		x.refuse("the literal %s of type %s", expr.Name, t.Name)
	}
	return x.rational(t.sort, value)
}

func (x *executor) rational(sort term.Sort, value *big.Rat) *term.Term {
	if sort == term.Real {
		return x.b.Rat(value)
	}
	return x.b.ToFloat(sort, x.b.Rat(value))
}

func (x *executor) variable(e env, id string) value {
	v := x.read(e.vars, id)
	if x.View.Object(id).Volatility.GetAsyncWriters() {
		return x.changed(e, id, v, true)
	}
	return v
}

func (x *executor) bound(e env, expr *pb.Expr) value {
	switch {
	case expr.Op == pb.Expr_IT && e.it != nil:
		return e.it
	case expr.Op == pb.Expr_DISCRIMINANT && e.record != nil:
		if i := x.fieldIndex(e.record, expr.Name); i < len(e.record.fields) {
			return e.record.fields[i]
		}
	case expr.Op == pb.Expr_BOUND:
		for b := e.lets; b != nil; b = b.outer {
			if b.name == expr.Name {
				return b.value
			}
		}
	}
	x.refuse("%v %s outside its scope", expr.Op, expr.Name)
	return nil
}

func (x *executor) unknown(e env, expr *pb.Expr, t *typeFacts) value {
	source := origin{name: "unknown " + expr.Name + " " + t.Id}
	switch {
	case expr.Absent:
		return x.symbolic(e, t, source, nil)
	case expr.Op == pb.Expr_UNKNOWN:
		source.args = x.flatten(nil, x.values(e, expr.Args)...)
	default:
		source = x.fresh("undefined")
		source.relaxed = !e.strict && x.tracksInitialization()
	}
	v := x.symbolic(e, t, source, nil)
	x.assume(x.valid(e, t, v, expr.Op == pb.Expr_UNKNOWN))
	return v
}

func (x *executor) checkValue(e env, check *pb.Expr, v value) {
	e.it = v
	switch {
	case !e.checking:
	case check.Name == ir.Assumed:
		x.Assumptions = append(x.Assumptions, &pb.Assumption{Place: check.Place, Message: assumedCondition})
		x.assume(x.term(e.logic(), check.Args[1]))
	default:
		x.checkAtRunTime(check.Name, check.Place, x.term(e.logic().notional(), check.Args[1]))
	}
}

// guarded evaluates an operand that is reached only if a condition holds.
func (x *executor) guarded(e env, condition *term.Term, expr *pb.Expr) (v value) {
	if condition.IsTrue() {
		return x.eval(e, expr)
	}
	x.under(condition, func() { v = x.eval(e, expr) })
	return v
}

func (x *executor) shortCircuit(e env, expr *pb.Expr) *term.Term {
	left := x.term(e, expr.Args[0])
	goesOn, connect := left, x.b.And
	if expr.Op == pb.Expr_OR_ELSE {
		goesOn, connect = x.b.Not(left), x.b.Or
	}
	if goesOn.IsFalse() && !e.checking {
		return left
	}
	return connect(left, as[*scalar](x, x.guarded(e, goesOn, expr.Args[1])).t)
}

func (x *executor) conditional(e env, args []*pb.Expr) (result value) {
	if len(args) == 1 {
		return x.eval(e, args[0])
	}
	condition := x.term(e, args[0])
	switch {
	case !e.checking && condition.IsTrue():
		return x.eval(e, args[1])
	case !e.checking && condition.IsFalse():
		return x.conditional(e, args[2:])
	}
	then := x.guarded(e, condition, args[1])
	x.under(x.b.Not(condition), func() { result = x.merge(condition, then, x.conditional(e, args[2:])) })
	return result
}

// table chooses the value at an offset, by binary search.
func (x *executor) table(offset *term.Term, values []value) value {
	var search func(first int, values []value) value
	search = func(first int, values []value) value {
		half := len(values) / 2
		if half == 0 {
			return values[0]
		}
		switch below := x.b.Lt(offset, x.b.Int(first+half)); {
		case below.IsTrue():
			return search(first, values[:half])
		case below.IsFalse():
			return search(first+half, values[half:])
		default:
			return x.merge(below, search(first, values[:half]), search(first+half, values[half:]))
		}
	}
	return x.merge(x.b.Le(x.b.Int(0), offset), search(0, values), values[len(values)-1])
}

// position returns the value of a discrete type that has this position.
func (x *executor) position(typ string, n *term.Term) value {
	if x.typ(typ).sort == term.Bool {
		return &scalar{t: x.b.Le(x.b.Int(1), n)}
	}
	return &scalar{t: n}
}

func (x *executor) quantifier(e env, expr *pb.Expr) *term.Term {
	sign := func(t *term.Term) *term.Term { return t }
	if expr.Op == pb.Expr_FOR_SOME {
		sign = x.b.Not
	}
	over := bounds{x.number(e, expr.Args[0]), x.number(e, expr.Args[1])}
	return sign(x.forall([]bounds{over}, func(index []*term.Term) *term.Term {
		return sign(x.term(e.bind(expr.Name, x.position(expr.Binding.GetTypes()[0], index[0])), expr.Args[2]))
	}))
}
