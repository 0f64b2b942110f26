package term

import (
	"crypto/sha256"
	"encoding/binary"
	"math/big"
	"slices"
)

// A quantifier's variable is numbered above those bound in its body. Formulas
// that differ only in the names of their variables are then the same term, and
// substitution needs no renaming.

// Substitution replaces parameters, or bound variables, by terms.
type Substitution struct {
	b      *Builder
	done   map[*Term]*Term
	oldest int
	loose  uint64
}

// Substitute returns the substitution of values for parameters. A parameter
// that became a constant, because its range has one value, is left alone.
func (b *Builder) Substitute(parameters, values []*Term) *Substitution {
	s := &Substitution{b: b, done: map[*Term]*Term{}, oldest: b.count + 1}
	for i, p := range parameters {
		if p.Op != OpConst {
			s.done[p] = values[i]
			s.oldest = min(s.oldest, p.ID)
			s.loose |= p.loose
		}
	}
	return s
}

// Apply returns t after the substitution.
func (s *Substitution) Apply(t *Term) *Term {
	if t.ID < s.oldest || s.loose == 0 && !t.parametric || s.loose != 0 && t.loose&s.loose == 0 {
		return t
	}
	result := s.done[t]
	if result != nil {
		return result
	}
	if t.Op == OpIte {
		if condition := s.Apply(t.Args[0]); condition.IsTrue() {
			result = s.Apply(t.Args[1])
		} else if condition.IsFalse() {
			result = s.Apply(t.Args[2])
		}
	}
	if result == nil {
		result = s.b.Map(t, s.Apply)
	}
	s.done[t] = result
	return result
}

// Map returns t with f applied to its operands, simplified again.
func (b *Builder) Map(t *Term, f func(*Term) *Term) *Term {
	var args []*Term // nil while none has changed
	for i, arg := range t.Args {
		if other := f(arg); other != arg {
			if args == nil {
				args = slices.Clone(t.Args)
			}
			args[i] = other
		}
	}
	if args == nil {
		return t
	}
	return b.rebuild(t, args)
}

func (b *Builder) rebuild(t *Term, args []*Term) *Term {
	switch t.Op {
	case OpForall:
		return b.bind(args[0], args[1])
	case OpNot:
		return b.Not(args[0])
	case OpAnd:
		return b.And(args...)
	case OpOr:
		return b.Or(args...)
	case OpIte:
		return b.Ite(args[0], args[1], args[2])
	case OpSame:
		return b.Same(args[0], args[1])
	case OpFloatEq:
		return b.Eq(args[0], args[1])
	case OpAtMost:
		return b.Le(args[0], b.Big(t.Num))
	case OpEquals:
		return b.Same(args[0], b.Big(t.Num))
	case OpSum:
		l := linear{offset: t.Num}
		for i, arg := range args {
			l = l.plus(t.Coefs[i], linearOf(arg))
		}
		return b.sum(l)
	case OpMul, OpTimes:
		return b.Mul(args[0], args[1])
	case OpDiv:
		return b.Div(args[0], args[1])
	case OpMod:
		return b.Mod(args[0], args[1])
	case OpPow2:
		return b.Pow2(args[0], int(t.Args[0].Range.Hi.Int64()))
	case OpBitAnd, OpBitOr, OpBitXor:
		return b.Bitwise(t.Op, greater(t.Args[0].Range.Hi, t.Args[1].Range.Hi).BitLen(), args[0], args[1])
	case OpAdd, OpQuotient:
		return b.inexact(t.Op, args[0], args[1])
	case OpNeg:
		return b.Neg(args[0])
	case OpLe:
		return b.Le(args[0], args[1])
	case OpToFloat:
		return b.ToFloat(t.Sort, args[0])
	case OpToReal:
		return b.ToReal(args[0])
	case OpFloor:
		return b.Floor(args[0])
	}
	return b.intern(Term{Op: t.Op, Sort: t.Sort, Args: args, Num: t.Num, Symbol: t.Symbol})
}

func (b *Builder) bind(variable, body *Term) *Term {
	if body.loose&variable.loose == 0 {
		return body
	}
	return b.op(OpForall, Bool, variable, body)
}

// A quantifier over few values is spelled out, unless that takes many terms.
const (
	maxInstances = 16
	maxExpansion = 2000
)

// Forall returns "body holds for every value in the parameter's range".
func (b *Builder) Forall(parameter, body *Term) *Term {
	if parameter.Op == OpConst {
		return body
	}
	variable := b.intern(Term{Op: OpBound, Sort: Int, Num: big.NewInt(int64(body.height + 1)), Range: parameter.Range})
	binding := b.Substitute([]*Term{parameter}, []*Term{variable})
	result := b.bind(variable, binding.Apply(body))
	count, few := parameter.Range.Count(maxInstances)
	if !few || count*len(binding.done) > maxExpansion {
		return result
	}
	instances := make([]*Term, count)
	for i := range instances {
		value := b.Add(b.Big(parameter.Range.Lo), b.Int(i))
		instances[i] = b.Substitute([]*Term{parameter}, []*Term{value}).Apply(body)
	}
	return b.And(instances...)
}

// Expand spells out every quantifier, or returns nil if that takes more than about this many terms.
func (b *Builder) Expand(formulas []*Term, budget int) []*Term {
	limit, done := b.count+budget, map[*Term]*Term{}
	var expand func(*Term) *Term
	expand = func(t *Term) *Term {
		if !t.Quantified || b.count > limit {
			return t
		}
		if done[t] == nil && t.Op != OpForall {
			done[t] = b.Map(t, expand)
		} else if done[t] == nil {
			count, _ := t.Args[0].Range.Count(budget)
			var instances []*Term
			for i := 0; i < count && b.count <= limit; i++ {
				instances = append(instances, expand(b.Instance(t, b.Add(b.Big(t.Args[0].Range.Lo), b.Int(i)))))
			}
			done[t] = b.And(instances...)
		}
		return done[t]
	}
	few := true
	Walk(formulas, func(t *Term) {
		if t.Op == OpBound {
			_, fits := t.Range.Count(budget / minInstanceSize)
			few = few && fits
		}
	})
	var result []*Term
	for _, t := range formulas {
		if few {
			result = append(result, expand(t))
		}
	}
	if b.count > limit {
		return nil
	}
	return result
}

// minInstanceSize is the fewest terms that an instance is expected to take.
const minInstanceSize = 20

// Instance returns the body of a closed OpForall for a closed value, which the
// caller must show to be in the range of its variable.
func (b *Builder) Instance(forall, value *Term) *Term {
	return b.Substitute(forall.Args[:1], []*Term{value}).Apply(forall.Args[1])
}

// InRange returns whether the integer x is in an interval.
func (b *Builder) InRange(x *Term, i Interval) *Term {
	low, high := x, x
	if i.Lo != nil {
		low = b.Big(i.Lo)
	}
	if i.Hi != nil {
		high = b.Big(i.Hi)
	}
	return b.Between(low, x, high)
}

// Lambda returns an opaque term that names the function from the parameters to
// the results. It applies a symbol for the shape of the results to their parts
// that hold no parameter, so that equal parts give equal names.
func (b *Builder) Lambda(parameters, results []*Term) *Term {
	var shape []byte
	var parts []*Term
	numbers, varies := map[*Term]int{}, map[*Term]bool{}
	for i, p := range parameters {
		shape = appendNum(appendNum(shape, p.Range.Lo), p.Range.Hi)
		if p.Op != OpConst {
			numbers[p], varies[p] = -1-i, true
		}
	}
	Walk(results, func(t *Term) {
		if !t.Closed() || slices.ContainsFunc(t.Args, func(arg *Term) bool { return varies[arg] }) {
			varies[t] = true
		}
	})
	var describe func(*Term)
	describe = func(t *Term) {
		number, seen := numbers[t]
		switch {
		case seen:
			shape = binary.AppendVarint(append(shape, 'r'), int64(number))
		case varies[t]:
			numbers[t] = len(numbers)
			shape = appendRoot(append(shape, 'n'), t)
			for _, arg := range t.Args {
				describe(arg)
			}
		case t.Op == OpConst && len(parts) >= maxAtoms:
			shape = appendRoot(append(shape, 'n'), t)
		default:
			shape, parts = append(shape, 'p'), append(parts, t)
		}
	}
	for _, result := range results {
		describe(result)
	}
	digest := sha256.Sum256(shape)
	return b.Apply("lambda"+string(digest[:]), Opaque, Interval{}, parts...)
}

// Mentions reports whether t holds one of the parameters.
func Mentions(t *Term, parameters []*Term) bool {
	seen := map[*Term]bool{}
	var mentions func(*Term) bool
	mentions = func(t *Term) bool {
		if !t.parametric || seen[t] {
			return false
		}
		seen[t] = true
		return slices.Contains(parameters, t) || slices.ContainsFunc(t.Args, mentions)
	}
	return mentions(t)
}
