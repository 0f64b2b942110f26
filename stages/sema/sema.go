// Package sema drives the front end over one library unit: resolution, SPARK's
// legality rules, lowering, and the skeleton for the effects stage.
package sema

import (
	"fmt"
	"slices"

	"sparkcheck/frontend/resolve"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/bundle"
	"sparkcheck/stages/legality"
	"sparkcheck/stages/rules"
)

// Analyser analyses units that see the same scope. It remembers the
// declarations that they import, and is safe for concurrent use.
type Analyser struct {
	library *resolve.Library
}

// New returns an analyser for the units of a scope.
func New(lookup resolve.Lookup, config []*syntax.Pragma) *Analyser {
	return &Analyser{library: resolve.NewLibrary(lookup, config)}
}

// Check returns the legality findings of a unit.
func (a *Analyser) Check(u *bundle.Unit) *pb.Findings {
	if refusal := refuse(u); refusal != nil {
		return refusal
	}
	return legality.Check(a.library.Check(u.Name)).Findings
}

// refuse returns the findings of a unit that is not fit to be resolved, or nil.
func refuse(u *bundle.Unit) *pb.Findings {
	if slices.ContainsFunc(u.Parts, func(part *syntax.CompilationUnit) bool { return part.Damaged }) {
		// The report stage shows the syntax errors. More would be a cascade.
		return &pb.Findings{Unit: u.Name}
	}
	if body := u.Body(); body != nil && body.Separate != nil {
		return &pb.Findings{Unit: u.Name, Findings: []*pb.Finding{{
			Rule:    rules.OrphanSubunit,
			Stage:   pb.Stage_LEGALITY,
			Verdict: pb.Verdict_ERROR,
			Place:   syntax.PlaceOf(body.Separate),
			Message: fmt.Sprintf("the body of %q, which this subunit belongs to, is missing", body.ParentName()),
		}}}
	}
	return nil
}
