package ir

import (
	"cmp"
	"math/big"
	"strconv"

	pb "sparkcheck/proto"
)

// Op applies an operator, giving a value of the type.
func Op(op pb.Expr_Op, typ string, args ...*pb.Expr) *pb.Expr {
	return Named(op, "", typ, args...)
}

// Named is Op for the operators that take a name.
func Named(op pb.Expr_Op, name, typ string, args ...*pb.Expr) *pb.Expr {
	var e *pb.Expr
	if n := len(args); n == 1 || n == 2 { // one allocation, and one place in the processor's cache
		both := &struct {
			pb.Expr
			args [2]*pb.Expr
		}{}
		e = &both.Expr
		both.args[0], both.args[n-1], e.Args = args[0], args[n-1], both.args[:n:n]
	} else {
		e = &pb.Expr{Args: append([]*pb.Expr(nil), args...)}
	}
	e.Op, e.Name, e.Type = op, name, typ
	return e
}

// Bind adds the index of one more dimension to a new ARRAY.
func Bind(array *pb.Expr, name, typ string) {
	array.Binding = &pb.Expr_Binding{Names: append(array.Binding.GetNames(), name), Types: append(array.Binding.GetTypes(), typ)}
}

// Bool returns a Boolean literal.
func Bool(value bool) *pb.Expr {
	if value {
		return truth
	}
	return falsehood
}

// Like any literal, these are shared and so never changed.
var truth, falsehood = Named(pb.Expr_LITERAL, "true", BoolType), Named(pb.Expr_LITERAL, "false", BoolType)

// Int returns an integer literal of the type.
func Int(value int64, typ string) *pb.Expr {
	return Named(pb.Expr_LITERAL, strconv.FormatInt(value, 10), typ)
}

// BigInt returns an integer literal of the type.
func BigInt(value *big.Int, typ string) *pb.Expr {
	if value.IsInt64() { // several times faster
		return Int(value.Int64(), typ)
	}
	return Named(pb.Expr_LITERAL, value.String(), typ)
}

// IntValue returns the value of an integer literal, or nil for anything else.
func IntValue(e *pb.Expr) *big.Int {
	if e.GetOp() != pb.Expr_LITERAL {
		return nil
	}
	if small, ok := smallValue(e.Name); ok {
		return big.NewInt(small)
	}
	value, _ := new(big.Int).SetString(e.Name, 10)
	return value
}

func smallValue(literal string) (int64, bool) {
	value, err := strconv.Atoi(literal) // it has a shortcut that ParseInt lacks
	return int64(value), err == nil
}

// RatValue returns the value of a numeric literal, or nil for anything else.
func RatValue(e *pb.Expr) *big.Rat {
	if e.GetOp() != pb.Expr_LITERAL {
		return nil
	}
	value, _ := new(big.Rat).SetString(e.Name)
	return value
}

// IsTrue reports whether e is the literal true.
func IsTrue(e *pb.Expr) bool { return e.GetOp() == pb.Expr_LITERAL && e.Name == "true" }

// IsFalse reports whether e is the literal false.
func IsFalse(e *pb.Expr) bool { return e.GetOp() == pb.Expr_LITERAL && e.Name == "false" }

// Not returns the negation of e.
func Not(e *pb.Expr) *pb.Expr {
	if IsTrue(e) || IsFalse(e) {
		return Bool(IsFalse(e))
	}
	return Op(pb.Expr_NOT, BoolType, e)
}

// And returns the short-circuit conjunction of the operands.
func And(operands ...*pb.Expr) *pb.Expr { return connect(pb.Expr_AND_THEN, true, operands) }

// Or returns the short-circuit disjunction of the operands.
func Or(operands ...*pb.Expr) *pb.Expr { return connect(pb.Expr_OR_ELSE, false, operands) }

// connect joins operands in a balanced tree, so that a long list stays shallow.
func connect(op pb.Expr_Op, neutral bool, operands []*pb.Expr) *pb.Expr {
	switch len(operands) {
	case 0:
		return Bool(neutral)
	case 1:
		return operands[0]
	}
	isNeutral, decides := IsTrue, IsFalse
	if !neutral {
		isNeutral, decides = IsFalse, IsTrue
	}
	half := (len(operands) + 1) / 2
	left, right := connect(op, neutral, operands[:half]), connect(op, neutral, operands[half:])
	switch {
	case isNeutral(left):
		return right
	case decides(left), isNeutral(right):
		return left
	}
	return Op(op, BoolType, left, right)
}

// Implies returns "if condition then consequence".
func Implies(condition, consequence *pb.Expr) *pb.Expr {
	return If(condition, consequence, Bool(true))
}

// If returns a conditional expression.
func If(condition, then, otherwise *pb.Expr) *pb.Expr {
	switch {
	case IsTrue(condition):
		return then
	case IsFalse(condition):
		return otherwise
	}
	return Op(pb.Expr_IF, then.Type, condition, then, otherwise)
}

// Compare applies EQ, LT, LE, GT or GE, and decides it between integer literals.
func Compare(op pb.Expr_Op, a, b *pb.Expr) *pb.Expr {
	switch order, known := Order(a, b); {
	case !known:
		return Op(op, BoolType, a, b)
	case order < 0:
		return Bool(op == pb.Expr_LT || op == pb.Expr_LE)
	case order > 0:
		return Bool(op == pb.Expr_GT || op == pb.Expr_GE)
	}
	return Bool(op != pb.Expr_LT && op != pb.Expr_GT)
}

// Order compares two integer literals. It is not known for anything else.
func Order(a, b *pb.Expr) (order int, known bool) {
	if a.GetOp() != pb.Expr_LITERAL || b.GetOp() != pb.Expr_LITERAL {
		return 0, false
	}
	if x, ok := smallValue(a.Name); ok {
		if y, ok := smallValue(b.Name); ok {
			return cmp.Compare(x, y), true
		}
	}
	x, y := IntValue(a), IntValue(b)
	if x == nil || y == nil {
		return 0, false
	}
	return x.Cmp(y), true
}
