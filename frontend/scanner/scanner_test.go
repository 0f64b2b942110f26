package scanner

import (
	"strings"
	"testing"
)

// render shows each token, with the value of a string in <> and of a character in {}.
func render(r *Result) string {
	var parts []string
	for _, t := range r.Tokens[:len(r.Tokens)-1] {
		switch {
		case t.Kind.IsFixed():
			parts = append(parts, t.Kind.String())
		case t.Kind == String:
			parts = append(parts, "<"+r.Text(t)+">")
		case t.Kind == Character:
			parts = append(parts, "{"+r.Text(t)+"}")
		default:
			parts = append(parts, r.Text(t))
		}
	}
	return strings.Join(parts, " ")
}

func TestTokens(t *testing.T) {
	for text, want := range map[string]string{
		`Character'('a')`:             `Character ' ( {a} )`,
		`when ''' | ' '=>`:            `when {'} | { } =>`,
		`T'RANGE RANGE`:               `T ' RANGE range`,
		`1..2 1.5E-3 16#F.8#e1 2:10:`: `1 .. 2 1.5E-3 16#F.8#e1 2#10#`,
		`"a""b" %c% ""`:               `<a"b> <c> <>`,
		`X=>+Y/=<<L>><>**`:            `X => + Y /= << L >> <> **`,
		"A -- note\fB --\nC!D":        `A B C | D`,
		`["03C0"] : A["E9"]`:          `π : Aé`,
		`:= ["ABCD"];`:                `:= [ <ABCD> ] ;`,
		`"["03C0"]" & '["E9"]'`:       `<π> & {é}`,
		"'\x1b00E9' Größe\u00a0X":     `{é} Größe X`,
	} {
		r := Scan(text)
		if got := render(r); got != want || len(r.Errors) > 0 {
			t.Errorf("%q: got %s %v, want %s", text, got, r.Errors, want)
		}
	}
}

func TestColumnsCountCharacters(t *testing.T) {
	got := Scan("--\n\t\"é\" Öl").Tokens[1]
	if got.Line != 2 || got.Column != 6 || got.EndColumn != 8 {
		t.Errorf("got %+v, want line 2, columns 6 to 8", got)
	}
}

func TestErrors(t *testing.T) {
	for text, want := range map[string]string{
		`A__B`:     "underscore",
		`1__0`:     "underscore",
		`17#1#`:    "base of a number",
		`2#102#`:   "not a digit in base 2",
		`16#FF`:    "closing",
		`1E-2`:     "negative exponent",
		`10mod 3`:  "separated",
		"\"a\nB":   "closing quote",
		"\"a\tb\"": "control character",
		`= 'ab'`:   "double quotes",
		`A ? B`:    "'?' is not allowed",
		`#if A`:    "-gnateD",
	} {
		if errors := Scan(text).Errors; len(errors) != 1 || !strings.Contains(errors[0].Message, want) {
			t.Errorf("%q: got %v, want one error about %q", text, errors, want)
		}
	}
}
