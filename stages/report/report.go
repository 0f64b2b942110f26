// Package report is the last stage. It gives findings their lines and columns,
// applies the waivers, and renders the result as text, SARIF or HTML.
package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"google.golang.org/protobuf/proto"

	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/rules"
)

const instanceRemark = "in this instance"

// Build reports the findings, and the syntax errors of the sources' own files.
// Of the findings in context, which other reports show, it uses only the waivers.
func Build(sources *Sources, findings, context []*pb.Findings) *pb.Report {
	b := builder{sources, locateWaivers(sources, slices.Concat(findings, context)), &pb.Report{}}
	b.addSyntaxErrors()
	for _, unit := range settleProvisional(findings) {
		b.addUnit(unit)
	}
	return Merge(b.report)
}

type builder struct {
	sources *Sources
	waivers waivers
	report  *pb.Report
}

func (b *builder) addSyntaxErrors() {
	for _, f := range b.sources.own {
		for _, e := range f.GetMap().GetErrors() {
			b.report.Results = append(b.report.Results, &pb.Report_Result{
				Rule:     rules.SyntaxError,
				Stage:    pb.Stage_LEGALITY,
				Verdict:  pb.Verdict_ERROR,
				Location: pointIn(f, int(e.GetLine()), int(e.GetColumn())).location(),
				Message:  e.GetMessage(),
			})
		}
	}
}

func (b *builder) addUnit(unit *pb.Findings) {
	name := unit.GetUnit()
	if name != "" {
		b.report.Units = append(b.report.Units, name)
	}
	b.report.HasSpark = b.report.HasSpark || unit.GetHasSpark()
	for _, f := range unit.GetFindings() {
		b.addFinding(f, name)
	}
	for _, a := range unit.GetAssumptions() {
		b.report.Assumptions = append(b.report.Assumptions,
			&pb.Report_Remark{Location: b.sources.chain(a.GetPlace(), name)[0].location(), Message: a.GetMessage()})
	}
}

func (b *builder) addFinding(f *pb.Finding, unit string) {
	sites := b.sources.chain(f.GetPlace(), unit)
	// The program stage's findings come with no unit but that of their place.
	placeUnit, _, _ := strings.Cut(f.GetPlace().GetUnit(), "%")
	result := &pb.Report_Result{
		Rule:        f.GetRule(),
		Stage:       f.GetStage(),
		Verdict:     f.GetVerdict(),
		Location:    sites[0].location(),
		Message:     f.GetMessage(),
		Notes:       f.GetNotes(),
		SettledBy:   f.GetSettledBy(),
		Unit:        cmp.Or(unit, placeUnit),
		Declaration: f.GetPlace().GetDeclaration(),
		Transient:   f.GetTransient(),
	}
	if w := b.waivers.covering(f, sites); w.GetWarnings() {
		return
	} else if w != nil {
		result.Verdict, result.Justification = pb.Verdict_JUSTIFIED, w.GetReason()
	}
	for _, at := range sites[1:] {
		result.Related = append(result.Related, &pb.Report_Remark{Location: at.location(), Message: instanceRemark})
	}
	for _, related := range f.GetRelated() {
		if at, ok := b.sources.find(related.GetPlace()); ok {
			result.Related = append(result.Related, &pb.Report_Remark{Location: at.location(), Message: related.GetMessage()})
		} else {
			result.Notes = append(slices.Clip(result.Notes), related.GetMessage())
		}
	}
	b.report.Results = append(b.report.Results, result)
}

// OnTrust returns a report that lists units as assumptions: those of libraries, which others use but no run checks.
func OnTrust(sources *Sources, units []string) *pb.Report {
	r := &pb.Report{}
	for _, name := range units {
		if f := cmp.Or(sources.fileOf(name+syntax.SpecSuffix), sources.fileOf(name+syntax.BodySuffix)); f != nil {
			r.Assumptions = append(r.Assumptions, &pb.Report_Remark{
				Location: pointIn(f, 1, 1).location(),
				Message:  fmt.Sprintf("the unit %q is not checked: it is assumed to be free of errors and to keep its contracts", name),
			})
		}
	}
	return r
}

// Merge combines reports into one that is in order and has no duplicates.
func Merge(reports ...*pb.Report) *pb.Report {
	all := &pb.Report{}
	for _, r := range reports {
		all.Results = append(all.Results, r.GetResults()...)
		all.Assumptions = append(all.Assumptions, r.GetAssumptions()...)
		all.Units = append(all.Units, r.GetUnits()...)
		all.Elaboration = append(all.Elaboration, r.GetElaboration()...)
		all.Targets = append(all.Targets, r.GetTargets()...)
		all.HasSpark = all.HasSpark || r.GetHasSpark()
	}
	all.Results = dropUnfoundedProofs(all.Results)
	slices.SortStableFunc(all.Results, compareResults)
	all.Results = slices.CompactFunc(all.Results, func(a, b *pb.Report_Result) bool { return compareResults(a, b) == 0 })
	slices.SortFunc(all.Assumptions, compareRemarks)
	all.Assumptions = slices.CompactFunc(all.Assumptions, func(a, b *pb.Report_Remark) bool { return proto.Equal(a, b) })
	slices.SortFunc(all.Targets, func(a, b *pb.Report_Totals) int { return strings.Compare(a.GetName(), b.GetName()) })
	slices.Sort(all.Units)
	all.Units = slices.Compact(all.Units)
	return all
}

// dropUnfoundedProofs removes the proofs of a unit that has an error, and of a
// check that is open on another path, such as another iteration of its loop.
func dropUnfoundedProofs(results []*pb.Report_Result) []*pb.Report_Result {
	illegal, open := map[string]bool{}, map[string]bool{}
	openLines := map[uint32]bool{} // spares making most keys
	for _, r := range results {
		switch r.GetVerdict() {
		case pb.Verdict_ERROR:
			illegal[r.GetUnit()] = r.GetUnit() != ""
		case pb.Verdict_FAILED, pb.Verdict_UNPROVED, pb.Verdict_JUSTIFIED:
			open[checkKey(r)], openLines[r.GetLocation().GetLine()] = true, true
		}
	}
	return slices.DeleteFunc(results, func(r *pb.Report_Result) bool {
		return r.GetVerdict() == pb.Verdict_PROVED && (illegal[r.GetUnit()] || openLines[r.GetLocation().GetLine()] && open[checkKey(r)])
	})
}

// checkKey identifies a check by its rule, its place and its instances.
func checkKey(r *pb.Report_Result) string {
	key := r.GetRule() + " " + position(r.GetLocation())
	for _, related := range r.GetRelated() {
		if related.GetMessage() == instanceRemark {
			key += " " + position(related.GetLocation())
		}
	}
	return key
}

func compareResults(a, b *pb.Report_Result) int {
	if c := compareLocations(a.GetLocation(), b.GetLocation()); c != 0 {
		return c
	}
	return cmp.Or(
		cmp.Compare(a.GetVerdict(), b.GetVerdict()),
		strings.Compare(a.GetRule(), b.GetRule()),
		strings.Compare(a.GetMessage(), b.GetMessage()),
		slices.CompareFunc(a.GetRelated(), b.GetRelated(), compareRemarks))
}

func compareRemarks(a, b *pb.Report_Remark) int {
	return cmp.Or(compareLocations(a.GetLocation(), b.GetLocation()), strings.Compare(a.GetMessage(), b.GetMessage()))
}

func compareLocations(a, b *pb.Report_Location) int {
	if a.GetFile() != b.GetFile() {
		return strings.Compare(a.GetFile(), b.GetFile())
	}
	return cmp.Or(
		cmp.Compare(a.GetLine(), b.GetLine()),
		cmp.Compare(a.GetColumn(), b.GetColumn()),
		cmp.Compare(a.GetEndColumn(), b.GetEndColumn()))
}

// FailOnWarnings makes a failure of each warning.
func FailOnWarnings(r *pb.Report) {
	for _, result := range r.GetResults() {
		if result.GetVerdict() == pb.Verdict_WARNING {
			result.Verdict = pb.Verdict_FAILED
			result.Notes = append(slices.Clip(result.Notes), "the policy treats warnings as errors")
		}
	}
}

// Fails reports whether a verdict fails the run. Only the three that are known to be harmless do not.
func Fails(v pb.Verdict) bool {
	return v != pb.Verdict_PROVED && v != pb.Verdict_JUSTIFIED && v != pb.Verdict_WARNING
}

// Failing reports whether any result fails the run.
func Failing(r *pb.Report) bool {
	return slices.ContainsFunc(r.GetResults(), func(r *pb.Report_Result) bool { return Fails(r.GetVerdict()) })
}
