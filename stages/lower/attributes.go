package lower

import (
	"math/big"
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/rules"
)

// splitAttribute returns the attribute of X'A or X'A (Args), or nil.
func splitAttribute(n syntax.Expr) (*syntax.Attribute, []syntax.Expr) {
	var args []syntax.Expr
	if apply, ok := n.(*syntax.Apply); ok {
		n = apply.Prefix
		for _, arg := range apply.Args {
			args = append(args, arg.Value)
		}
	}
	attribute, _ := n.(*syntax.Attribute)
	return attribute, args
}

// attribute lowers an attribute that is not static (RM K.2).
func (l *lowerer) attribute(n syntax.Expr, a *syntax.Attribute, args []syntax.Expr) value {
	t := l.base(l.info.Type(n))
	switch a.Name.Key {
	case "first", "last":
		return l.boundAttribute(a, args, t)
	case "length", "range_length":
		return l.universal(l.length(l.prefixRange(a.Prefix, args)))
	case "result":
		return l.resultOf(l.info.Entity(a), n)
	case "old":
		return l.old(a)
	case "loop_entry":
		return l.loopEntry(n, a)
	case "update":
		return l.update(l.prefix(a.Prefix), updateChanges(a, n.(*syntax.Apply).Args))
	case "constrained":
		object := l.prefix(a.Prefix)
		if e := l.info.Entity(a.Prefix); object.t.IsClassWide() && l.info.Form(a.Prefix) == entity.Named && e.Kind == entity.Variable && e.RenamedExpr == nil {
			return value{e: ir.Op(pb.Expr_NOT, ir.BoolType, ir.Bool(true)), t: t} // GNAT's answer, though Ada's is True
		}
		// It is never static, so no code is dead because of it.
		return value{e: afterChecksOf(object.e, ir.Op(pb.Expr_NOT, ir.BoolType, ir.Not(l.isConstrained(object)))), t: t}
	case "super":
		return l.view(l.prefix(a.Prefix), l.info.Type(n), n)
	case "initialized":
		return value{e: isInitialized(l.prefix(a.Prefix).e), t: t}
	case "valid", "valid_scalars":
		return value{e: l.validAttribute(a), t: t}
	case "loop_index":
		return l.loopIndex(a, args, t)
	case "size", "object_size", "value_size", "component_size", "alignment", "position", "first_bit", "last_bit", "bit_position",
		"bit", "machine_size", "vads_size", "descriptor_size", "partition_id":
		return l.representationAttribute(n, a)
	case "width", "wide_width", "wide_wide_width", "fore":
		return l.universal(l.widthAttribute(a))
	case "bit_order", "scalar_storage_order", "default_scalar_storage_order", "definite", "has_discriminants", "has_access_values",
		"has_tagged_values", "unconstrained_array", "passed_by_reference", "library_level", "enabled", "fast_math",
		"atomic_always_lock_free", "preelaborable_initialization", "target_name", "compiler_version":
		// The compiler decides these, and proof does not need to know how.
		return value{e: ir.Named(pb.Expr_UNKNOWN, a.Name.Key+placeKey(syntax.PlaceOf(n)), l.baseID(t)), t: t}
	case "reduce":
		l.decline(n, "attribute Reduce")
		return value{}
	case "address":
		return value{e: l.addressOf(a, t), t: t}
	case "to_address":
		return value{e: l.recast(l.expr(args[0]).e, l.baseID(t)), t: t}
	default:
		if l.info.Form(a.Prefix) != entity.Subtype && len(args) == 0 {
			args = []syntax.Expr{a.Prefix} // X'Image and the like
		}
		return l.scalarFunction(n, a, args, t)
	}
}

// updateChanges returns the associations of X'Update as an aggregate, whose components are noted on the attribute.
func updateChanges(a *syntax.Attribute, args []*syntax.Assoc) *syntax.Aggregate {
	if given, ok := args[0].Value.(*syntax.Aggregate); ok && args[0].Choices == nil {
		return given
	}
	return &syntax.Aggregate{Base: a.Base, Items: args}
}

func (l *lowerer) universal(e *pb.Expr) value {
	return value{e: e, t: l.info.Standard.UniversalInteger}
}

// afterChecksOf returns e, after evaluating a prefix that has checks.
func afterChecksOf(prefix, e *pb.Expr) *pb.Expr {
	if ir.Unchecked(prefix) == prefix {
		return e
	}
	return ir.Named(pb.Expr_LET, "%prefix", e.Type, prefix, e)
}

func (l *lowerer) boundAttribute(a *syntax.Attribute, args []syntax.Expr, t *entity.Type) value {
	r := l.prefixRange(a.Prefix, args)
	e := r.low
	if a.Name.Key == "last" {
		e = r.high
	}
	return value{e: l.recast(e, l.baseID(t)), t: t}
}

var roundingOps = map[string]pb.Expr_Op{
	"floor": pb.Expr_FLOOR, "ceiling": pb.Expr_CEILING, "truncation": pb.Expr_TRUNCATE, "rounding": pb.Expr_ROUND,
}

// scalarFunction lowers a call to an attribute function of a scalar subtype (RM 3.5, 3.5.5, A.5.3).
func (l *lowerer) scalarFunction(n syntax.Expr, a *syntax.Attribute, args []syntax.Expr, result *entity.Type) value {
	name, subject := a.Name.Key, l.info.Type(a.Prefix)
	if len(args) == 0 || subject == nil {
		l.decline(n, "attribute "+a.Name.Name)
	}
	t := l.base(subject)
	operand := func(i int) *pb.Expr { return l.coerce(args[i], t) }
	switch name {
	case "image", "img", "wide_image", "wide_wide_image":
		return l.image(value{e: operand(0), t: t}, subject, result)
	case "min", "max":
		op := map[string]pb.Expr_Op{"min": pb.Expr_MIN, "max": pb.Expr_MAX}[name]
		x := l.position(operand(0))
		return value{e: l.recast(ir.Op(op, l.types[x.Type].Base, x, l.position(operand(1))), l.baseID(t)), t: t}
	case "succ", "pred":
		return value{e: l.neighbour(operand(0), name == "succ", t, n), t: t}
	case "pos":
		return l.universal(l.integer(operand(0)))
	case "val":
		return value{e: l.fromPosition(l.integer(l.anyInteger(args[0])), t, rules.RangeCheck, n), t: t}
	case "mod":
		return value{e: l.recast(l.anyInteger(args[0]), l.baseID(t)), t: t}
	case "enum_rep":
		return l.universal(l.enumRep(l.integer(operand(0)), t))
	case "enum_val":
		return value{e: l.enumVal(l.integer(l.anyInteger(args[0])), t, n), t: t}
	case "value", "wide_value", "wide_wide_value":
		text := l.expr(args[0]).e
		parses := isImageOf(t, ir.Op(pb.Expr_IT, text.Type))
		return value{e: ir.Named(pb.Expr_UNKNOWN, t.ID()+"'value", l.baseID(t), checkThat(rules.Precondition, parses, text, n)), t: t}
	case "valid_value":
		return value{e: isImageOf(t, l.expr(args[0]).e), t: result}
	case "floor", "ceiling", "truncation", "rounding":
		return value{e: ir.Op(roundingOps[name], l.baseID(t), operand(0)), t: t}
	case "machine", "model":
		return value{e: operand(0), t: t}
	case "unbiased_rounding", "machine_rounding":
		return value{e: l.roundTies(operand(0), name == "unbiased_rounding", t), t: t}
	case "copy_sign":
		return value{e: l.copySign(operand(0), operand(1), t, n), t: t}
	case "remainder":
		return value{e: l.floatRemainder(operand(0), checkNonzero(operand(1), n), t), t: t}
	case "adjacent":
		return value{e: l.adjacent(operand(0), operand(1), t), t: t}
	case "round":
		return value{e: l.roundDecimal(args[0], t, n), t: t}
	}
	reads := make([]*pb.Expr, len(args))
	for i, arg := range args {
		reads[i] = l.expr(arg).e
	}
	return value{e: flowOnly("attribute "+a.Name.Name, l.baseID(result), n, reads...), t: result}
}

// anyInteger lowers an argument of any integer type. In every overflow mode it must fit that type.
func (l *lowerer) anyInteger(n syntax.Expr) *pb.Expr { return l.coerce(n, l.base(l.typeOf(n))) }

// fromPosition returns the value of the base type t that has a position number.
func (l *lowerer) fromPosition(position *pb.Expr, t *entity.Type, rule string, n syntax.Node) *pb.Expr {
	return l.recast(l.checkWithin(rule, position, l.integers(l.bounds(t)), n), l.baseID(t))
}

// neighbour lowers 'Succ and 'Pred (RM 3.5(22-27)).
func (l *lowerer) neighbour(e *pb.Expr, next bool, t *entity.Type, n syntax.Node) *pb.Expr {
	op, floatOp := pb.Expr_SUB, pb.Expr_NEXT_DOWN
	if next {
		op, floatOp = pb.Expr_ADD, pb.Expr_NEXT_UP
	}
	id := l.baseID(t)
	switch t.Class() {
	case entity.Float:
		return check(rules.RangeCheck, ir.Op(floatOp, id, e), n, isFinite)
	case entity.Modular:
		if l.neverWraps(t) {
			return l.exactly(op, t, n, e, number(1)).e
		}
		return ir.Op(op, id, e, l.recast(number(1), id))
	case entity.Enumeration:
		return l.fromPosition(ir.Op(op, ir.IntType, l.integer(e), number(1)), t, rules.RangeCheck, n)
	}
	return l.checkBounds(rules.OverflowCheck, ir.Op(op, id, e, number(1)), t, n)
}

// enumCodes returns the internal codes that a clause gives an enumeration type (RM 13.4), or nil.
func (l *lowerer) enumCodes(t *entity.Type) []*big.Int {
	for d := t.Def; d != nil; d = parentDefinition(d) {
		for _, a := range d.Entity.Aspects {
			clause, ok := a.Node.(*syntax.RepresentationClause)
			if !ok {
				continue
			}
			if aggregate, ok := clause.Value.(*syntax.Aggregate); ok {
				return l.ascendingCodes(aggregate)
			}
		}
	}
	return nil
}

func (l *lowerer) ascendingCodes(aggregate *syntax.Aggregate) []*big.Int {
	var codes []*big.Int
	for _, item := range aggregate.Items {
		code := l.info.Value(item.Value)
		if code == nil {
			l.decline(item, "enumeration code that is not static")
		}
		codes = append(codes, code.Int())
	}
	slices.SortFunc(codes, (*big.Int).Cmp)
	return codes
}

func (l *lowerer) enumRep(position *pb.Expr, t *entity.Type) *pb.Expr {
	table := ir.Op(pb.Expr_TABLE, ir.IntType, position)
	for _, code := range l.enumCodes(t) {
		table.Args = append(table.Args, ir.BigInt(code, ir.IntType))
	}
	if len(table.Args) == 1 {
		return position
	}
	return table
}

func (l *lowerer) enumVal(code *pb.Expr, t *entity.Type, n syntax.Node) *pb.Expr {
	codes := l.enumCodes(t)
	if codes == nil {
		return l.fromPosition(code, t, rules.RangeCheck, n)
	}
	shared := l.newBindings()
	code = shared.share(code)
	position := ir.Op(pb.Expr_IF, ir.IntType)
	for i, c := range codes {
		position.Args = append(position.Args, equal(code, ir.BigInt(c, ir.IntType)), number(int64(i)))
	}
	position.Args = append(position.Args, number(-1))
	return shared.around(l.fromPosition(position, t, rules.RangeCheck, n))
}
