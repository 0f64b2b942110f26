package differential

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
)

// form is a way to write a construct. In its text, "{Num}" stands for an
// expression of that type that is not static, "{Num?}" for one that may be a
// literal, "{Num=}" for a variable and "{#}" for an index of a Table.
type form struct {
	text  string
	needs []feature
}

func forms(needs ...feature) func(texts ...string) []form {
	return func(texts ...string) []form {
		var list []form
		for _, text := range texts {
			list = append(list, form{text, needs})
		}
		return list
	}
}

func join(lists ...[]form) []form { return slices.Concat(lists...) }

var expressionForms = map[string][]form{
	signed: join(
		forms()("({Num} + {Num?})", "({Num?} - {Num})", "(-{Num})", "(abs {Num})", "Num'Max ({Num}, {Num?})",
			"Num'Min ({Num}, {Num?})", "({Num} * 3)", "({Num} / 4)", "({Num} mod 5)", "({Num} rem 3)", "Num'Succ ({Num})",
			"(if {Boolean} then {Num} else {Num?})", "Num ({Integer})", "Small'({Num})"),
		forms(nonlinear)("({Num} * {Num})", "({Num?} / {Num})", "({Num} mod {Num})", "({Num} rem {Num})", "({Num} ** 2)"),
		forms(modular)("Num ({Word})"),
		forms(enumerations)("(case {Colour} is when Red => {Num}, when Green | Black => {Num?}, when Blue => 9)"),
		forms(arrays)("T ({Integer})", "T ({#})", "G ({Colour}, {Boolean})"),
		forms(vectors)("U ({Integer})", "V (V'First)", "U (U'Last)"),
		forms(records)("Pair'(R with delta Left => {Num}).Left"),
		forms(calls)("Mix ({Num}, {Num?})", "Pick ({Num}, {Num?})", "Peek"),
		forms(predicates)("Even ({Num})"),
		forms(floats)("Num ({Real})"),
		forms(fixedPoint)("Num ({Money})"),
	),
	integer: join(
		forms()("({Integer} + {Integer?})", "({Integer} - {Integer?})", "Integer ({Num})", "({Integer} / (-2))",
			"({Integer} mod (-3))", "Boolean'Pos ({Boolean})"),
		forms(nonlinear)("(2 ** {Integer})"),
		forms(enumerations)("Colour'Pos ({Colour})"),
		forms(vectors)("V'First", "U'Last", "Integer'(U'Length)"),
	),
	word: join(
		forms(modular)("({Word} + {Word?})", "({Word?} - {Word})", "({Word} * {Word?})", "({Word} and {Word?})",
			"({Word} or {Word?})", "({Word} xor {Word?})", "(not {Word})", "(-{Word})", "({Word} / 3)", "({Word} mod 5)",
			"Word ({Num})", "Word'Mod ({Integer})", "Word'Succ ({Word})", "Word'Max ({Word}, {Word?})"),
		forms(modular, nonlinear)("({Word} ** 3)", "({Word} / {Word})"),
	),
	colour: join(
		forms(enumerations)("Colour'Succ ({Colour})", "Colour'Pred ({Colour})", "Colour'Val ({Integer})", "Colour'Min ({Colour}, {Colour?})"),
		forms(variants)("W.Kind"),
	),
	boolean: join(
		forms()("({Num} < {Num?})", "({Num} >= {Num?})", "({Num} = {Num?})", "({Integer} /= {Integer?})", "({Num} in Small)",
			"({Boolean} and then {Boolean})", "({Boolean} or else {Boolean})", "({Boolean} xor {Boolean})", "(not {Boolean})",
			"({Num} not in 1 | 3 .. 6)", "({Num} in {Num?} .. {Num})", "({Boolean} < {Boolean})"),
		forms(modular)("({Word} <= {Word?})"),
		forms(enumerations)("({Colour} > {Colour?})", "({Colour} in Green .. Blue)"),
		forms(arrays)("(for all K in T'Range => T (K) >= {Num?})", "(for some Item of T => Item = {Num})"),
		forms(vectors)("(U = V)", "({Integer} in V'Range)", "(for all K in U'Range => U (K) <= {Num})", "(U < V)"),
		forms(arrays, vectors)("(T = U)"),
		forms(arrays, slicing)("(T ({#} .. {#}) = T ({#} .. {Integer}))"),
		forms(records)("(R = Pair'({Num}, {Num}))"),
		forms(variants)("(W = Shape'(Red, {Num}))", "W.Full"),
		forms(predicates)("({Num} in Even)", "({Num} in Sparse)"),
		forms(floats)("({Real} < {Real?})", "({Real} = {Real?})"),
		forms(fixedPoint)("({Money} <= {Money?})"),
	),
	float: forms(floats)("({Real} + {Real?})", "({Real} - {Real?})", "({Real} * {Real?})", "({Real} / {Real?})", "(abs {Real})",
		"Real ({Num})", "Real'Floor ({Real})", "Real'Rounding ({Real})", "Real'Truncation ({Real})", "Real'Max ({Real}, {Real?})"),
	fixed: forms(fixedPoint)("({Money} + {Money?})", "({Money} - {Money?})", "({Money} * Integer'({Integer}))", "({Money} / 2)",
		"Money ({Num})", "(-{Money})"),
}

var shiftForms = forms(modular)("Shift_Left ({Word}, {Integer})", "Shift_Right_Arithmetic ({Word}, 3)", "Rotate_Right ({Word}, 5)")

// choose returns the text of a form that the program may use, or "".
func (g *generator) choose(list []form) string {
	var allowed []string
	for _, f := range list {
		if !slices.ContainsFunc(f.needs, func(need feature) bool { return !g.has[need] }) && g.canFill(f.text) {
			allowed = append(allowed, f.text)
		}
	}
	if len(allowed) == 0 {
		return ""
	}
	return pick(g, allowed...)
}

var hole = regexp.MustCompile(`\{(#|\w+)([?=]?)\}`)

func (g *generator) canFill(text string) bool {
	return !slices.ContainsFunc(hole.FindAllStringSubmatch(text, -1), func(m []string) bool {
		return m[1] != "#" && len(g.readable[m[1]]) == 0
	})
}

func (g *generator) fill(text string, depth int) string {
	return hole.ReplaceAllStringFunc(text, func(h string) string {
		switch m := hole.FindStringSubmatch(h); {
		case m[1] == "#":
			return strconv.FormatInt(g.firstIndex+g.rand.Int64N(4), 10)
		case m[2] == "?":
			return g.operand(m[1], depth)
		case m[2] == "=":
			return pick(g, g.variables[m[1]]...)
		default:
			return g.expr(m[1], depth)
		}
	})
}

// expr returns an expression that is not static, so that it is never illegal.
func (g *generator) expr(typ string, depth int) string {
	list := expressionForms[typ]
	if typ == word && g.hasShifts() {
		list = join(list, shiftForms)
	}
	if text := g.choose(list); text != "" && depth > 0 && !g.chance(5) {
		return g.fill(text, depth-1)
	}
	return pick(g, g.readable[typ]...)
}

func (g *generator) operand(typ string, depth int) string {
	if g.chance(2) {
		return g.literal(typ)
	}
	return g.expr(typ, depth)
}

func (g *generator) literal(typ string) string {
	switch typ {
	case signed:
		return pick(g, "0", "1", "1", "2", "2", "3", "7", "10", "Num'First", "Num'Last")
	case word:
		return fmt.Sprint(pick(g, 1, 2, 3, 6, g.modulus-1, g.modulus/2))
	case colour:
		return pick(g, colours...)
	case float:
		return pick(g, "0.5", "0.1", "3.0", "1.0E+30", "(-2.5)")
	case fixed:
		return pick(g, "0.25", "2.5", "999.75", "(-7.0)")
	}
	return pick(g, "0", "1", "2", "(-1)", "Integer'Last")
}

var colours = []string{"Red", "Green", "Blue", "Black"}
