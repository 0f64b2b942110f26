package preprocess

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"sparkcheck/frontend/scanner"
)

const maxNesting = 100

// directive evaluates the tokens after a "#" as it reads them. Where a method's
// "live" is false the value cannot matter, so symbols need not be defined.
type directive struct {
	*scanner.Result
	symbols Symbols
	pos     int
	nesting int
	err     error
}

func (d *directive) peek() scanner.Token { return d.Tokens[min(d.pos, len(d.Tokens)-1)] }

func (d *directive) next() scanner.Token {
	t := d.peek()
	d.pos++
	return t
}

func (d *directive) accept(k scanner.Kind) bool {
	found := d.peek().Kind == k
	if found {
		d.pos++
	}
	return found
}

func (d *directive) expect(k scanner.Kind) {
	if !d.accept(k) {
		d.fail("expected %q in this directive", k)
	}
}

// fail records the first error and passes the rest of the line.
func (d *directive) fail(format string, args ...any) {
	if d.err == nil {
		d.err = fmt.Errorf(format, args...)
	}
	d.pos = len(d.Tokens)
}

func (d *directive) condition(live bool) bool {
	value := d.operand(live)
	op := d.peek().Kind
	if op != scanner.And && op != scanner.Or {
		return value
	}
	for d.accept(op) {
		if op == scanner.And {
			short := d.accept(scanner.Then)
			value = d.operand(live && (value || !short)) && value
		} else {
			short := d.accept(scanner.Else)
			value = d.operand(live && (!value || !short)) || value
		}
	}
	if next := d.peek().Kind; next == scanner.And || next == scanner.Or {
		d.fail(`"and" and "or" cannot be mixed without parentheses`)
	}
	return value
}

func (d *directive) operand(live bool) bool {
	d.nesting++
	defer func() { d.nesting-- }()
	switch t := d.next(); {
	case d.nesting > maxNesting:
		d.fail("this condition is nested more than %d deep", maxNesting)
	case t.Kind == scanner.Not:
		value := !d.operand(live)
		if next := d.peek().Kind; next == scanner.And || next == scanner.Or {
			// GNAT refuses this too: its "not" would cover all that follows.
			d.fail(`a "not" before %q needs parentheses around it`, next)
		}
		return value
	case t.Kind == scanner.LeftParen:
		value := d.condition(live)
		d.expect(scanner.RightParen)
		return value
	case t.Kind == scanner.Identifier:
		return d.test(t, live)
	default:
		d.fail("expected a symbol in this condition")
	}
	return false
}

// test evaluates what is said of one symbol.
func (d *directive) test(symbol scanner.Token, live bool) bool {
	if d.accept(scanner.Tick) {
		if d.Key(d.next()) != "defined" {
			d.fail("the only attribute of a symbol is 'Defined")
		}
		_, defined := d.symbols[d.Key(symbol)]
		return defined
	}
	value := d.value(symbol, live)
	switch op := d.peek().Kind; op {
	case scanner.Equal, scanner.Less, scanner.LessEqual, scanner.Greater, scanner.GreaterEqual:
		d.pos++
		return d.compare(value, op, live)
	}
	isTrue := strings.EqualFold(value, "true")
	if live && !isTrue && !strings.EqualFold(value, "false") {
		d.fail("the symbol %q is %q, neither True nor False", d.Text(symbol), value)
	}
	return isTrue
}

func (d *directive) value(symbol scanner.Token, live bool) string {
	value, defined := d.symbols[d.Key(symbol)]
	if live && !defined {
		d.fail("%w", undefined(d.Text(symbol)))
	}
	if len(value) >= 2 && value[0] == '"' && value[len(value)-1] == '"' {
		return value[1 : len(value)-1]
	}
	return value
}

func (d *directive) compare(left string, op scanner.Kind, live bool) bool {
	operand := d.next()
	right := d.Text(operand)
	switch operand.Kind {
	case scanner.Identifier:
		right = d.value(operand, live)
	case scanner.String, scanner.Integer:
	default:
		d.fail("expected a string, an integer or a symbol after %q", op)
	}
	if op == scanner.Equal && operand.Kind != scanner.Integer {
		return strings.EqualFold(left, right)
	}
	switch order := cmp.Compare(d.integer(left, live), d.integer(right, live)); {
	case order < 0:
		return op == scanner.Less || op == scanner.LessEqual
	case order > 0:
		return op == scanner.Greater || op == scanner.GreaterEqual
	}
	return op != scanner.Less && op != scanner.Greater
}

func (d *directive) integer(text string, live bool) int64 {
	n, err := strconv.ParseInt(strings.ReplaceAll(text, "_", ""), 10, 64)
	if live && err != nil {
		d.fail("%q is not a decimal integer", text)
	}
	return n
}
