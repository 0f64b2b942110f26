// Package term is the logic of the proof stage: hash-consed terms that are
// simplified as they are built, so that equal pointers mean equal values.
//
// There are no bit-vectors and no arrays. A modular value is an integer that
// is reduced after each operation, and an array is a function of its indexes.
// Every integer or floating point term carries an interval that holds for all
// values of its symbols, which lets package smt choose bit-vectors afterwards.
package term

import (
	"encoding/binary"
	"math/big"
)

// Kind is the family of a sort.
type Kind uint8

// The kinds of sort.
const (
	BoolKind Kind = iota
	IntKind
	RealKind
	FloatKind
	OpaqueKind // has only equality
)

// Sort is the type of a term. The sizes are those of an IEEE format.
type Sort struct {
	Kind                  Kind
	Exponent, Significand uint8
}

// The sorts without parameters.
var (
	Bool   = Sort{Kind: BoolKind}
	Int    = Sort{Kind: IntKind}
	Real   = Sort{Kind: RealKind}
	Opaque = Sort{Kind: OpaqueKind}
)

// Op is the operator at the root of a term.
type Op uint8

// The operators.
const (
	OpConst  Op = iota // Num (0 or 1 for a Boolean, the ordinal of a float), or Rat
	OpApply            // Symbol (Args)
	OpBound            // the variable number Num of an enclosing OpForall, within Range
	OpForall           // (OpBound, body)
	OpNot
	OpAnd
	OpOr
	OpIte
	OpSame // identity, on sorts other than Int

	OpAtMost // Args[0] <= Num
	OpEquals // Args[0] = Num
	OpSum    // Num + the sum of Coefs[i] * Args[i]
	OpMul
	OpDiv  // Euclidean, as in SMT-LIB: OpMod is never negative
	OpMod  // both are 0 for a zero divisor
	OpPow2 // of an operand whose Range is finite and not negative
	OpBitAnd
	OpBitOr // on operands whose Range is finite and not negative
	OpBitXor

	OpAdd // on reals and floats, as are the next five
	OpTimes
	OpQuotient
	OpNeg
	OpLe
	OpLt
	OpFloatEq
	OpFloatAbs
	OpFinite
	OpIntegral   // a float rounded in the direction Num
	OpToFloat    // from an integer, real or float
	OpToReal     // from an integer or float
	OpFloor      // from a real to an integer
	OpFloatToInt // halves away from zero, saturating at -Num and Num; Num for a NaN
)

// Term is a node of a formula. It is immutable.
type Term struct {
	ID     int // operands have smaller ones
	Op     Op
	Sort   Sort
	Args   []*Term
	Num    *big.Int
	Coefs  []*big.Int
	Rat    *big.Rat
	Symbol *Symbol
	Range  Interval
	// Quantified says that the term holds an OpForall.
	Quantified bool

	parametric bool   // holds a parameter
	height     uint8  // the highest variable number that is bound within
	loose      uint64 // the variable numbers that are not
}

// Symbol is an uninterpreted constant or function.
type Symbol struct {
	ID     int
	Name   string
	Params []Sort
	Result Sort
	Range  Interval // of every application
	// Parameter marks a constant that stands for any value in its range.
	Parameter bool
}

// Closed reports whether t has no variable of an enclosing quantifier.
func (t *Term) Closed() bool { return t.loose == 0 }

// IsTrue reports whether t is the constant true.
func (t *Term) IsTrue() bool { return t.Op == OpConst && t.Sort == Bool && t.Num.Sign() != 0 }

// IsFalse reports whether t is the constant false.
func (t *Term) IsFalse() bool { return t.Op == OpConst && t.Sort == Bool && t.Num.Sign() == 0 }

// Small returns the value of an integer constant that fits 32 bits.
func (t *Term) Small() (int, bool) {
	if t.Op != OpConst || t.Sort != Int || t.Num.BitLen() > 31 {
		return 0, false
	}
	return int(t.Num.Int64()), true
}

// Builder makes terms. It is not safe for concurrent use.
type Builder struct {
	True, False *Term

	parent  *Builder
	terms   map[string]*Term
	symbols map[string]*Symbol
	count   int
	key     []byte
}

// NewBuilder returns a builder that has no symbols yet.
func NewBuilder() *Builder {
	b := &Builder{terms: map[string]*Term{}, symbols: map[string]*Symbol{}}
	b.False = b.intern(Term{Op: OpConst, Sort: Bool, Num: zero})
	b.True = b.intern(Term{Op: OpConst, Sort: Bool, Num: one})
	return b
}

// Fork returns a builder that extends b. Once b is no longer used, its forks
// may be used concurrently, and what each builds does not depend on the others.
func (b *Builder) Fork() *Builder {
	return &Builder{
		True: b.True, False: b.False, parent: b, count: b.count,
		terms: map[string]*Term{}, symbols: map[string]*Symbol{},
	}
}

// Size is the number of terms and symbols made so far.
func (b *Builder) Size() int { return b.count }

func appendNum(key []byte, n *big.Int) []byte {
	if n == nil {
		return append(key, 0)
	}
	key = append(key, byte(2+n.Sign()))
	key = binary.AppendUvarint(key, uint64(len(n.Bits())))
	for _, word := range n.Bits() {
		key = binary.AppendUvarint(key, uint64(word))
	}
	return key
}

func appendSort(key []byte, s Sort) []byte {
	return append(key, byte(s.Kind), s.Exponent, s.Significand)
}

// appendRoot appends what identifies t, apart from its operands.
func appendRoot(key []byte, t *Term) []byte {
	key = appendSort(append(key, byte(t.Op)), t.Sort)
	key = binary.AppendUvarint(appendNum(key, t.Num), uint64(len(t.Args)))
	for _, c := range t.Coefs {
		key = appendNum(key, c)
	}
	switch {
	case t.Rat != nil:
		key = appendNum(appendNum(key, t.Rat.Num()), t.Rat.Denom())
	case t.Symbol != nil:
		key = binary.AppendUvarint(key, uint64(t.Symbol.ID))
	case t.Op == OpBound:
		key = appendNum(appendNum(key, t.Range.Lo), t.Range.Hi)
	}
	return key
}

// intern returns the one term like t, or the constant that its interval leaves.
func (b *Builder) intern(t Term) *Term {
	b.key = appendRoot(b.key[:0], &t)
	for _, arg := range t.Args {
		b.key = binary.AppendUvarint(b.key, uint64(arg.ID))
	}
	for owner := b; owner != nil; owner = owner.parent {
		if found := owner.terms[string(b.key)]; found != nil {
			return found
		}
	}
	key, made := string(b.key), new(Term)
	*made = t
	made.Range = Transfer(made, func(arg *Term) Interval { return arg.Range })
	if made.isConstant() {
		made = b.intern(Term{Op: OpConst, Sort: t.Sort, Num: made.Range.Lo})
	} else {
		made.summarize()
		made.ID = b.next()
	}
	b.terms[key] = made
	return made
}

func (t *Term) isConstant() bool {
	if t.Op == OpConst || t.Op == OpBound || !t.Range.Single() {
		return false
	}
	// The ordinal 0 stands for both zeros.
	return t.Sort.Kind != FloatKind || t.Range.Lo.Sign() != 0
}

func (b *Builder) next() int {
	b.count++
	return b.count
}

func (t *Term) summarize() {
	for _, arg := range t.Args {
		t.Quantified = t.Quantified || arg.Quantified
		t.parametric = t.parametric || arg.parametric
		t.height = max(t.height, arg.height)
		t.loose |= arg.loose
	}
	switch t.Op {
	case OpApply:
		t.parametric = t.parametric || t.Symbol.Parameter
	case OpBound:
		t.loose = 1 << t.Num.Uint64()
	case OpForall:
		t.Quantified = true
		t.height = max(t.height, uint8(t.Args[0].Num.Uint64()))
		t.loose &^= t.Args[0].loose
	}
	if !t.parametric && t.Closed() {
		t.height = 0 // no enclosing quantifier can reach into it
	}
}

func (b *Builder) op(op Op, sort Sort, args ...*Term) *Term {
	return b.intern(Term{Op: op, Sort: sort, Args: args})
}

// Apply applies the symbol that has this name, signature and range. The range
// must not be empty.
func (b *Builder) Apply(name string, sort Sort, within Interval, args ...*Term) *Term {
	key := appendNum(appendNum(appendSort(append([]byte(name), 0), sort), within.Lo), within.Hi)
	params := make([]Sort, len(args))
	for i, arg := range args {
		params[i] = arg.Sort
		key = appendSort(key, arg.Sort)
	}
	var symbol *Symbol
	for owner := b; owner != nil && symbol == nil; owner = owner.parent {
		symbol = owner.symbols[string(key)]
	}
	if symbol == nil {
		symbol = &Symbol{ID: b.next(), Name: name, Params: params, Result: sort, Range: within}
		b.symbols[string(key)] = symbol
	}
	return b.intern(Term{Op: OpApply, Sort: sort, Symbol: symbol, Args: args})
}

// Parameter returns a new integer constant, to be substituted or quantified.
// The range must not be empty; if it has one value, that is the result.
func (b *Builder) Parameter(within Interval) *Term {
	symbol := &Symbol{ID: b.next(), Name: "parameter", Result: Int, Range: within, Parameter: true}
	return b.intern(Term{Op: OpApply, Sort: Int, Symbol: symbol})
}

// Walk calls visit once on each term under the roots, operands first.
func Walk(roots []*Term, visit func(*Term)) {
	seen := map[*Term]bool{}
	var walk func(*Term)
	walk = func(t *Term) {
		if seen[t] {
			return
		}
		seen[t] = true
		for _, arg := range t.Args {
			walk(arg)
		}
		visit(t)
	}
	for _, root := range roots {
		walk(root)
	}
}
