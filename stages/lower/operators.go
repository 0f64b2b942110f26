package lower

import (
	"cmp"
	"math/big"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/rules"
)

var (
	arithmeticOps = map[syntax.Op]pb.Expr_Op{
		"+": pb.Expr_ADD, "-": pb.Expr_SUB, "*": pb.Expr_MUL, "/": pb.Expr_DIV,
		"mod": pb.Expr_MOD, "rem": pb.Expr_REM, "**": pb.Expr_POW,
	}
	signOps     = map[syntax.Op]pb.Expr_Op{"-": pb.Expr_NEG, "abs": pb.Expr_ABS}
	orderingOps = map[syntax.Op]pb.Expr_Op{"<": pb.Expr_LT, "<=": pb.Expr_LE, ">": pb.Expr_GT, ">=": pb.Expr_GE}
	logicalOps  = map[syntax.Op]pb.Expr_Op{"and": pb.Expr_AND, "or": pb.Expr_OR, "xor": pb.Expr_XOR, "not": pb.Expr_NOT}
	bitwiseOps  = map[syntax.Op]pb.Expr_Op{"and": pb.Expr_BIT_AND, "or": pb.Expr_BIT_OR, "xor": pb.Expr_BIT_XOR, "not": pb.Expr_BIT_NOT}
	shiftOps    = map[string]pb.Expr_Op{
		"shift_left": pb.Expr_SHIFT_LEFT, "shift_right": pb.Expr_SHIFT_RIGHT, "rotate_left": pb.Expr_ROTATE_LEFT,
		"rotate_right": pb.Expr_ROTATE_RIGHT, "shift_right_arithmetic": pb.Expr_SHIFT_RIGHT_ARITHMETIC,
	}
)

// operator lowers a predefined operator or short-circuit form whose result has the type t (RM 4.5).
func (l *lowerer) operator(n syntax.Expr, op syntax.Op, operands []syntax.Expr, t *entity.Type) value {
	t = l.base(t)
	if l.overflow.shortCircuit && l.kind(t) == pb.Type_BOOL && t.Def == l.info.Standard.Boolean.Def {
		op = cmp.Or(map[syntax.Op]syntax.Op{"and": "and then", "or": "or else"}[op], op)
	}
	switch op {
	case "and then", "or else":
		left := l.condition(operands[0])
		right := l.lazily(func() *pb.Expr { return l.condition(operands[1]) })
		if op == "and then" {
			return value{e: ir.Op(pb.Expr_AND_THEN, ir.BoolType, left, right), t: t}
		}
		return value{e: ir.Op(pb.Expr_OR_ELSE, ir.BoolType, left, right), t: t}
	case "&":
		return l.concatenation(n, operands[0], operands[1], t)
	case "*", "/":
		if product := l.fixedOperation(n, op, operands, t); product != nil {
			return value{e: product, t: t}
		}
	}
	values := make([]value, len(operands))
	for i, operand := range operands {
		values[i] = l.expr(operand)
	}
	v := l.apply(n, op, values, t)
	if op == "=" || op == "/=" {
		v.e = l.checkUnionEquality(v.e, operands, n)
	}
	return v
}

// apply lowers an operator that evaluates all its operands, and whose result has the base type t.
func (l *lowerer) apply(n syntax.Node, op syntax.Op, values []value, t *entity.Type) value {
	switch {
	case op == "=":
		return value{e: l.visibleEquals(values[0], values[1], n), t: t}
	case op == "/=":
		return value{e: ir.Not(l.visibleEquals(values[0], values[1], n)), t: t}
	case orderingOps[op] != 0:
		return value{e: l.ordering(orderingOps[op], values[0], values[1]), t: t}
	case logicalOps[op] != 0:
		return l.logical(n, op, values, t)
	case len(values) == 1 && op == "+":
		return value{e: values[0].e, t: l.base(values[0].t)}
	case len(values) == 1 && op == "-" && l.neverWraps(t):
		return l.exactly(pb.Expr_NEG, t, n, values[0].e)
	case len(values) == 1:
		return l.checkOverflow(ir.Op(signOps[op], l.baseID(t), values[0].e), t, n)
	}
	return l.arithmetic(n, arithmeticOps[op], values[0], values[1], t)
}

func (l *lowerer) logical(n syntax.Node, op syntax.Op, operands []value, t *entity.Type) value {
	e := ir.Op(logicalOps[op], l.baseID(t))
	switch l.kind(t) {
	case pb.Type_ARRAY:
		return l.elementwise(n, e.Op, operands)
	case pb.Type_MODULAR:
		e.Op = bitwiseOps[op]
	}
	for _, operand := range operands {
		e.Args = append(e.Args, operand.e)
	}
	return value{e: e, t: t}
}

func (l *lowerer) ordering(op pb.Expr_Op, a, b value) *pb.Expr {
	if l.kind(a.t) != pb.Type_ARRAY {
		x, y := l.comparable(a, b)
		return ir.Op(op, ir.BoolType, l.position(x), l.position(y))
	}
	if op == pb.Expr_GT || op == pb.Expr_LE {
		a, b = b, a
	}
	if op == pb.Expr_LE || op == pb.Expr_GE {
		return ir.Not(l.precedes(a, b))
	}
	return l.precedes(a, b)
}

// comparable gives two scalars one representation, when one of them is universal.
func (l *lowerer) comparable(a, b value) (x, y *pb.Expr) {
	switch {
	case sameRepresentation(l.types[a.e.Type], l.types[b.e.Type]):
		return a.e, b.e
	case a.t.IsDiscrete():
		return l.integer(a.e), l.integer(b.e)
	}
	return l.exactReal(a), l.exactReal(b)
}

func (l *lowerer) arithmetic(n syntax.Node, op pb.Expr_Op, a, b value, t *entity.Type) value {
	id, right := l.baseID(t), b.e
	switch op {
	case pb.Expr_DIV, pb.Expr_MOD, pb.Expr_REM:
		right = checkNonzero(right, n)
	case pb.Expr_POW:
		return l.power(n, a, b, t)
	default:
		if l.neverWraps(t) {
			return l.exactly(op, t, n, a.e, b.e)
		}
	}
	e := ir.Op(op, id, l.recast(a.e, id), l.recast(right, id))
	divisor := ir.IntValue(right)
	if op == pb.Expr_MOD || op == pb.Expr_REM || op == pb.Expr_DIV && divisor != nil && divisor.Sign() > 0 {
		if l.unbounded() && t.Class() == entity.Signed {
			t = l.info.Standard.UniversalInteger
		}
		return value{e: e, t: t}
	}
	return l.checkOverflow(e, t, n)
}

// exactly lowers an operation of a modular type that must not wrap around.
func (l *lowerer) exactly(op pb.Expr_Op, t *entity.Type, n syntax.Node, operands ...*pb.Expr) value {
	e := ir.Op(op, ir.IntType)
	for _, operand := range operands {
		e.Args = append(e.Args, l.integer(operand))
	}
	return value{e: l.checkBounds(rules.OverflowCheck, e, t, n), t: t}
}

func checkNonzero(divisor *pb.Expr, n syntax.Node) *pb.Expr {
	return check(rules.DivisionCheck, divisor, n, func(it *pb.Expr) *pb.Expr {
		return ir.Not(equal(it, ir.Int(0, divisor.Type)))
	})
}

// power lowers X ** N (RM 4.5.6).
func (l *lowerer) power(n syntax.Node, a, b value, t *entity.Type) value {
	if t.IsInteger() {
		exponent := l.convertScalar(b, l.info.Standard.Natural, n)
		if l.neverWraps(t) {
			return l.exactly(pb.Expr_POW, t, n, a.e, exponent)
		}
		return l.checkOverflow(ir.Op(pb.Expr_POW, l.baseID(t), a.e, exponent), t, n)
	}
	shared := l.newBindings()
	exponent := shared.share(b.e)
	x := check(rules.DivisionCheck, a.e, n, func(it *pb.Expr) *pb.Expr {
		return ir.Or(atMost(number(0), exponent), ir.Not(equal(it, ir.Int(0, it.Type))))
	})
	return l.checkOverflow(shared.around(ir.Op(pb.Expr_POW, l.baseID(t), x, exponent)), t, n)
}

// widestBits is the size in which GNAT computes with root_integer.
const widestBits = 128

// checkOverflow checks that the result of an operation fits the base type t (RM 4.5(10)).
func (l *lowerer) checkOverflow(e *pb.Expr, t *entity.Type, n syntax.Node) value {
	switch t.Class() {
	case entity.Float:
		e = check(rules.FloatOverflowCheck, e, n, isFinite)
	case entity.Fixed:
		e = l.checkBounds(rules.OverflowCheck, e, t, n)
	case entity.Signed, entity.UniversalInteger:
		switch mode := l.overflowMode(); {
		case mode == eliminated:
			t = l.info.Standard.UniversalInteger
		case t.Class() == entity.UniversalInteger:
			e = l.checkWithin(rules.OverflowCheck, e, signedRange(widestBits), n)
		case mode == minimized:
			e, t = l.checkWithin(rules.OverflowCheck, e, signedRange(max(64, t.Root().Bits)), n), l.info.Standard.UniversalInteger
		default:
			e = l.checkBounds(rules.OverflowCheck, e, t, n)
		}
	}
	return value{e: e, t: t}
}

func signedRange(bits int) interval {
	limit := new(big.Int).Lsh(big.NewInt(1), uint(bits-1))
	return interval{ir.BigInt(new(big.Int).Neg(limit), ir.IntType), ir.BigInt(limit.Sub(limit, big.NewInt(1)), ir.IntType)}
}
