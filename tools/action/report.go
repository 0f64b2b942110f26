package action

import (
	"errors"
	"fmt"
	"slices"

	pb "sparkcheck/proto"
	"sparkcheck/stages/artifact"
	"sparkcheck/stages/pipeline"
	"sparkcheck/stages/report"
	"sparkcheck/stages/rules"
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
	sources := report.NewSources(listings, others.next)
	own := report.Build(sources, findings, waivers)
	own.Assumptions = append(own.Assumptions, q.shortfall(sources, own.GetUnits())...)
	if err := errors.Join(others.err, q.adjust(own)); err != nil {
		return err
	}
	report.Attribute(own, q.one("target"))
	whole := report.Merge(append(included, own)...)
	// An error can hide the code under SPARK_Mode, and its own target fails on it.
	own.HasSpark = whole.GetHasSpark() || report.Failing(whole)
	return errors.Join(
		artifact.Write(q.one("report-out"), own),
		q.render(whole, report.Style{Format: report.Text}, "text-out", report.Targets(whole)+report.Checks(whole)+report.Summary(whole)+"\n"),
		q.render(whole, report.Style{Format: report.SARIF, Version: q.version}, "sarif-out", ""),
		q.render(whole, report.Style{Format: report.Entries}, "baseline-out", ""))
}

// unverified says what each level of assurance below silver leaves open.
var unverified = map[string]string{
	"stone":  "to initialize its data, to be free of run-time errors and to keep its contracts",
	"bronze": "to be free of run-time errors and to keep its postconditions",
}

// shortfall returns the assumption that the proofs of others make about a target that is not proved itself.
func (q *request) shortfall(sources *report.Sources, units []string) []*pb.Report_Remark {
	assurance, places := q.one("assurance"), report.OnTrust(sources, units).GetAssumptions()
	if unverified[assurance] == "" || len(places) == 0 {
		return nil
	}
	return []*pb.Report_Remark{{
		Location: places[0].GetLocation(),
		Message:  fmt.Sprintf("the target %s is checked only to the %s level: it is assumed %s", q.one("target"), assurance, unverified[assurance]),
	}}
}

// page is an action of its own because it reads every source.
func (q *request) page() error {
	reports, err1 := artifact.Read[*pb.Report](q.flags["report"]...)
	listings, err2 := artifact.Read[*pb.Listing](q.flags["listing"]...)
	if err := errors.Join(err1, err2); err != nil {
		return err
	}
	style := report.Style{Format: report.HTML, Sources: map[string][]byte{}}
	for _, listing := range listings {
		style.Sources[listing.GetMap().GetFile()] = listing.GetContent()
	}
	return q.render(report.Merge(reports...), style, "html-out", "")
}

func (q *request) render(r *pb.Report, style report.Style, flag, ending string) error {
	rendered, err := report.Render(r, style)
	if err != nil {
		return err
	}
	return artifact.WriteFile(q.one(flag), append(rendered, ending...), 0o644)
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
	// A finding about a whole program may be gone from this one, and remain in another.
	ofProgram, ofUnits := baseline.Split(func(rule *rules.Rule) bool { return rule.Stage == pb.Stage_PROGRAM && rule.ID != rules.Policy })
	ofProgram.Apply(r, func(pb.Stage) bool { return false })
	ofUnits.Apply(r, func(stage pb.Stage) bool {
		return stage == pb.Stage_PROGRAM || pipeline.Mode(q.one("mode")).Runs(stage)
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
