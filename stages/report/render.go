package report

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"unicode"

	pb "sparkcheck/proto"
)

// Format is a way to render a report.
type Format string

// The formats.
const (
	Text    Format = "text"
	Oneline Format = "oneline"
	SARIF   Format = "sarif"
	HTML    Format = "html"
	// Entries is the content of a baseline file that accepts every open check.
	Entries Format = "baseline"
)

// NoSpark is what to say when a report has no findings for want of code to check.
const NoSpark = `Nothing was verified, because no code is under SPARK_Mode.
Add "with SPARK_Mode" to a unit, or "pragma SPARK_Mode (On);" to a gnat.adc beside the sources.`

// Style says how to render a report.
type Style struct {
	Format Format
	All    bool // list the proved checks too
	Colour bool // for the text formats
	// OnScreen puts the findings last in the text, so that a long list of assumptions does not scroll them away.
	OnScreen bool
	Version  string // of the tool
	// Sources holds, by name, the content of the files that HTML shows in full.
	Sources map[string][]byte
}

// Render returns the report in a style.
func Render(r *pb.Report, style Style) ([]byte, error) {
	shown := r.GetResults()
	if !style.All {
		shown = slices.DeleteFunc(slices.Clone(shown), func(r *pb.Report_Result) bool { return r.GetVerdict() == pb.Verdict_PROVED })
	}
	text := &printer{Buffer: &bytes.Buffer{}, colour: style.Colour}
	switch style.Format {
	case Text:
		if style.OnScreen {
			text.assumptions(r.GetAssumptions())
			text.results(shown)
		} else {
			text.results(shown)
			text.assumptions(r.GetAssumptions())
		}
		return text.Bytes(), nil
	case Oneline:
		text.lines(shown, r.GetAssumptions())
		return text.Bytes(), nil
	case SARIF:
		return renderSARIF(shown, r.GetAssumptions(), style.Version)
	case Entries:
		return renderBaseline(shown), nil
	case HTML:
		return renderHTML(r, shown, style.Sources)
	}
	return nil, fmt.Errorf("unknown format %q", style.Format)
}

// Word returns the name of a verdict or stage as the formats spell it.
func Word(value fmt.Stringer) string { return strings.ToLower(value.String()) }

func position(at *pb.Report_Location) string {
	return fmt.Sprintf("%s:%d:%d", Escape(at.GetFile()), at.GetLine(), at.GetColumn())
}

// notes returns the further lines of a result.
func notes(r *pb.Report_Result) []string {
	if r.GetVerdict() == pb.Verdict_JUSTIFIED {
		return append(slices.Clip(r.GetNotes()), "justified: "+r.GetJustification())
	}
	return r.GetNotes()
}

// Escape spells out the characters that could drive a terminal or reorder the text on it.
func Escape(text string) string {
	if !strings.ContainsFunc(text, isUnsafe) {
		return text
	}
	var out strings.Builder
	for _, r := range text {
		if isUnsafe(r) {
			fmt.Fprintf(&out, `\u{%x}`, r)
		} else {
			out.WriteRune(r)
		}
	}
	return out.String()
}

func isUnsafe(r rune) bool {
	return unicode.IsControl(r) || r > unicode.MaxLatin1 && unicode.In(r, unicode.Bidi_Control, unicode.Zl, unicode.Zp)
}

// EscapeLines is Escape for text whose line breaks are meant.
func EscapeLines(text string) string {
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		text := strings.TrimLeft(line, "\t") // an indentation is harmless
		lines[i] = line[:len(line)-len(text)] + Escape(text)
	}
	return strings.Join(lines, "\n")
}
