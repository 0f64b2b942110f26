package report

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	pb "sparkcheck/proto"
	"sparkcheck/stages/rules"
)

// A baseline lists the open checks of old code, so that only new ones fail.
// After its header, each line stands for one finding: the unit, the
// declaration, the rule and the text of the source line, between tabs. No
// position is among them, so an entry outlives edits to other lines.

const (
	baselineHeader        = "sparkcheck baseline 1"
	baselineFields        = 4
	baselineJustification = "it is in the baseline"
)

// Baseline is a parsed baseline file.
type Baseline struct {
	name    string
	entries []baselineEntry
}

type baselineEntry struct {
	line             int
	text, unit, rule string
}

// ParseBaseline reads the content of the named file.
func ParseBaseline(name string, content []byte) (*Baseline, error) {
	lines := strings.Split(strings.ReplaceAll(string(content), "\r\n", "\n"), "\n")
	if lines[0] != baselineHeader {
		return nil, fmt.Errorf("%s:1: this sparkcheck reads baselines that start with the line %q", name, baselineHeader)
	}
	b := &Baseline{name: name}
	for i, text := range lines {
		if i == 0 || text == "" || strings.HasPrefix(text, "#") {
			continue
		}
		fields := strings.Split(text, "\t")
		if len(fields) != baselineFields || !utf8.ValidString(text) {
			return nil, fmt.Errorf("%s:%d: an entry is a unit, a declaration, a rule and a source line, between tabs, in UTF-8", name, i+1)
		}
		b.entries = append(b.entries, baselineEntry{line: i + 1, text: text, unit: fields[0], rule: fields[2]})
	}
	return b, nil
}

// baselineKey returns a result's entry, or false if it cannot have one. An
// error or an unsupported construct cannot: new defects would hide behind it.
func baselineKey(r *pb.Report_Result) (string, bool) {
	open := r.GetVerdict() == pb.Verdict_FAILED || r.GetVerdict() == pb.Verdict_UNPROVED || r.GetInBaseline()
	code := strings.Join(strings.Fields(r.GetLocation().GetText()), " ")
	fields := []string{Escape(r.GetUnit()), Escape(r.GetDeclaration()), r.GetRule(), Escape(code)}
	return strings.Join(fields, "\t"), open && !r.GetTransient()
}

func renderBaseline(results []*pb.Report_Result) []byte {
	var lines []string
	for _, r := range results {
		if key, ok := baselineKey(r); ok {
			lines = append(lines, key+"\n")
		}
	}
	slices.Sort(lines)
	return []byte(baselineHeader + "\n" + strings.Join(lines, ""))
}

// Apply justifies one finding for each entry. It warns of each entry that is
// left over, if its unit is legal and the stage of its rule has run.
func (b *Baseline) Apply(r *pb.Report, ran func(pb.Stage) bool) {
	used, unchecked := map[string]int{}, map[string]bool{}
	listed := map[string]int{}
	for _, e := range b.entries {
		listed[e.text]++
	}
	for _, result := range r.GetResults() {
		if key, ok := baselineKey(result); ok && used[key] < listed[key] {
			used[key]++
			result.Verdict, result.Justification, result.InBaseline = pb.Verdict_JUSTIFIED, baselineJustification, true
		}
		if result.GetVerdict() == pb.Verdict_ERROR || result.GetVerdict() == pb.Verdict_UNSUPPORTED || result.GetTransient() {
			unchecked[result.GetUnit()] = true
		}
	}
	for _, e := range b.entries {
		_, covered := slices.BinarySearch(r.GetUnits(), e.unit)
		rule := rules.Lookup(e.rule)
		if used[e.text]--; used[e.text] < 0 && covered && !unchecked[e.unit] && !unchecked[""] && (rule == nil || ran(rule.Stage)) {
			r.Results = append(r.Results, b.fixed(e))
		}
	}
	slices.SortStableFunc(r.Results, compareResults)
}

func (b *Baseline) fixed(e baselineEntry) *pb.Report_Result {
	end := uint32(utf8.RuneCountInString(e.text) + 1)
	return &pb.Report_Result{
		Rule:     rules.FixedInBaseline,
		Stage:    pb.Stage_PROGRAM,
		Verdict:  pb.Verdict_WARNING,
		Location: &pb.Report_Location{File: b.name, Line: uint32(e.line), Column: 1, StartColumn: 1, EndColumn: end, Text: e.text},
		Message:  "this finding is gone, so it can leave the baseline",
		Unit:     e.unit,
	}
}
