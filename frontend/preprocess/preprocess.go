// Package preprocess is GNAT's integrated preprocessor: #if, #elsif, #else and
// #end if, and the substitution of $Symbol.
package preprocess

import (
	"fmt"
	"regexp"
	"strings"
	"sync"

	"sparkcheck/frontend/scanner"
)

// Symbols holds the values of symbols, by lower-case name.
type Symbols map[string]string

// Error is a mistake in a directive or a substitution.
type Error struct {
	Line    int
	Message string
}

func (e *Error) Error() string { return fmt.Sprintf("line %d: %s", e.Line, e.Message) }

// Run preprocesses decoded text. Directives and the lines that they exclude
// become empty, so every other line keeps its number. The error is an *Error.
func Run(text string, symbols Symbols) (string, error) {
	if !strings.ContainsAny(text, "#$") {
		return text, nil
	}
	p := preprocessor{symbols: symbols}
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		var err error
		lines[i] = ""
		if directive, ok := strings.CutPrefix(strings.TrimSpace(line), "#"); ok {
			err = p.directive(directive, i+1)
		} else if p.active() {
			lines[i], err = symbols.substitute(line)
		}
		if err != nil {
			return "", &Error{i + 1, err.Error()}
		}
	}
	if len(p.open) > 0 {
		return "", &Error{p.open[len(p.open)-1].line, `this #if has no "#end if;"`}
	}
	return strings.Join(lines, "\n"), nil
}

type preprocessor struct {
	symbols Symbols
	open    []conditional
}

// conditional is an #if whose end has not been reached.
type conditional struct {
	line    int
	active  bool // the current branch is kept
	settled bool // no later branch can be
	inElse  bool
}

func (p *preprocessor) active() bool { return len(p.open) == 0 || p.open[len(p.open)-1].active }

func (p *preprocessor) directive(text string, line int) error {
	scanned := scanner.Scan(text)
	if len(scanned.Errors) > 0 {
		return fmt.Errorf("%s", scanned.Errors[0].Message)
	}
	d := &directive{Result: scanned, symbols: p.symbols}
	word := d.next().Kind
	switch {
	case word == scanner.If:
		p.open = append(p.open, conditional{line: line, settled: !p.active()})
	case word != scanner.Elsif && word != scanner.Else && word != scanner.End:
		return fmt.Errorf(`expected "if", "elsif", "else" or "end if" after "#"`)
	case len(p.open) == 0:
		return fmt.Errorf("this #%s has no #if", word)
	}
	c := &p.open[len(p.open)-1]
	switch {
	case word == scanner.End:
		d.expect(scanner.If)
		d.expect(scanner.Semicolon)
		p.open = p.open[:len(p.open)-1]
	case c.inElse:
		return fmt.Errorf("#%s cannot follow #else", word)
	case word == scanner.Else:
		c.active, c.inElse = !c.settled, true
	default:
		c.active = d.condition(!c.settled) && !c.settled
		c.settled = c.settled || c.active
		d.accept(scanner.Then)
	}
	if !d.accept(scanner.EOF) {
		d.fail("unexpected text at the end of this directive")
	}
	return d.err
}

// substitutable matches a use of a symbol, and the text in which "$" means nothing.
var substitutable = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`--.*|'.'|"[^"]*"|\$\pL[\pL\d_]*`) })

func (s Symbols) substitute(line string) (result string, err error) {
	if !strings.Contains(line, "$") {
		return line, nil
	}
	result = substitutable().ReplaceAllStringFunc(line, func(match string) string {
		name, isSymbol := strings.CutPrefix(match, "$")
		if !isSymbol {
			return match
		}
		value, defined := s[strings.ToLower(name)]
		if !defined {
			err = undefined(name)
		}
		return value
	})
	return result, err
}

func undefined(name string) error {
	return fmt.Errorf("the symbol %q is not defined; define it with -gnateD%s=VALUE", name, name)
}
