package lower

import (
	"fmt"
	"math/big"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/layout"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
)

// Reading one type's bits as another's is sound if the first has no bits that
// are not part of its value, and the second no invalid patterns (SPARK RM 13.9).

// storage is a subtype in a number of bits, which is nil if it is not static.
type storage struct {
	t    *entity.Type
	size *big.Int
}

// widestScalar is the number of bits up to which GNAT clears the unused part of a scalar.
const widestScalar = 128

// parts returns the storage of each kind of component.
func (l *lowerer) parts(t *entity.Type) []storage {
	if t.Class() == entity.Array {
		return []storage{{t.Component(), layout.ComponentSize(l.info, t)}}
	}
	var all []storage
	for _, c := range t.Components() {
		all = append(all, storage{c.Type, layout.SizeOfComponent(l.info, t, c)})
	}
	return all
}

// noRepresentation says why the bits of t cannot be reasoned about at all, or returns "".
func (l *lowerer) noRepresentation(t *entity.Type) string {
	switch class := t.Class(); {
	case l.shape(t).hidden || l.isBigNumber(t):
		return fmt.Sprintf("the full view of %q is not in SPARK", t)
	case t.IsTagged():
		return fmt.Sprintf("%q is tagged", t)
	case t.IsAccess():
		return fmt.Sprintf("%q is an access type", t)
	case !t.IsScalar() && class != entity.Array && class != entity.Record:
		return fmt.Sprintf("%q is a task or protected type", t)
	case len(t.Discriminants()) > 0:
		return fmt.Sprintf("%q has discriminants", t)
	}
	return ""
}

// unusedBits says why equal values may have different bits, or returns "".
func (l *lowerer) unusedBits(s storage) string {
	if why := l.noRepresentation(s.t); why != "" {
		return why
	}
	if s.t.IsScalar() {
		if s.size == nil || s.size.Cmp(big.NewInt(widestScalar)) > 0 || s.t.Class() == entity.Float && !sameNumber(s.size, big.NewInt(int64(s.t.Root().Bits))) {
			return fmt.Sprintf("%q does not fill its storage", s.t)
		}
		return ""
	}
	used := new(big.Int)
	for _, part := range l.parts(s.t) {
		if part.size == nil {
			return fmt.Sprintf("the size of a component of %q is not known", s.t)
		}
		if why := l.unusedBits(part); why != "" {
			return why
		}
		used.Add(used, part.size)
	}
	if s.t.Class() == entity.Array {
		count := staticCount(s.t)
		if count == nil && s.size == nil && new(big.Int).Rem(used, big.NewInt(8)).Sign() == 0 {
			return "" // whole bytes, however many
		} else if count == nil {
			return fmt.Sprintf("the size of %q is not static", s.t)
		}
		used.Mul(used, count)
	}
	switch {
	case s.size == nil:
		return fmt.Sprintf("the size of %q is not known", s.t)
	case s.size.Cmp(used) != 0:
		return fmt.Sprintf("the components of %q use %d of its %d bits", s.t, used, s.size)
	}
	return ""
}

// invalidPatterns says why some bits are not a valid value, or returns "".
func (l *lowerer) invalidPatterns(s storage) string {
	switch why := l.noRepresentation(s.t); {
	case why != "":
		return why
	case len(s.t.Predicates()) > 0:
		return fmt.Sprintf("%q has a predicate", s.t)
	case hasAspect(s.t, "type_invariant"):
		return fmt.Sprintf("%q has an invariant", s.t)
	case s.t.Class() == entity.Float:
		return fmt.Sprintf("infinities and NaNs are not valid values of %q", s.t)
	case s.t.IsScalar():
		low, high, static := l.bounds(s.t).static()
		if !static || s.size == nil {
			return fmt.Sprintf("the range of %q is not static", s.t)
		}
		count := rangeSize(low, high)
		if s.size.Cmp(big.NewInt(widestScalar)) > 0 || count.Cmp(powerOfTwo(s.size)) != 0 {
			return fmt.Sprintf("%q has %d values in %d bits", s.t, count, s.size)
		}
		return ""
	}
	for _, part := range l.parts(s.t) {
		if why := l.invalidPatterns(part); why != "" {
			return why
		}
	}
	return ""
}

// untestablePatterns says why some bits are no value of t though they pass every validity check, or returns "".
func (l *lowerer) untestablePatterns(t *entity.Type) (why string) {
	l.anyPart(t, func(part *entity.Type) bool {
		switch {
		case len(part.Discriminants()) > 0:
			why = fmt.Sprintf("%q has discriminants", part)
		case len(part.Predicates()) > 0 && !part.IsScalar():
			why = fmt.Sprintf("%q has a predicate", part)
		}
		return why != ""
	})
	return why
}

func hasAspect(t *entity.Type, name string) bool {
	a, _ := t.Aspect(name)
	return a != nil
}

// staticCount returns the number of components of an array subtype, or nil.
func staticCount(t *entity.Type) *big.Int {
	if t.IndexConstraint() == nil {
		return nil
	}
	count := big.NewInt(1)
	for _, index := range t.IndexConstraint() {
		r := index.Bounds()
		if !r.IsStatic() {
			return nil
		}
		count.Mul(count, rangeSize(r.LowValue.Int(), r.HighValue.Int()))
	}
	return count
}

func rangeSize(low, high *big.Int) *big.Int {
	count := new(big.Int).Sub(high, low)
	return maxInt(count.Add(count, big.NewInt(1)), new(big.Int))
}

func powerOfTwo(n *big.Int) *big.Int { return new(big.Int).Lsh(big.NewInt(1), uint(n.Uint64())) }

func sameNumber(a, b *big.Int) bool { return a != nil && b != nil && a.Cmp(b) == 0 }

// differentSizes says why two sizes are not known to be equal, or returns "".
func differentSizes(a, b storage) string {
	for _, s := range []storage{a, b} {
		if s.size == nil {
			return fmt.Sprintf("the size of %q is not known", s.t)
		}
	}
	if a.size.Cmp(b.size) != 0 {
		return fmt.Sprintf("%q has %d bits and %q has %d", a.t, a.size, b.t, b.size)
	}
	return ""
}

// verdict reports a check that lowering has decided. It fails if there is a flaw.
func (l *lowerer) verdict(rule, flaw string, n syntax.Node) {
	l.report(rule, ir.Bool(flaw == ""), flaw, n)
}

// report emits a check that has a result even if it is trivial, and that is not assumed afterwards.
func (l *lowerer) report(rule string, holds *pb.Expr, detail string, n syntax.Node) {
	l.suppose(n, func() {
		c := condition(rule, holds, n)
		c.Detail = detail
		l.emit(n, &pb.Stmt{Implicit: true, Kind: &pb.Stmt_Assert{Assert: &pb.Assert{Condition: c}}})
	})
}

// trust lists something that proof takes for granted.
func (l *lowerer) trust(n syntax.Node, format string, args ...any) {
	assume := &pb.Assume{Condition: ir.Bool(true), Reason: fmt.Sprintf(format, args...)}
	l.emit(n, &pb.Stmt{Implicit: true, Audience: pb.Stmt_PROOF, Kind: &pb.Stmt_Assume{Assume: assume}})
}
