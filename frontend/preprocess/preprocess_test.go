package preprocess

import (
	"strings"
	"testing"
)

var symbols = Symbols{"yes": "True", "no": "FALSE", "board": `"Pico"`, "cpu": "pico", "cores": "12"}

func TestConditions(t *testing.T) {
	for condition, want := range map[string]bool{
		`Yes`:                                 true,
		`not No then -- why`:                  true,
		`Yes and No`:                          false,
		`No or No or Yes`:                     true,
		`(not Yes) or (Yes and not No)`:       true,
		`Board = "PICO"`:                      true,
		`Board = CPU`:                         true,
		`Cores > 9`:                           true,
		`Cores <= 11`:                         false,
		`Cores = 1_2`:                         true,
		`Missing'Defined and then Missing`:    false,
		`Yes'Defined or else Missing = "one"`: true,
	} {
		got, err := Run("#if "+condition+"\nA\n#end if;", symbols)
		if err != nil || strings.Contains(got, "A") != want {
			t.Errorf("%s: got %q, %v; want %v", condition, got, err, want)
		}
	}
}

func TestLinesKeepTheirNumbers(t *testing.T) {
	text := `#if No
#  if Missing
$Missing
#  else
A
#  end if;
 #elsif Yes then
B ('"', $Cores, "$Cores", 16#F#); -- $Missing
#elsif Yes
C
#else
D
#end if;
E`
	want := "\n\n\n\n\n\n\nB ('\"', 12, \"$Cores\", 16#F#); -- $Missing\n\n\n\n\n\nE"
	if got, err := Run(text, symbols); got != want || err != nil {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
}

func TestErrors(t *testing.T) {
	for text, want := range map[string]string{
		"\n#if Missing\n#end if;":         `line 2: the symbol "Missing" is not defined`,
		"X := $Missing;":                  `line 1: the symbol "Missing" is not defined`,
		"#if Cores\n#end if;":             "neither True nor False",
		"#if CPU > 1\n#end if;":           "not a decimal integer",
		"#if not Yes or No\n#end if;":     "needs parentheses",
		"#if Yes and No or Yes":           "cannot be mixed",
		"\n\n#if Yes\n":                   `line 3: this #if has no "#end if;"`,
		"#else":                           "has no #if",
		"#if Yes\n#else\n#else":           "line 3: #else cannot follow #else",
		"#define X":                       `expected "if"`,
		"#if " + strings.Repeat("(", 200): "nested more than",
	} {
		if _, err := Run(text, symbols); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}
