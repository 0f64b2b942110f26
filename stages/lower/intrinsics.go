package lower

import (
	"math/big"
	"slices"
	"strings"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
)

// intrinsicCall lowers a call whose meaning the language gives.
func (l *lowerer) intrinsicCall(n syntax.Node, callee *entity.Entity, args []*pb.Expr) (value, bool) {
	switch {
	case isUncheckedConversion(callee):
		return l.uncheckedConversion(callee, args[0])
	case isBigNumberOperation(callee):
		return l.bigNumberCall(n, callee, args), true
	case !l.isIntrinsic(callee):
		return value{}, false
	}
	if op, ok := shiftOps[callee.Key]; ok {
		return l.shiftCall(n, op, callee.Type, args), true
	}
	if isPredefined(callee) {
		return value{}, false
	}
	t := l.base(callee.Type)
	return value{e: flowOnly("intrinsic function "+callee.Name, l.baseID(t), n, args...), t: t}, true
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

func isUncheckedConversion(e *entity.Entity) bool {
	return e.Instance != nil && strings.HasSuffix(e.Instance.Generic.Ultimate().ID(), "unchecked_conversion") && isPredefined(e.Instance.Generic.Ultimate())
}

// reinterpretedBits returns n if an Unchecked_Conversion is between integer
// types that each use all the patterns of n bits, and otherwise 0.
func (l *lowerer) reinterpretedBits(e *entity.Entity) int {
	if bits := l.fullBits(e.Params[0].Type); bits == l.fullBits(e.Type) {
		return bits
	}
	return 0
}

func (l *lowerer) fullBits(t *entity.Type) int {
	if !l.isScalar(t) || !t.IsInteger() || !t.Bounds().IsStatic() || len(t.Predicates()) > 0 {
		return 0
	}
	low, high := t.Bounds().LowValue.Int(), t.Bounds().HighValue.Int()
	count := new(big.Int).Sub(high, low)
	bits := count.BitLen()
	if count.Add(count, big.NewInt(1)).TrailingZeroBits() != uint(bits) || low.Sign() != 0 && new(big.Int).Not(low).Cmp(high) != 0 {
		return 0
	}
	if size, _ := t.Aspect("size"); size != nil {
		if v := l.info.Value(size.Value); v == nil || v.Int().Cmp(big.NewInt(int64(bits))) != 0 {
			return 0
		}
	}
	return bits
}

// uncheckedConversion reads the bits of an integer in two's complement (RM 13.9).
func (l *lowerer) uncheckedConversion(callee *entity.Entity, source *pb.Expr) (value, bool) {
	bits, t := l.reinterpretedBits(callee), callee.Type
	if bits == 0 {
		return value{}, false
	}
	if t.Class() == entity.Modular && t.Modulus().BitLen() == bits+1 {
		return value{e: l.recast(source, l.baseID(t)), t: t}, true
	}
	r := l.integers(l.bounds(t))
	shared := l.newBindings()
	x := shared.share(l.integer(source))
	wrapped := ir.If(less(r.high, x), minus(x, l.length(r)), ir.If(less(x, r.low), plus(x, l.length(r)), x))
	return value{e: l.recast(shared.around(wrapped), l.baseID(t)), t: t}, true
}
