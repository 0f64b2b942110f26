package report

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	pb "sparkcheck/proto"
	"sparkcheck/stages/rules"
)

// The columns of the table of checks that are not named after what proved them.
const (
	totalColumn     = "Total"
	justifiedColumn = "Justified"
	openColumn      = "Open"
)

// Summary returns one line of totals, such as "2 units: 1 unproved, 14 proved, 1 assumption".
func Summary(r *pb.Report) string {
	counts := map[pb.Verdict]int{}
	for _, result := range r.GetResults() {
		counts[result.GetVerdict()]++
	}
	var totals []string
	for v := pb.Verdict_ERROR; v <= pb.Verdict_PROVED; v++ {
		switch {
		case counts[v] == 0:
		case v == pb.Verdict_ERROR || v == pb.Verdict_WARNING:
			totals = append(totals, plural(counts[v], Word(v)))
		default:
			totals = append(totals, fmt.Sprint(counts[v], " ", Word(v)))
		}
	}
	if len(totals) == 0 {
		totals = append(totals, "no findings")
	}
	if n := len(r.GetAssumptions()); n > 0 {
		totals = append(totals, plural(n, "assumption"))
	}
	return plural(len(r.GetUnits()), "unit") + ": " + strings.Join(totals, ", ")
}

func plural(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}

func count(totals *pb.Report_Totals, verdict pb.Verdict) {
	switch {
	case Fails(verdict):
		totals.Failing++
	case verdict == pb.Verdict_JUSTIFIED:
		totals.Justified++
	case verdict == pb.Verdict_WARNING:
		totals.Warnings++
	default:
		totals.Proved++
	}
}

// Attribute records that a report's results are those of a target.
func Attribute(r *pb.Report, target string) {
	r.Targets = []*pb.Report_Totals{{Name: target}}
	for _, result := range r.GetResults() {
		count(r.Targets[0], result.GetVerdict())
	}
}

// Targets returns the table of results by target.
func Targets(r *pb.Report) string {
	rows := [][]string{{"Target", "Failing", "Justified", "Warnings", "Proved"}}
	for _, t := range r.GetTargets() {
		rows = append(rows, append([]string{t.GetName()}, strings.Fields(fmt.Sprint(t.Failing, t.Justified, t.Warnings, t.Proved))...))
	}
	return Columns(rows) + "\n"
}

// Checks returns the table of checks by kind and by how they were settled, or "" if there are none.
func Checks(r *pb.Report) string {
	rows := checkRows(r)
	if rows == nil {
		return ""
	}
	return Columns(rows) + "\n"
}

// checkRows returns a heading, a row for each kind of check, and their sum.
func checkRows(r *pb.Report) [][]string {
	byKind, sum := map[string]map[string]int{}, map[string]int{}
	for _, result := range r.GetResults() {
		column, kind := columnOf(result), result.GetRule()
		if column == "" {
			continue
		}
		if rule := rules.Lookup(kind); rule != nil {
			kind = rule.Title
		}
		if byKind[kind] == nil {
			byKind[kind] = map[string]int{}
		}
		for _, counts := range []map[string]int{byKind[kind], sum} {
			counts[column]++
			counts[totalColumn]++
		}
	}
	if len(sum) == 0 {
		return nil
	}
	columns := slices.SortedFunc(maps.Keys(sum), func(a, b string) int { return cmp.Or(columnRank(a)-columnRank(b), cmp.Compare(a, b)) })
	row := func(name string, counts map[string]int) []string {
		cells := []string{name}
		for _, column := range columns {
			cell := "."
			if counts[column] > 0 {
				cell = fmt.Sprint(counts[column])
			}
			cells = append(cells, cell)
		}
		return cells
	}
	rows := [][]string{append([]string{"Check"}, columns...)}
	for _, kind := range slices.SortedFunc(maps.Keys(byKind), func(a, b string) int { return cmp.Compare(strings.ToLower(a), strings.ToLower(b)) }) {
		rows = append(rows, row(kind, byKind[kind]))
	}
	return append(rows, row("All", sum))
}

// columnOf returns "" for a result that is not a check.
func columnOf(r *pb.Report_Result) string {
	switch r.GetVerdict() {
	case pb.Verdict_PROVED:
		return cmp.Or(r.GetSettledBy(), Word(r.GetStage()))
	case pb.Verdict_JUSTIFIED:
		return justifiedColumn
	case pb.Verdict_FAILED, pb.Verdict_UNPROVED:
		return openColumn
	}
	return ""
}

// columnRank puts the cheaper means of proof first.
func columnRank(column string) int {
	const anyOther = ""
	order := []string{totalColumn, "flow", "intervals", "z3", anyOther, justifiedColumn, openColumn}
	if !slices.Contains(order, column) {
		column = anyOther
	}
	return slices.Index(order, column)
}
