// Package smt writes formulas in SMT-LIB. Names are numbered in order of use,
// so a query's text does not depend on the rest of its unit.
package smt

import (
	"fmt"
	"strings"

	"sparkcheck/stages/proof/term"
)

// Encoding is a way of representing numbers.
type Encoding int

// The encodings.
const (
	// Integers uses unbounded integers, and keeps only the bounds of bitwise operations.
	Integers Encoding = iota
	// Vectors gives each integer a bit-vector that is wide enough for its interval.
	Vectors
	// Reals is Integers, with floats as reals that are within the rounding error.
	Reals
)

// Query asks whether some formulas can hold together.
type Query struct {
	// Text is the commands that come before (check-sat).
	Text string
	// Logic is the SMT-LIB logic, or empty for any. Solvers start faster with one.
	Logic string
	// Exact says that nothing was abstracted: a model of the text is one of the formulas.
	Exact bool
	// Values has an expression for each wanted term.
	Values []string
}

type encoder struct {
	table
	encoding Encoding
	exact    bool
	failed   bool
	inexact  bool // there are reals or floats

	done         map[*term.Term]*expr
	vectors      map[sized]*expr
	symbols      map[*term.Symbol]string
	axiomatized  map[*term.Symbol]bool
	paramRanges  map[*term.Symbol][]term.Interval
	declared     map[string]bool
	declarations strings.Builder
	lemmas       []*expr
	relaxation
}

// Encode returns the query, or false if the encoding cannot express the formulas.
func Encode(encoding Encoding, formulas, wanted []*term.Term) (Query, bool) {
	e := &encoder{
		table: table{}, encoding: encoding, exact: encoding != Reals,
		done: map[*term.Term]*expr{}, vectors: map[sized]*expr{}, symbols: map[*term.Symbol]string{},
		axiomatized: map[*term.Symbol]bool{}, declared: map[string]bool{}, relaxation: relaxation{signs: map[*term.Term]*expr{}},
	}
	if encoding == Vectors {
		e.paramRanges = argumentRanges(append(formulas[:len(formulas):len(formulas)], wanted...))
	}
	all := e.list(formulas)
	var query Query
	for _, t := range wanted {
		query.Values = append(query.Values, render(e.term(t)))
	}
	e.relateRoundings()
	if e.failed {
		return Query{}, false
	}
	body := render(e.chain("and", "true", append(e.lemmas, all...)))
	query.Text = e.declarations.String() + "(assert " + body + ")\n"
	query.Exact = e.exact
	if encoding == Integers && !e.inexact {
		query.Logic = "UFNIA"
	}
	return query, true
}

func (e *encoder) fail() *expr {
	e.failed = true
	return e.app("false")
}

func (e *encoder) list(terms []*term.Term) []*expr {
	list := make([]*expr, len(terms))
	for i, t := range terms {
		list[i] = e.term(t)
	}
	return list
}

// term encodes t. As a vector, an integer has the width of its interval.
func (e *encoder) term(t *term.Term) *expr {
	if t.Sort == term.Int && e.encoding == Vectors {
		return e.vector(t, e.width(t.Range))
	}
	result := e.done[t]
	if result == nil {
		result = e.dispatch(t)
		e.done[t] = result
	}
	return result
}

func (e *encoder) dispatch(t *term.Term) *expr {
	e.inexact = e.inexact || t.Sort == term.Real || t.Sort.Kind == term.FloatKind
	switch {
	case t.Op == term.OpApply:
		return e.application(t)
	case t.Op == term.OpIte:
		return e.app("ite", e.list(t.Args)...)
	case t.Sort == term.Bool:
		return e.formula(t)
	case t.Sort == term.Int:
		return e.integer(t)
	case t.Sort == term.Real:
		return e.real(t)
	case e.encoding == Reals:
		return e.relaxed(t)
	}
	return e.float(t)
}

var connectives = map[term.Op]string{term.OpNot: "not", term.OpAnd: "and", term.OpOr: "or", term.OpSame: "="}

func (e *encoder) formula(t *term.Term) *expr {
	switch t.Op {
	case term.OpConst:
		return e.app(fmt.Sprint(t.IsTrue()))
	case term.OpNot, term.OpAnd, term.OpOr, term.OpSame:
		if t.Args[0].Sort.Kind == term.FloatKind && e.encoding == Reals {
			return e.app("and", e.app("=", e.list(t.Args)...), e.app("=", e.isNegativeZero(t.Args[0]), e.isNegativeZero(t.Args[1])))
		}
		return e.app(connectives[t.Op], e.list(t.Args)...)
	case term.OpForall:
		v := t.Args[0]
		variable := e.variable(v)
		body := e.app("=>", e.within(variable, term.Int, v.Range), e.term(t.Args[1]))
		head := fmt.Sprintf("forall ((%s %s))", variable.head, e.sort(term.Int, v.Range))
		return e.intern(expr{head: head, args: []*expr{body}, binds: variable.loose})
	case term.OpAtMost, term.OpEquals:
		if e.encoding == Vectors {
			return e.compareVectors(t)
		}
		return e.compareIntegers(t)
	}
	return e.compareInexact(t)
}

func (e *encoder) variable(v *term.Term) *expr {
	return e.intern(expr{head: "v" + v.Num.String(), loose: 1 << v.Num.Uint64()})
}

func (e *encoder) declare(text string) {
	if !e.declared[text] {
		e.declared[text] = true
		e.declarations.WriteString(text + "\n")
	}
}

func (e *encoder) sort(s term.Sort, values term.Interval) string {
	switch {
	case s == term.Bool:
		return "Bool"
	case s == term.Opaque:
		e.declare("(declare-sort Opaque 0)")
		return "Opaque"
	case s == term.Int && e.encoding == Vectors:
		return fmt.Sprintf("(_ BitVec %d)", e.width(values))
	case s == term.Int:
		return "Int"
	case s == term.Real || e.encoding == Reals:
		return "Real"
	}
	return fmt.Sprintf("(_ FloatingPoint %d %d)", s.Exponent, s.Significand)
}

// within says that x, as encoded for this interval, is in it.
func (e *encoder) within(x *expr, s term.Sort, i term.Interval) *expr {
	if s == term.Int && e.encoding == Vectors {
		return e.vectorWithin(x, i)
	}
	le, constant := "<=", e.number
	switch {
	case s.Kind == term.FloatKind:
		le, constant = e.floatOrder(s)
	case s != term.Int:
		return e.app("true")
	}
	var bounds []*expr
	if i.Lo != nil {
		bounds = append(bounds, e.app(le, constant(i.Lo), x))
	}
	if i.Hi != nil {
		bounds = append(bounds, e.app(le, x, constant(i.Hi)))
	}
	return e.chain("and", "true", bounds)
}

// lemma adds a valid formula, if it can stand outside all quantifiers.
func (e *encoder) lemma(fact *expr) {
	if fact.loose == 0 && fact.head != "true" {
		e.lemmas = append(e.lemmas, fact)
	}
}

// operands returns the arguments of a function, and their sorts.
func (e *encoder) operands(t *term.Term) (args []*expr, sorts []string) {
	for i, arg := range t.Args {
		var values term.Interval
		if arg.Sort == term.Int && e.encoding == Vectors {
			values = e.paramRanges[t.Symbol][i]
			args = append(args, e.vector(arg, e.width(values)))
		} else {
			args = append(args, e.term(arg))
		}
		sorts = append(sorts, e.sort(arg.Sort, values))
		if arg.Sort.Kind == term.FloatKind && e.encoding == Reals {
			args, sorts = append(args, e.isNegativeZero(arg)), append(sorts, "Bool")
		}
	}
	return args, sorts
}

func (e *encoder) application(t *term.Term) *expr {
	s := t.Symbol
	args, sorts := e.operands(t)
	if e.symbols[s] == "" {
		e.symbols[s] = fmt.Sprintf("s%d", len(e.symbols))
		e.declare(fmt.Sprintf("(declare-fun %s (%s) %s)", e.symbols[s], strings.Join(sorts, " "), e.sort(s.Result, s.Range)))
	}
	result := e.app(e.symbols[s], args...)
	e.lemma(e.within(result, s.Result, s.Range))
	if !t.Closed() && !e.axiomatized[s] {
		e.axiomatized[s] = true
		e.rangeAxiom(s, sorts)
	}
	e.noteFloat(t, result)
	return result
}

func (e *encoder) rangeAxiom(s *term.Symbol, sorts []string) {
	var variables, declarations []string
	for i, sort := range sorts {
		variables = append(variables, fmt.Sprintf("a%d", i))
		declarations = append(declarations, fmt.Sprintf("(a%d %s)", i, sort))
	}
	call := e.app(fmt.Sprintf("(%s %s)", e.symbols[s], strings.Join(variables, " ")))
	if fact := e.within(call, s.Result, s.Range); fact.head != "true" {
		e.lemma(e.app(fmt.Sprintf("(forall (%s) (! %s :pattern (%s)))", strings.Join(declarations, " "), render(fact), call.head)))
	}
}
