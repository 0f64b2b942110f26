package smt

import (
	"math/big"
	"strconv"
	"strings"

	"sparkcheck/stages/proof/term"
)

// sexp is an atom or a list.
type sexp struct {
	atom string
	list []sexp
}

func parse(text string) sexp {
	stack := []sexp{{}}
	for _, token := range strings.Fields(strings.NewReplacer("(", " ( ", ")", " ) ").Replace(text)) {
		item := sexp{atom: token}
		if token == "(" {
			stack = append(stack, sexp{})
			continue
		}
		if token == ")" && len(stack) > 1 {
			item, stack = stack[len(stack)-1], stack[:len(stack)-1]
		}
		top := &stack[len(stack)-1]
		top.list = append(top.list, item)
	}
	return stack[0]
}

// Model reads a solver's reply to get-value. A Boolean is 0 or 1, and a value
// that is not a rational number is left out.
func Model(encoding Encoding, wanted []*term.Term, reply string) map[*term.Term]*big.Rat {
	model := map[*term.Term]*big.Rat{}
	top := parse(reply)
	if len(top.list) != 1 || len(top.list[0].list) != len(wanted) {
		return model
	}
	for i, pair := range top.list[0].list {
		if len(pair.list) != 2 {
			continue
		}
		t := wanted[i]
		value := pair.list[1].number(t.Sort)
		switch {
		case value == nil:
			continue
		case t.Sort.Kind == term.FloatKind:
			value = t.Sort.Value(t.Sort.Ordinal(value))
		case t.Sort == term.Int && encoding == Vectors && !t.Range.Natural():
			if width := new(encoder).width(t.Range); value.Num().BitLen() == width {
				value.Sub(value, new(big.Rat).SetInt(term.PowerOfTwo(width)))
			}
		}
		model[t] = value
	}
	return model
}

// bits returns the value of a bit-vector literal, or nil.
func (s sexp) bits() *big.Int {
	if !strings.HasPrefix(s.atom, "#") {
		return nil
	}
	n, _ := new(big.Int).SetString("0"+s.atom[1:], 0)
	return n
}

func (s sexp) number(sort term.Sort) *big.Rat {
	if truth, err := strconv.ParseBool(s.atom); err == nil {
		return big.NewRat(map[bool]int64{true: 1}[truth], 1)
	}
	if n := s.bits(); n != nil {
		return new(big.Rat).SetInt(n)
	}
	if len(s.list) < 2 {
		value, _ := new(big.Rat).SetString(s.atom)
		return value
	}
	if s.list[0].atom == "_" && strings.HasSuffix(s.list[1].atom, "zero") {
		return new(big.Rat)
	}
	var args []*big.Rat
	for _, item := range s.list[1:] {
		if args = append(args, item.number(sort)); args[len(args)-1] == nil {
			return nil
		}
	}
	switch op := s.list[0].atom; {
	case op == "-" && len(args) == 1:
		return args[0].Neg(args[0])
	case op == "/" && len(args) == 2 && args[1].Sign() != 0:
		return args[0].Quo(args[0], args[1])
	case op == "fp" && len(args) == 3 && sort.Kind == term.FloatKind:
		ordinal := new(big.Int).Lsh(args[1].Num(), uint(sort.Significand-1))
		if ordinal.Add(ordinal, args[2].Num()); args[0].Sign() != 0 {
			ordinal.Neg(ordinal)
		}
		return sort.Value(ordinal)
	}
	return nil
}
