// Package differential tests sparkcheck against GNAT on generated programs.
//
// GNAT runs each program on many inputs with all checks on. Three things must
// then hold. A check that raises is not proved. The interpreter gives GNAT's
// results. And no run is proved impossible: for some runs that end normally, an
// assertion that denies their inputs and results is appended, and must not be
// proved. The last catches a wrong assumption even where no check depends on it.
package differential

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
)

// feature is a part of the language. Each program uses a few, so that each is
// met both alone and together with others.
type feature int

const (
	modular feature = iota
	enumerations
	nonlinear
	arrays
	vectors
	slicing
	records
	variants
	loops
	calls
	predicates
	floats
	fixedPoint
	exceptions
	featureCount
)

// The scalar types of every program.
const (
	signed  = "Num"
	integer = "Integer"
	word    = "Word"
	colour  = "Colour"
	boolean = "Boolean"
	float   = "Real"
	fixed   = "Money"
)

// observed is the number of a program's results.
const observed = 6

// program is a package with one procedure, Test.
type program struct {
	name       string
	seed       uint64
	spec, body []string // lines; the body lacks its end
	numbers    span     // the range of Num
	modulus    int64
	firstIndex int64
}

type span struct{ low, high int64 }

type generator struct {
	*program
	rand      *rand.Rand
	has       [featureCount]bool
	variables map[string][]string // by type
	readable  map[string][]string // constants and variables
	indent    int
	names     int
}

func generate(seed uint64) *program {
	g := &generator{program: &program{name: fmt.Sprintf("P%d", seed), seed: seed}, rand: rand.New(rand.NewPCG(seed, 0))}
	for f := range g.has {
		g.has[f] = g.chance(3)
	}
	g.numbers = pick(g, span{-100, 100}, span{-128, 127}, span{0, 255}, span{-30000, 30000},
		span{math.MinInt32, math.MaxInt32}, span{math.MinInt64, math.MaxInt64})
	g.modulus = pick[int64](g, 256, 256, 1<<16, 1<<32, 16, 100, 7)
	g.firstIndex = pick[int64](g, 0, 1, 1, -2)
	g.declarations()
	g.test()
	return g.program
}

func pick[T any](g *generator, choices ...T) T { return choices[g.rand.IntN(len(choices))] }

func (g *generator) chance(oneIn int) bool { return g.rand.IntN(oneIn) == 0 }

func (g *generator) line(format string, args ...any) {
	g.body = append(g.body, strings.Repeat("   ", g.indent)+fmt.Sprintf(format, args...))
}

func (g *generator) declare(when bool, format string, args ...any) {
	if when {
		g.spec = append(g.spec, "   "+fmt.Sprintf(format, args...))
	}
}

func (g *generator) fresh(prefix string) string {
	g.names++
	return fmt.Sprintf("%s%d", prefix, g.names)
}

const profile = "procedure Test (A, B : Num; C : Integer; M : Word; E : Colour; V : Vector; O1, O2, O3, O4, O5, O6 : out Long_Long_Integer)"

func (g *generator) declarations() {
	g.spec = []string{fmt.Sprintf("package %s is", g.name)}
	g.declare(true, "type Num is range %d .. %d;", g.numbers.low, g.numbers.high)
	g.declare(true, "subtype Small is Num range %d .. %d;", g.rand.IntN(2), 5+g.rand.IntN(40))
	g.declare(true, "type Word is mod %d;", g.modulus)
	g.declare(g.hasShifts(), "function Shift_Left (W : Word; N : Natural) return Word with Import, Convention => Intrinsic, Global => null;")
	g.declare(g.hasShifts(), "function Shift_Right_Arithmetic (W : Word; N : Natural) return Word with Import, Convention => Intrinsic, Global => null;")
	g.declare(g.hasShifts(), "function Rotate_Right (W : Word; N : Natural) return Word with Import, Convention => Intrinsic, Global => null;")
	g.declare(true, "type Colour is (Red, Green, Blue, Black);")
	g.declare(true, "subtype Index is Integer range %d .. %d;", g.firstIndex, g.firstIndex+lastOffset)
	g.declare(true, "type Vector is array (Index range <>) of Num;")
	g.declare(g.has[arrays], "subtype Table is Vector (%d .. %d);", g.firstIndex, g.firstIndex+3)
	g.declare(g.has[arrays], "type Grid is array (Colour, Boolean) of Num;")
	g.declare(g.has[records], "type Pair is record Left : Num := 3; Right : Small := 2; end record;")
	g.declare(g.has[variants], "type Shape (Kind : Colour := Red) is record")
	g.declare(g.has[variants], "   case Kind is when Red | Green => Size : Num := 1; when others => Full : Boolean := True; end case;")
	g.declare(g.has[variants], "end record;")
	g.declare(g.has[predicates], "subtype Even is Num with Dynamic_Predicate => Even mod 2 = 0;")
	g.declare(g.has[predicates], "subtype Sparse is Num with Static_Predicate => Sparse in 0 .. 3 | 5 | 8 .. 50;")
	g.declare(g.has[floats], "type Real is digits %d;", pick(g, 6, 15))
	g.declare(g.has[fixedPoint], "type Money is delta 0.25 range -1000.0 .. 1000.0;")
	g.declare(g.has[exceptions], "Oops : exception;")
	g.declare(g.has[calls], "Total : Num := 0;")
	g.declare(true, "%s;", profile)
	g.spec = append(g.spec, fmt.Sprintf("end %s;", g.name))
}

func (g *generator) hasShifts() bool { return g.has[modular] && g.modulus >= 256 }

func (g *generator) test() {
	g.line("package body %s is", g.name)
	g.indent = 1
	if g.has[calls] {
		g.helpers()
	}
	g.line("%s is", profile)
	g.indent = 2
	g.readable = map[string][]string{signed: {"A", "B"}, integer: {"C"}, word: {"M"}, colour: {"E"}}
	g.variables = map[string][]string{}
	g.locals()
	g.indent = 1
	g.line("begin")
	g.indent = 2
	if g.has[calls] {
		g.line("Total := B;")
	}
	for range 2 + g.rand.IntN(5) {
		g.statement(2)
	}
	g.observe()
}

// local declares an object, and makes it or its parts available.
func (g *generator) local(when bool, declaration, typ string, parts ...string) {
	if when {
		g.line("%s;", declaration)
		g.variables[typ] = append(g.variables[typ], parts...)
		g.readable[typ] = append(g.readable[typ], parts...)
	}
}

func (g *generator) locals() {
	g.local(true, "X : Num := A", signed, "X")
	g.local(true, "Y : Num := "+g.literal(signed), signed, "Y")
	g.local(g.chance(2), "S : Small := 2", signed, "S")
	g.local(true, "Z : Integer := C", integer, "Z")
	g.local(true, "Flag : Boolean := A < B", boolean, "Flag")
	g.local(true, "N : Word := M", word, "N")
	g.local(true, "F : Colour := E", colour, "F")
	g.local(g.has[arrays], "T : Table := (A, B, 1, 2)", signed, fmt.Sprintf("T (%d)", g.firstIndex+1))
	g.local(g.has[arrays], "G : Grid := (Green => (A, 4), others => (others => B))", signed, "G (F, Flag)")
	g.local(g.has[vectors], "U : Vector := V", signed)
	g.local(g.has[records], "R : Pair", signed, "R.Left", "R.Right")
	g.local(g.has[variants], "W : Shape", signed, "W.Size")
	g.local(g.has[predicates], "Ev : Even := 4", signed, "Ev")
	g.local(g.has[predicates], "Sp : Sparse := 5", signed, "Sp")
	g.local(g.has[floats], "Fl : Real := Real (A)", float, "Fl")
	g.local(g.has[fixedPoint], "Fx : Money := 1.25", fixed, "Fx")
	if g.has[calls] {
		g.line("procedure Nudge (P : in out Num) is")
		g.line("begin")
		g.line("   if %s then", g.expr(boolean, 1))
		g.line("      Z := %s;", g.expr(integer, 1))
		g.line("      return;")
		g.line("   end if;")
		g.line("   P := P %s %s;", pick(g, "+", "-"), g.operand(signed, 0))
		g.line("end Nudge;")
		g.readable[signed] = append(g.readable[signed], "Total")
	}
}

// helpers writes subprograms that are called by their contracts.
func (g *generator) helpers() {
	g.readable = map[string][]string{signed: {"P", "Q"}}
	has := g.has
	g.has = [featureCount]bool{nonlinear: has[nonlinear]}
	g.line("function Mix (P, Q : Num) return Num is")
	g.line("  (%s);", g.expr(signed, 1))
	g.line("function Pick (P, Q : Num) return Num with")
	g.line("  Pre => %s,", pick(g, "P /= 7", "P <= Q or Q < 50", "True"))
	g.line("  Post => Pick'Result %s P", pick(g, ">=", "<=", "/="))
	g.line("is")
	g.line("begin")
	g.line("   return %s;", pick(g, "Num'Max (P, Q)", "Num'Min (P, Q)", g.expr(signed, 1)))
	g.line("end Pick;")
	g.line("procedure Store (P : Num; Q : in out Num) with")
	g.line("  Post => %s", pick(g, "Total = Q'Old", "Q = P", "Q = Total'Old or else Q = P"))
	g.line("is")
	g.line("begin")
	g.line("   Total := Q;")
	g.line("   Q := %s;", pick(g, "P", "P", g.expr(signed, 1)))
	g.line("end Store;")
	g.line("function Peek return Num is (Total);")
	g.has = has
}

func (g *generator) observe() {
	results := []string{"Num'Pos (X)", "Num'Pos (Y)", "Integer'Pos (Z)", "Boolean'Pos (Flag)"}
	for _, r := range []struct {
		feature
		text string
	}{
		{modular, "Word'Pos (N)"}, {enumerations, "Colour'Pos (F)"}, {calls, "Num'Pos (Total)"},
		{arrays, fmt.Sprintf("Num'Pos (T (%d))", g.firstIndex+g.rand.Int64N(4))}, {arrays, "Num'Pos (G (Green, True))"},
		{vectors, "(if U'Length > 0 then Num'Pos (U (U'Last)) else 0)"}, {records, "Num'Pos (R.Left)"},
		{variants, "Colour'Pos (W.Kind)"}, {floats, "Boolean'Pos (Fl > 2.5)"}, {fixedPoint, "Long_Long_Integer (Fx)"},
	} {
		if g.has[r.feature] {
			results = append(results, r.text)
		}
	}
	order := g.rand.Perm(len(results))
	for i := range observed {
		g.line("O%d := %s;", i+1, results[order[i%len(order)]])
	}
}

// bodyText ends the body, after some more statements.
func (p *program) bodyText(last ...string) string {
	return strings.Join(append(append(p.body[:len(p.body):len(p.body)], last...), "   end Test;", "end "+p.name+";", ""), "\n")
}

func (p *program) specText() string { return strings.Join(p.spec, "\n") + "\n" }

func (p *program) file(extension string) string { return strings.ToLower(p.name) + extension }
