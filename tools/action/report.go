package action

import (
	"errors"
	"slices"

	pb "sparkcheck/proto"
	"sparkcheck/stages/artifact"
	"sparkcheck/stages/pipeline"
	"sparkcheck/stages/report"
)

func (q *request) report() error {
	findings, err1 := artifact.Read[*pb.Findings](q.flags["findings"]...)
	waivers, err2 := artifact.Read[*pb.Findings](q.flags["waivers"]...)
	listings, err3 := artifact.Read[*pb.Listing](q.flags["listing"]...)
	included, err4 := artifact.Read[*pb.Report](q.flags["include"]...)
	if err := errors.Join(err1, err2, err3, err4); err != nil {
		return err
	}
	others := &lazyListings{paths: q.flags["other-listing"]}
	own := report.Build(report.NewSources(listings, others.next), findings, waivers)
	if err := errors.Join(others.err, q.adjust(own)); err != nil {
		return err
	}
	whole := report.Merge(append(included, own)...)
	own.HasSpark = whole.GetHasSpark()
	style := report.Style{Version: q.version, Sources: map[string][]byte{}}
	for _, listing := range listings {
		style.Sources[listing.GetMap().GetFile()] = listing.GetContent()
	}
	render := func(format report.Format, flag, ending string) error {
		style.Format = format
		rendered, err := report.Render(whole, style)
		if err != nil {
			return err
		}
		return artifact.WriteFile(q.one(flag), append(rendered, ending...), 0o644)
	}
	return errors.Join(
		artifact.Write(q.one("report-out"), own),
		render(report.Text, "text-out", report.Checks(whole)+report.Summary(whole)+"\n"),
		render(report.SARIF, "sarif-out", ""),
		render(report.HTML, "html-out", ""),
		render(report.Entries, "baseline-out", ""))
}

// trust writes the report of a target that is not checked.
func (q *request) trust() error {
	legality, err1 := artifact.Read[*pb.Findings](q.flags["legality"]...)
	listings, err2 := artifact.Read[*pb.Listing](q.flags["listing"]...)
	if err := errors.Join(err1, err2); err != nil {
		return err
	}
	var units []string
	for _, findings := range legality {
		units = append(units, findings.GetUnit())
	}
	return artifact.Write(q.one("report-out"), report.OnTrust(report.NewSources(listings, nil), units))
}

// adjust applies the parts of the policy that concern whole reports.
func (q *request) adjust(r *pb.Report) error {
	if q.is("warnings-as-errors") {
		report.FailOnWarnings(r)
	}
	if q.one("baseline") == "" {
		return nil
	}
	baseline, err := pipeline.ReadBaseline(q.one("baseline"))
	if err != nil {
		return err
	}
	// The findings of the program stage are in other reports.
	baseline.Apply(r, func(stage pb.Stage) bool {
		return stage != pb.Stage_PROGRAM && pipeline.Mode(q.one("mode")).Runs(stage)
	})
	return nil
}

// lazyListings reads other targets' listings only while a place is still to be found.
type lazyListings struct {
	paths []string
	err   error
}

func (l *lazyListings) next() (listings []*pb.Listing) {
	for len(listings) == 0 && len(l.paths) > 0 && l.err == nil {
		listings, l.err = artifact.Read[*pb.Listing](l.paths[0])
		l.paths = l.paths[1:]
	}
	return listings
}

// verdict is silent on a clean pass, since a large build has thousands.
func (q *request) verdict() error {
	reports, err := artifact.Read[*pb.Report](q.flags["report"]...)
	if err != nil {
		return err
	}
	r := report.Merge(reports...)
	failing := report.Failing(r)
	shown := slices.DeleteFunc(r.GetResults(), func(r *pb.Report_Result) bool { return r.GetVerdict() == pb.Verdict_JUSTIFIED })
	text, err := report.Render(&pb.Report{Results: shown}, report.Style{Format: report.Text})
	if err != nil {
		return err
	}
	if !failing && !r.GetHasSpark() && q.is("require-spark") {
		failing, text = true, append(text, report.NoSpark+"\n"...)
	}
	if _, err := q.output.Write(text); err != nil {
		return err
	}
	if failing {
		return ErrFindings
	}
	if q.one("stamp-out") == "" {
		return nil
	}
	return artifact.WriteFile(q.one("stamp-out"), nil, 0o644)
}
