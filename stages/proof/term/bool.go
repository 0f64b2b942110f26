package term

// Bool returns a Boolean constant.
func (b *Builder) Bool(value bool) *Term {
	if value {
		return b.True
	}
	return b.False
}

// Not returns the negation of t.
func (b *Builder) Not(t *Term) *Term {
	if t.Op == OpNot {
		return t.Args[0]
	}
	return b.op(OpNot, Bool, t)
}

// And returns the conjunction of the operands. Nested conjunctions stay nested,
// so that path conditions share their prefixes.
func (b *Builder) And(operands ...*Term) *Term { return b.connect(OpAnd, b.True, b.False, operands) }

// Or returns the disjunction of the operands.
func (b *Builder) Or(operands ...*Term) *Term { return b.connect(OpOr, b.False, b.True, operands) }

// Implies returns "if condition then consequence".
func (b *Builder) Implies(condition, consequence *Term) *Term {
	return b.Or(b.Not(condition), consequence)
}

func opposite(x, y *Term) bool {
	return x.Op == OpNot && x.Args[0] == y || y.Op == OpNot && y.Args[0] == x
}

// lookBack is how many earlier operands of a connective each one is compared with.
const lookBack = 8

func (b *Builder) connect(op Op, neutral, decisive *Term, operands []*Term) *Term {
	kept := make([]*Term, 0, len(operands))
	for _, t := range operands {
		if t == decisive {
			return decisive
		}
		redundant := t == neutral
		for _, earlier := range kept[max(0, len(kept)-lookBack):] {
			if opposite(earlier, t) {
				return decisive
			}
			redundant = redundant || earlier == t
		}
		if !redundant {
			kept = append(kept, t)
		}
	}
	switch len(kept) {
	case 0:
		return neutral
	case 1:
		return kept[0]
	}
	return b.op(op, Bool, kept...)
}

// Ite returns "if condition then x else y".
func (b *Builder) Ite(condition, x, y *Term) *Term {
	switch {
	case condition == b.True, x == y:
		return x
	case condition == b.False:
		return y
	case condition.Op == OpNot:
		return b.Ite(condition.Args[0], y, x)
	case x.Op == OpIte && x.Args[0] == condition:
		return b.Ite(condition, x.Args[1], y)
	case y.Op == OpIte && y.Args[0] == condition:
		return b.Ite(condition, x, y.Args[2])
	case x == b.True:
		return b.Or(condition, y)
	case x == b.False:
		return b.And(b.Not(condition), y)
	case y == b.True:
		return b.Implies(condition, x)
	case y == b.False:
		return b.And(condition, x)
	}
	return b.op(OpIte, x.Sort, condition, x, y)
}

// Same returns the identity of two terms, which tells the zeros of floats apart.
func (b *Builder) Same(x, y *Term) *Term {
	if x.ID > y.ID {
		x, y = y, x
	}
	switch {
	case x == y:
		return b.True
	case x.Sort == Int:
		return b.isZero(b.Sub(x, y))
	case x.Op == OpConst && y.Op == OpConst, opposite(x, y):
		return b.False
	case x == b.True:
		return y
	case x == b.False:
		return b.Not(y)
	}
	return b.op(OpSame, Bool, x, y)
}

// Eq returns Ada's equality of two scalars.
func (b *Builder) Eq(x, y *Term) *Term {
	if x.Sort.Kind != FloatKind {
		return b.Same(x, y)
	}
	if x == y && x.Range.Finite() {
		return b.True
	}
	if x.ID > y.ID {
		x, y = y, x
	}
	return b.op(OpFloatEq, Bool, x, y)
}
