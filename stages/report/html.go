package report

import (
	"bytes"
	_ "embed"
	"fmt"
	"html/template"
	"maps"
	"slices"
	"strings"

	"sparkcheck/frontend/source"
	pb "sparkcheck/proto"
)

var (
	//go:embed page.html
	pageText string
	//go:embed page.css
	pageStyle template.CSS
)

// page is what the template shows.
type page struct {
	Style       template.CSS
	Summary     string
	Passes      bool
	Checks      [][]string
	Units       []*unitTotals
	Targets     []*pb.Report_Totals
	Results     []*pb.Report_Result
	Assumptions []*pb.Report_Remark
	Graph       *drawing
	Files       []*annotatedFile

	byName map[string]*annotatedFile
}

// unitTotals is one row of the table of units.
type unitTotals struct {
	*pb.Report_Totals
	Link string
}

type annotatedFile struct {
	Name, ID string
	Failing  int
	Lines    []annotatedLine
}

type annotatedLine struct {
	Number int
	ID     string // set if something links to the line
	Text   string
	// Class names the worst verdict on the line.
	Class  string
	Open   []*pb.Report_Result
	Proved []string
}

// excerpt is a source line in three pieces, the middle one to be marked.
type excerpt struct {
	Before, Marked, After string
}

func renderHTML(r *pb.Report, shown []*pb.Report_Result, sources map[string][]byte) ([]byte, error) {
	p := &page{
		Style: pageStyle, Summary: Summary(r), Passes: !Failing(r) && r.GetHasSpark(), Checks: checkRows(r),
		Targets: r.GetTargets(), Results: shown, Assumptions: r.GetAssumptions(), Graph: draw(r.GetElaboration()),
	}
	p.addFiles(sources)
	p.annotate(r)
	p.addUnits(r)
	t, err := template.New("page").Funcs(template.FuncMap{
		"word":     Word,
		"class":    classOf,
		"position": position,
		"headline": headline,
		"notes":    notes,
		"escape":   Escape,
		"join":     strings.Join,
		"link":     p.link,
		"excerpt": func(at *pb.Report_Location) (e excerpt) {
			e.Before, e.Marked, e.After = split(at)
			return e
		},
	}).Parse(pageText)
	if err != nil {
		return nil, err
	}
	var out bytes.Buffer
	err = t.Execute(&out, p)
	return out.Bytes(), err
}

func classOf(v pb.Verdict) string {
	if Fails(v) {
		return "failing"
	}
	return Word(v)
}

func (p *page) addFiles(sources map[string][]byte) {
	p.byName = map[string]*annotatedFile{}
	for i, name := range slices.Sorted(maps.Keys(sources)) {
		f := &annotatedFile{Name: name, ID: fmt.Sprint("f", i+1)}
		for n, text := range source.Lines(source.Decode(sources[name])) {
			pieces := strings.Split(strings.TrimRight(text, " \t\f\r\n"), "\t")
			for i, piece := range pieces {
				pieces[i] = Escape(piece)
			}
			f.Lines = append(f.Lines, annotatedLine{Number: n + 1, Text: strings.Join(pieces, "\t")})
		}
		p.Files, p.byName[name] = append(p.Files, f), f
	}
}

// line returns the line of a location and gives it an identifier, or returns nil if its file is not shown.
func (p *page) line(at *pb.Report_Location) *annotatedLine {
	f := p.byName[at.GetFile()]
	if f == nil || at.GetLine() < 1 || int(at.GetLine()) > len(f.Lines) {
		return nil
	}
	line := &f.Lines[at.GetLine()-1]
	line.ID = fmt.Sprint(f.ID, "-", line.Number)
	return line
}

// link is called by the template before it comes to the files.
func (p *page) link(at *pb.Report_Location) string {
	if line := p.line(at); line != nil {
		return line.ID
	}
	return ""
}

func (p *page) annotate(r *pb.Report) {
	worstLast := slices.Clone(r.GetResults())
	slices.SortStableFunc(worstLast, func(a, b *pb.Report_Result) int { return int(b.GetVerdict() - a.GetVerdict()) })
	for _, result := range worstLast {
		line := p.line(result.GetLocation())
		if line == nil {
			continue
		}
		if line.Class = classOf(result.GetVerdict()); result.GetVerdict() == pb.Verdict_PROVED {
			line.Proved = append(line.Proved, headline(result))
		} else {
			line.Open = append(line.Open, result)
		}
		if Fails(result.GetVerdict()) {
			p.byName[result.GetLocation().GetFile()].Failing++
		}
	}
}

func (p *page) addUnits(r *pb.Report) {
	byName := map[string]*unitTotals{}
	for _, name := range r.GetUnits() {
		byName[name] = &unitTotals{Report_Totals: &pb.Report_Totals{Name: name}}
		p.Units = append(p.Units, byName[name])
	}
	for _, result := range r.GetResults() {
		row := byName[result.GetUnit()]
		if row == nil {
			continue
		}
		if fails := Fails(result.GetVerdict()); row.Link == "" || fails && row.Failing == 0 {
			row.Link = p.link(result.GetLocation())
		}
		count(row.Report_Totals, result.GetVerdict())
	}
}
