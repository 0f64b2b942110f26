package report

import (
	"bytes"
	_ "embed"
	"html/template"

	pb "sparkcheck/proto"
)

//go:embed page.html
var page string

// unitTotals is one row of the table of units.
type unitTotals struct {
	Name                                 string
	Failing, Justified, Warnings, Proved int
}

// excerpt is a source line in three pieces, the middle one to be marked.
type excerpt struct {
	Before, Marked, After string
}

func renderHTML(r *pb.Report, shown []*pb.Report_Result) ([]byte, error) {
	t, err := template.New("page").Funcs(template.FuncMap{
		"word":     Word,
		"position": position,
		"headline": headline,
		"notes":    notes,
		"escape":   Escape,
		"excerpt": func(at *pb.Report_Location) (e excerpt) {
			e.Before, e.Marked, e.After = split(at)
			return e
		},
	}).Parse(page)
	if err != nil {
		return nil, err
	}
	var out bytes.Buffer
	err = t.Execute(&out, map[string]any{
		"Summary":     Summary(r),
		"Units":       totalsByUnit(r),
		"Results":     shown,
		"Assumptions": r.GetAssumptions(),
	})
	return out.Bytes(), err
}

func totalsByUnit(r *pb.Report) []*unitTotals {
	var rows []*unitTotals
	byName := map[string]*unitTotals{}
	for _, name := range r.GetUnits() {
		byName[name] = &unitTotals{Name: name}
		rows = append(rows, byName[name])
	}
	for _, result := range r.GetResults() {
		switch row := byName[result.GetUnit()]; {
		case row == nil:
		case Fails(result.GetVerdict()):
			row.Failing++
		case result.GetVerdict() == pb.Verdict_JUSTIFIED:
			row.Justified++
		case result.GetVerdict() == pb.Verdict_WARNING:
			row.Warnings++
		default:
			row.Proved++
		}
	}
	return rows
}
