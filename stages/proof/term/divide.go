package term

import "math/big"

func isPositiveConstant(t *Term) bool { return t.Op == OpConst && t.Num.Sign() > 0 }

// Div returns the Euclidean quotient, which rounds down for a positive divisor.
func (b *Builder) Div(x, y *Term) *Term {
	if !isPositiveConstant(y) {
		return b.op(OpDiv, Int, x, y)
	}
	if x.Op == OpDiv && isPositiveConstant(x.Args[1]) {
		return b.Div(x.Args[0], b.Mul(x.Args[1], y))
	}
	l := linearOf(x)
	exact := linear{atoms: l.atoms, offset: new(big.Int).Div(l.offset, y.Num)}
	for _, c := range l.coefs {
		quotient, rest := new(big.Int).QuoRem(c, y.Num, new(big.Int))
		if rest.Sign() != 0 {
			return b.op(OpDiv, Int, x, y)
		}
		exact.coefs = append(exact.coefs, quotient)
	}
	return b.sum(exact)
}

// Mod returns the Euclidean remainder, which is never negative.
func (b *Builder) Mod(x, y *Term) *Term {
	if y.Op == OpConst {
		y = b.Abs(y)
	}
	if !isPositiveConstant(y) {
		return b.op(OpMod, Int, x, y)
	}
	if reduced := b.withinOnePeriod(x, y.Num); reduced != nil {
		return reduced
	}
	x = b.congruent(x, y.Num)
	if reduced := b.withinOnePeriod(x, y.Num); reduced != nil {
		return reduced
	}
	return b.op(OpMod, Int, x, y)
}

// withinOnePeriod returns x mod m if the quotient is the same for all values of x.
func (b *Builder) withinOnePeriod(x *Term, m *big.Int) *Term {
	if !x.Range.Finite() {
		return nil
	}
	quotient := new(big.Int).Div(x.Range.Lo, m)
	if quotient.Cmp(new(big.Int).Div(x.Range.Hi, m)) != 0 {
		return nil
	}
	return b.Sub(x, b.Big(mul(quotient, m)))
}

func divides(m, n *big.Int) bool { return new(big.Int).Rem(n, m).Sign() == 0 }

// congruent drops from x the multiples of m and the reductions that m repeats.
func (b *Builder) congruent(x *Term, m *big.Int) *Term {
	l := linearOf(x)
	result := linear{offset: zero}
	for i, atom := range l.atoms {
		if atom.Op == OpMod && isPositiveConstant(atom.Args[1]) && divides(m, atom.Args[1].Num) {
			atom = atom.Args[0]
		}
		if !divides(m, l.coefs[i]) {
			result = result.plus(l.coefs[i], linearOf(atom))
		}
	}
	result.offset = new(big.Int).Rem(add(result.offset, l.offset), m)
	return b.sum(result)
}

// Quo returns Ada's "/", on any numeric sort: it truncates on integers.
func (b *Builder) Quo(x, y *Term) *Term {
	switch {
	case x.Sort != Int:
		return b.inexact(OpQuotient, x, y)
	case y.Op == OpConst && y.Num.Sign() < 0:
		return b.Neg(b.Quo(x, b.Neg(y)))
	}
	return b.Ite(b.Le(b.Int(0), x), b.Div(x, y), b.Neg(b.Div(b.Neg(x), y)))
}

// Rem returns Ada's "rem", which has the sign of x.
func (b *Builder) Rem(x, y *Term) *Term {
	return b.Ite(b.Le(b.Int(0), x), b.Mod(x, y), b.Neg(b.Mod(b.Neg(x), y)))
}

// FloorMod returns Ada's "mod", which has the sign of y.
func (b *Builder) FloorMod(x, y *Term) *Term {
	return b.Ite(b.Le(b.Int(0), y), b.Mod(x, y), b.Neg(b.Mod(b.Neg(x), y)))
}
