package term

import "math/big"

// Integer terms are kept in a linear normal form. A primitive term is an atom,
// or a sum of atoms in order of ID whose coefficients have no common factor,
// the first being positive. Any other sum is scale * primitive + offset, and
// comparisons are between a primitive term and a constant. So what is known
// about "X - Y" applies to "Y + 1 <= X" without any search.

var (
	zero     = big.NewInt(0)
	one      = big.NewInt(1)
	minusOne = big.NewInt(-1)
)

// maxAtoms is the size from which a sum counts as an atom, which keeps a long
// accumulation linear.
const maxAtoms = 24

func add(x, y *big.Int) *big.Int { return new(big.Int).Add(x, y) }
func sub(x, y *big.Int) *big.Int { return new(big.Int).Sub(x, y) }
func mul(x, y *big.Int) *big.Int { return new(big.Int).Mul(x, y) }
func neg(x *big.Int) *big.Int    { return new(big.Int).Neg(x) }

// PowerOfTwo returns 2**n.
func PowerOfTwo(n int) *big.Int { return new(big.Int).Lsh(one, uint(n)) }

// Log2 returns n if x is 2**n.
func Log2(x *big.Int) (int, bool) {
	n := x.BitLen() - 1
	return n, x.Sign() > 0 && int(x.TrailingZeroBits()) == n
}

type linear struct {
	atoms  []*Term
	coefs  []*big.Int
	offset *big.Int
}

func linearOf(t *Term) linear {
	switch {
	case t.Op == OpConst:
		return linear{offset: t.Num}
	case t.Op != OpSum || len(t.Args) > maxAtoms:
		return linear{[]*Term{t}, []*big.Int{one}, zero}
	case len(t.Args) == 1:
		return linear{offset: t.Num}.plus(t.Coefs[0], linearOf(t.Args[0]))
	}
	return linear{t.Args, t.Coefs, zero}
}

// Linear writes an OpSum as offset + the sum of coefs[i] * atoms[i].
func (t *Term) Linear() (atoms []*Term, coefs []*big.Int, offset *big.Int) {
	if len(t.Args) > 1 {
		return t.Args, t.Coefs, t.Num
	}
	l := linearOf(t)
	return l.atoms, l.coefs, l.offset
}

// plus returns l + scale * m.
func (l linear) plus(scale *big.Int, m linear) linear {
	most := len(l.atoms) + len(m.atoms)
	result := linear{offset: add(l.offset, mul(scale, m.offset)), atoms: make([]*Term, 0, most), coefs: make([]*big.Int, 0, most)}
	push := func(atom *Term, coef *big.Int) {
		if coef.Sign() != 0 {
			result.atoms, result.coefs = append(result.atoms, atom), append(result.coefs, coef)
		}
	}
	i := 0
	for j, atom := range m.atoms {
		for ; i < len(l.atoms) && l.atoms[i].ID < atom.ID; i++ {
			push(l.atoms[i], l.coefs[i])
		}
		coef := mul(scale, m.coefs[j])
		if i < len(l.atoms) && l.atoms[i] == atom {
			coef.Add(coef, l.coefs[i])
			i++
		}
		push(atom, coef)
	}
	for ; i < len(l.atoms); i++ {
		push(l.atoms[i], l.coefs[i])
	}
	return result
}

func (b *Builder) sum(l linear) *Term {
	if len(l.atoms) == 0 {
		return b.Big(l.offset)
	}
	primitive, scale := l.atoms[0], l.coefs[0]
	if len(l.atoms) > 1 {
		scale = new(big.Int)
		for _, c := range l.coefs {
			scale.GCD(nil, nil, scale, c)
		}
		if l.coefs[0].Sign() < 0 {
			scale.Neg(scale)
		}
		coefs := make([]*big.Int, len(l.coefs))
		for i, c := range l.coefs {
			coefs[i] = new(big.Int).Quo(c, scale)
		}
		primitive = b.intern(Term{Op: OpSum, Sort: Int, Args: l.atoms, Coefs: coefs, Num: zero})
	}
	if scale.Cmp(one) == 0 && l.offset.Sign() == 0 {
		return primitive
	}
	return b.intern(Term{Op: OpSum, Sort: Int, Args: []*Term{primitive}, Coefs: []*big.Int{scale}, Num: l.offset})
}

// affine writes t, which is not a constant, as scale * primitive + offset.
func affine(t *Term) (scale *big.Int, primitive *Term, offset *big.Int) {
	if t.Op == OpSum && len(t.Args) == 1 {
		return t.Coefs[0], t.Args[0], t.Num
	}
	return one, t, zero
}

// Big returns an integer constant.
func (b *Builder) Big(n *big.Int) *Term { return b.intern(Term{Op: OpConst, Sort: Int, Num: n}) }

// Int returns an integer constant.
func (b *Builder) Int(n int) *Term { return b.Big(big.NewInt(int64(n))) }

// Add returns x + y, on any numeric sort.
func (b *Builder) Add(x, y *Term) *Term {
	if x.Sort != Int {
		return b.inexact(OpAdd, x, y)
	}
	return b.sum(linearOf(x).plus(one, linearOf(y)))
}

// Sub returns x - y, on any numeric sort.
func (b *Builder) Sub(x, y *Term) *Term {
	if x.Sort != Int {
		return b.Add(x, b.Neg(y))
	}
	return b.sum(linearOf(x).plus(minusOne, linearOf(y)))
}

// Neg returns -x, on any numeric sort.
func (b *Builder) Neg(x *Term) *Term {
	switch {
	case x.Sort == Int:
		return b.scale(minusOne, x)
	case x.Op == OpNeg:
		return x.Args[0]
	case x.Rat != nil:
		return b.Rat(new(big.Rat).Neg(x.Rat))
	}
	return b.op(OpNeg, x.Sort, x)
}

func (b *Builder) scale(factor *big.Int, x *Term) *Term {
	return b.sum(linear{offset: zero}.plus(factor, linearOf(x)))
}

// Mul returns x * y, on any numeric sort.
func (b *Builder) Mul(x, y *Term) *Term {
	switch {
	case x.Sort != Int:
		return b.inexact(OpTimes, x, y)
	case x.Op == OpConst:
		return b.scale(x.Num, y)
	case y.Op == OpConst:
		return b.scale(y.Num, x)
	case x.ID > y.ID:
		x, y = y, x
	}
	return b.op(OpMul, Int, x, y)
}

// Le returns x <= y, on any numeric sort.
func (b *Builder) Le(x, y *Term) *Term {
	switch {
	case x.Sort == Int:
		return b.notPositive(b.Sub(x, y))
	case x == y && (x.Sort == Real || x.Range.Finite()):
		return b.True
	case x.Rat != nil && y.Rat != nil:
		return b.Bool(x.Rat.Cmp(y.Rat) <= 0)
	}
	return b.op(OpLe, Bool, x, y)
}

// Lt returns x < y, on any numeric sort.
func (b *Builder) Lt(x, y *Term) *Term {
	if x.Sort.Kind == FloatKind {
		return b.op(OpLt, Bool, x, y)
	}
	return b.Not(b.Le(y, x))
}

// Between returns low <= x <= high.
func (b *Builder) Between(low, x, high *Term) *Term { return b.And(b.Le(low, x), b.Le(x, high)) }

func (b *Builder) notPositive(t *Term) *Term {
	if t.Op == OpConst {
		return b.Bool(t.Num.Sign() <= 0)
	}
	scale, p, offset := affine(t)
	if scale.Sign() > 0 {
		return b.atMost(p, new(big.Int).Div(neg(offset), scale))
	}
	return b.Not(b.atMost(p, new(big.Int).Div(sub(offset, one), neg(scale))))
}

func isChoiceOfConstants(t *Term) bool {
	return t.Op == OpIte && t.Args[1].Op == OpConst && t.Args[2].Op == OpConst
}

func (b *Builder) atMost(p *Term, limit *big.Int) *Term {
	switch {
	case isChoiceOfConstants(p):
		return b.Ite(p.Args[0], b.Bool(p.Args[1].Num.Cmp(limit) <= 0), b.Bool(p.Args[2].Num.Cmp(limit) <= 0))
	case p.Op == OpFloatToInt && limit.CmpAbs(p.Num) < 0:
		return b.roundsToAtMost(p.Args[0], limit)
	}
	return b.intern(Term{Op: OpAtMost, Sort: Bool, Args: []*Term{p}, Num: limit})
}

func (b *Builder) isZero(t *Term) *Term {
	if t.Op == OpConst {
		return b.Bool(t.Num.Sign() == 0)
	}
	scale, p, offset := affine(t)
	value, rest := new(big.Int).QuoRem(neg(offset), scale, new(big.Int))
	switch {
	case rest.Sign() != 0:
		return b.False
	case isChoiceOfConstants(p):
		return b.Ite(p.Args[0], b.Bool(p.Args[1].Num.Cmp(value) == 0), b.Bool(p.Args[2].Num.Cmp(value) == 0))
	case p.Op == OpFloatToInt:
		return b.Between(b.Big(value), p, b.Big(value))
	}
	return b.intern(Term{Op: OpEquals, Sort: Bool, Args: []*Term{p}, Num: value})
}

// Min returns the lesser of two numbers.
func (b *Builder) Min(x, y *Term) *Term { return b.Ite(b.Le(x, y), x, y) }

// Max returns the greater of two numbers.
func (b *Builder) Max(x, y *Term) *Term { return b.Ite(b.Le(x, y), y, x) }

// Abs returns the absolute value of a number.
func (b *Builder) Abs(x *Term) *Term {
	switch x.Sort {
	case Int:
		return b.Ite(b.Le(b.Int(0), x), x, b.Neg(x))
	case Real:
		return b.Ite(b.Le(b.Rat(new(big.Rat)), x), x, b.Neg(x))
	}
	return b.op(OpFloatAbs, x.Sort, x)
}
