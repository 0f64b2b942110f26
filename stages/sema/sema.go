// Package sema drives the front end over one library unit: resolution, SPARK's
// legality rules, lowering, and the skeleton for the effects stage.
package sema

import (
	"fmt"
	"slices"

	"sparkcheck/frontend/resolve"
	"sparkcheck/frontend/semantics"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/bundle"
	"sparkcheck/stages/effects"
	"sparkcheck/stages/legality"
	"sparkcheck/stages/lower"
	"sparkcheck/stages/rules"
)

// Analyser analyses units that see the same scope. It remembers the
// declarations that they import, and is safe for concurrent use.
type Analyser struct {
	library *resolve.Library
}

// New returns an analyser for the units of a scope.
func New(scope *bundle.Scope) *Analyser {
	library := resolve.NewLibrary(scope.Lookup, nil)
	library.Configure(scope.Configuration)
	return &Analyser{library: library}
}

// Prepare analyses a declaration that a unit is about to import.
func (a *Analyser) Prepare(unit string) { a.library.Prepare(unit) }

// Result is what the later stages need of a unit.
type Result struct {
	Findings *pb.Findings
	IR       *pb.Unit
}

// Skeleton returns what the effects stage needs of the unit.
func (r Result) Skeleton() *pb.Skeleton { return effects.Skeleton(r.IR) }

// Check returns the legality findings of a unit.
func (a *Analyser) Check(u *bundle.Unit) *pb.Findings {
	if refusal := refuse(u); refusal != nil {
		return refusal
	}
	return legality.Check(a.resolve(u)).Findings
}

// Lower checks a unit and lowers it. One that is illegal gives IR that says just that.
func (a *Analyser) Lower(u *bundle.Unit) Result {
	if refusal := refuse(u); refusal != nil {
		return Illegal(u, refusal)
	}
	resolved := a.resolve(u)
	checked := legality.Check(resolved)
	if !checked.Legal() {
		return Illegal(u, checked.Findings)
	}
	return Result{checked.Findings, lower.Unit(resolved, checked, resolved.Config)}
}

// Illegal returns the result for a unit with errors.
func Illegal(u *bundle.Unit, findings *pb.Findings) Result {
	return Result{findings, lower.Illegal(&resolve.Unit{Name: u.Name, Spec: u.Spec(), Body: u.Body()})}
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

// resolve analyses a unit as Ada.
func (a *Analyser) resolve(u *bundle.Unit) *resolve.Unit {
	resolved := a.library.CheckWith(u.Name, u.Part)
	semantics.Check(resolved)
	return resolved
}
