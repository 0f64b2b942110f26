package lower

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/layout"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/rules"
)

// intrinsicCall lowers a call whose meaning the language gives.
func (l *lowerer) intrinsicCall(n syntax.Node, callee *entity.Entity, args []*pb.Expr) (value, bool) {
	switch {
	case isUncheckedConversion(callee):
		source, target := l.conversionSides(callee)
		e := l.reinterpret(args[0], source, target)
		return value{e: e, t: callee.Type}, e != nil
	case isBigNumberOperation(callee):
		return l.bigNumberCall(n, callee, args), true
	case !l.isIntrinsic(callee):
		return value{}, false
	}
	if op, ok := shiftOps[callee.Key]; ok {
		return l.shiftCall(n, op, callee.Type, args), true
	}
	if op, ok := strings.CutPrefix(callee.Key, `"`); ok && !isPredefined(callee) && !l.shape(callee.Params[0].Type).hidden {
		return l.intrinsicOperator(n, syntax.Op(strings.TrimSuffix(op, `"`)), callee, args), true
	}
	// Any other is a function like those that are imported: its contract is taken on trust.
	return value{}, false
}

func (l *lowerer) isIntrinsic(e *entity.Entity) bool {
	if !e.Imported {
		return false
	}
	return slices.ContainsFunc(e.Aspects, func(a *entity.Aspect) bool {
		return a.Name == "convention" && identKey(a.Value) == "intrinsic" ||
			a.Name == "import" && len(a.Args) > 0 && identKey(a.Args[0].Value) == "intrinsic"
	})
}

// intrinsicOperator lowers an imported operator, for which GNAT uses that of the underlying numeric type.
func (l *lowerer) intrinsicOperator(n syntax.Node, op syntax.Op, callee *entity.Entity, args []*pb.Expr) value {
	t, operand := l.base(callee.Type), l.base(callee.Params[0].Type)
	values := make([]value, len(args))
	uniform := l.isScalar(operand) && operand.Class() != entity.Fixed
	for i, arg := range args {
		values[i] = value{e: arg, t: callee.Params[i].Type}
		uniform = uniform && (values[i].t.SameType(operand) || op == "**" && values[i].t.Class() == entity.Signed)
	}
	if relation := op == "=" || orderingOps[op] != 0; !uniform || op == "&" || !relation && !t.SameType(operand) {
		return value{e: flowOnly("intrinsic function "+callee.Name, l.baseID(t), n, args...), t: t}
	}
	return value{e: l.convert(l.apply(n, op, values, t), l.constraintOf(callee.Type), n), t: callee.Type}
}

// shiftCall lowers a call to one of GNAT's intrinsic shifts and rotations, which work on the bits of the base type.
func (l *lowerer) shiftCall(n syntax.Node, op pb.Expr_Op, t *entity.Type, args []*pb.Expr) value {
	base, bits := l.base(t), big.NewInt(int64(t.Root().Bits))
	switch {
	case t.Class() == entity.Modular && t.Modulus().Cmp(powerOfTwo(bits)) == 0:
		return value{e: ir.Op(op, l.baseID(base), args[0], l.integer(args[1])), t: base}
	case t.Class() == entity.Signed && op == pb.Expr_SHIFT_RIGHT_ARITHMETIC:
		return value{e: ir.Op(op, l.baseID(base), args[0], l.integer(args[1])), t: base}
	case t.Class() == entity.Signed && l.coversBase(t):
		id, shared := l.patternType(bits), l.newBindings()
		shifted := shared.share(ir.Op(op, id, l.recast(args[0], id), l.integer(args[1])))
		return value{e: shared.around(l.twosComplement(shifted, bits)), t: base}
	}
	return value{e: flowOnly("shift of a type that is not a full machine word", l.baseID(base), n, args...), t: base}
}

func isUncheckedConversion(e *entity.Entity) bool {
	return e.Instance != nil && e.Instance.Generic.Ultimate().Key == "unchecked_conversion" && isPredefined(e.Instance.Generic.Ultimate())
}

func (l *lowerer) conversionSides(instance *entity.Entity) (source, target storage) {
	side := func(formal *entity.Type) storage {
		actual := formal
		if formal.Entity != nil && formal.Entity.Part == entity.Formal && formal.Parent != nil {
			actual = formal.Parent
		}
		return storage{actual, layout.Size(l.info, actual)}
	}
	return side(instance.Params[0].Type), side(instance.Type)
}

// checkUncheckedConversion makes the checks on an instance of Unchecked_Conversion (SPARK RM 13.9).
func (l *lowerer) checkUncheckedConversion(instance *entity.Entity, n syntax.Node) {
	if !isUncheckedConversion(instance) {
		return
	}
	l.declineAspects(instance)
	source, target := l.conversionSides(instance)
	l.verdict(rules.SameSize, differentSizes(source, target), n)
	l.verdict(rules.SuitableSource, l.unusedBits(source), n)
	if target.t.Class() == entity.Access {
		l.trust(n, "%q is assumed to return a valid access to valid data, which nothing else changes", instance.Name)
		return
	}
	if !l.isPotentiallyInvalid(instance) {
		l.verdict(rules.SuitableTarget, l.invalidPatterns(target), n)
	} else if flaw := l.untestablePatterns(target.t); flaw != "" {
		l.verdict(rules.SuitableTarget, flaw, n)
	}
	// GNAT copies a misaligned source, so this check is only about portability, and is left out where it is in doubt.
	if from, to := layout.Alignment(l.info, source.t), layout.Alignment(l.info, target.t); from != nil && to != nil && !source.t.IsScalar() {
		flaw := ""
		if from.Cmp(to) < 0 {
			flaw = fmt.Sprintf("the alignment of %q is %d, and that of %q is %d", source.t, from, target.t, to)
		}
		l.verdict(rules.ConversionAlignment, flaw, n)
	}
}

// isCutOperation reports whether e is By or So of the SPARK library.
func isCutOperation(e *entity.Entity) bool {
	return e.Unit == "spark.cut_operations%s" && len(e.Params) == 2 && (e.Key == "by" || e.Key == "so")
}

// cutOperation lowers By (Consequence, Premise) and So (Premise, Consequence), which hold if both do.
func (l *lowerer) cutOperation(callee *entity.Entity, actuals []syntax.Expr, t *entity.Type) value {
	premise, consequence := actuals[0], actuals[1]
	if callee.Key == "by" {
		premise, consequence = consequence, premise
	}
	return value{e: ir.Op(pb.Expr_AND_THEN, ir.BoolType, l.condition(premise), l.condition(consequence)), t: l.base(t)}
}
