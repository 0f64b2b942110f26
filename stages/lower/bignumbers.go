package lower

import (
	"math/big"
	"regexp"
	"slices"
	"strings"

	"sparkcheck/frontend/constant"
	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/rules"
)

// Big_Integer and Big_Real (RM A.5.5-7) are the IR's unbounded numbers.
const (
	bigIntegers = "ada.numerics.big_numbers.big_integers"
	bigReals    = "ada.numerics.big_numbers.big_reals"
)

func bigNumberKind(d *entity.Definition) (pb.Type_Kind, bool) {
	if d.Partial != nil {
		switch d.Entity.ID() {
		case bigIntegers + ".big_integer":
			return pb.Type_INT, true
		case bigReals + ".big_real":
			return pb.Type_REAL, true
		}
	}
	return 0, false
}

func (l *lowerer) isBigNumber(t *entity.Type) bool {
	root := l.shape(t).root
	if root == nil {
		return false
	}
	_, ok := bigNumberKind(root)
	return ok
}

var knownByContract = []string{"to_string", "to_quotient_string", "numerator", "denominator", "greatest_common_divisor", "from_big_real"}

// isBigNumberOperation reports whether e is declared in one of the two packages, or in an instance of their generics.
func isBigNumberOperation(e *entity.Entity) bool {
	if e.Decl == nil {
		return false
	}
	unit := e.Decl.Header().Tree.Unit
	return (unit == bigIntegers+"%s" || unit == bigReals+"%s") && !slices.Contains(knownByContract, e.Key)
}

// bigNumberCall lowers an operation on big numbers, with its precondition as a check.
func (l *lowerer) bigNumberCall(n syntax.Node, callee *entity.Entity, args []*pb.Expr) value {
	t := l.base(callee.Type)
	id, op := l.baseID(t), syntax.Op(strings.Trim(callee.Key, `"`))
	var e *pb.Expr
	switch {
	case op == "=":
		e = ir.Op(pb.Expr_EQ, id, args...)
	case orderingOps[op] != 0:
		e = ir.Op(orderingOps[op], id, args...)
	case op == "+" && len(args) == 1:
		e = args[0]
	case len(args) == 1 && signOps[op] != 0:
		e = ir.Op(signOps[op], id, args...)
	case op == "**" && l.kind(t) == pb.Type_INT:
		e = ir.Op(pb.Expr_POW, id, args...)
	case op == "**":
		return l.power(n, value{e: args[0], t: t}, value{e: args[1]}, t)
	case op == "/" || op == "mod" || op == "rem":
		e = ir.Op(arithmeticOps[op], id, l.recast(args[0], id), l.recast(checkNonzero(args[1], n), id))
	case op == "+" || op == "-" || op == "*":
		e = ir.Op(arithmeticOps[op], id, args...)
	case op == "min":
		e = ir.Op(pb.Expr_MIN, id, args...)
	case op == "max":
		e = ir.Op(pb.Expr_MAX, id, args...)
	default:
		return l.bigNumberConversion(n, callee, args)
	}
	return value{e: e, t: t}
}

func (l *lowerer) bigNumberConversion(n syntax.Node, callee *entity.Entity, args []*pb.Expr) value {
	t := l.base(callee.Type)
	id := l.baseID(t)
	switch callee.Key {
	case "is_valid":
		return value{e: ir.Named(pb.Expr_LET, l.freshName(), id, args[0], ir.Bool(true)), t: t}
	case "in_range":
		shared := l.newBindings()
		x, r := shared.share(args[0]), shared.shareRange(interval{args[1], args[2]})
		return value{e: shared.around(within(x, r)), t: t}
	case "to_big_integer":
		return value{e: l.integer(args[0]), t: t}
	case "to_big_real", "to_real":
		return value{e: l.exactReal(value{e: args[0], t: callee.Params[0].Type}), t: t}
	case "to_integer", "from_big_integer":
		return value{e: l.checkBounds(rules.Precondition, args[0], callee.Type, n), t: t}
	case "from_string", "from_universal_image", "from_quotient_string":
		return value{e: l.parsedBigNumber(n, callee, args), t: t}
	}
	return value{e: flowOnly("big number function "+callee.Name, id, n, args...), t: t}
}

var (
	integerText = regexp.MustCompile(`^ *[-+]?\d+(_\d+)* *$`)
	realText    = regexp.MustCompile(`^ *[-+]?\d+(_\d+)*\.\d+(_\d+)*([eE][-+]?\d{1,4})? *$`)
)

// parsedBigNumber knows the value of a decimal literal. Any other text may raise Constraint_Error.
func (l *lowerer) parsedBigNumber(n syntax.Node, callee *entity.Entity, args []*pb.Expr) *pb.Expr {
	id, form := l.baseID(callee.Type), integerText
	if l.kind(callee.Type) == pb.Type_REAL {
		form = realText
	}
	if text := ir.Unchecked(args[0]); len(args) == 1 && callee.Key != "from_quotient_string" && text.Op == pb.Expr_STRING && form.MatchString(text.Name) {
		mantissa := strings.NewReplacer("_", "", " ", "").Replace(text.Name)
		if v, ok := new(big.Rat).SetString(mantissa); ok {
			return ir.Named(pb.Expr_LITERAL, v.RatString(), id)
		}
	}
	parses := ir.Named(pb.Expr_UNKNOWN, "accepted by "+callee.ID(), ir.BoolType, args...)
	return checkThat(rules.Precondition, parses, ir.Named(pb.Expr_UNKNOWN, callee.ID(), id, args...), n)
}

// userLiteral lowers a literal that a function converts (RM 4.2.1).
func (l *lowerer) userLiteral(n syntax.Expr, t *entity.Type) value {
	var text string
	switch n := n.(type) {
	case *syntax.NumberLit:
		text = n.Text
	case *syntax.StringLit:
		text = n.Value
	}
	static := l.info.Value(n)
	if l.isBigNumber(t) && static != nil && static.Kind() != constant.String {
		return value{e: ir.Named(pb.Expr_LITERAL, static.Rat().RatString(), l.baseID(t)), t: l.base(t)}
	}
	convert := l.info.Entity(n)
	if text == "" || convert == nil || len(convert.Params) != 1 {
		l.decline(n, "user-defined literal of this form")
	}
	argument := ir.Named(pb.Expr_STRING, text, l.baseID(convert.Params[0].Type), number(1))
	if isBigNumberOperation(convert.Ultimate()) {
		return l.bigNumberCall(n, convert.Ultimate(), []*pb.Expr{argument})
	}
	l.noteCall(convert.Ultimate(), false)
	return value{e: l.callExpr(convert.Ultimate(), []*pb.Expr{argument}, n), t: convert.Ultimate().Type}
}
