// Package legality decides what is in SPARK and enforces SPARK's legality rules
// on resolved trees. The rules that need generated Globals are left to flow analysis.
package legality

import (
	"slices"

	"google.golang.org/protobuf/proto"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/resolve"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/rules"
)

// Result is the outcome of checking one library unit. Its queries answer for
// any entity that the unit can see, and are not safe for concurrent use.
type Result struct {
	// Findings holds the errors, the resolver's included, the waivers, the
	// assumptions and HasSpark. Its version is not set.
	Findings *pb.Findings

	checker *checker
}

// Check applies SPARK's legality rules to a unit. If the unit could not be
// resolved, it reports only that, and the queries must not be used.
func Check(unit *resolve.Unit) *Result {
	r := &Result{Findings: &pb.Findings{Unit: unit.Name}, checker: newChecker(unit)}
	for _, d := range unit.Diagnostics {
		r.Findings.Findings = append(r.Findings.Findings, diagnosticFinding(d))
	}
	if !unit.Resolved() {
		return r
	}
	top := &walker{checker: r.checker, section: &section{}, owner: unit.Entity}
	top.configuration()
	top.outline()
	for _, u := range []*syntax.CompilationUnit{unit.Spec, unit.Body} {
		if u != nil {
			top.visit(u.Item)
		}
	}
	top.optionalRules()
	if top.transfers > 0 && unit.Entity.Kind == entity.Package && !slices.ContainsFunc(top.section.findings, hidesOwnership) {
		top.checkOwnership(unit.Entity)
	}
	ada := r.Findings.Findings
	r.Findings.Findings = distinct(append(ada, slices.DeleteFunc(top.section.findings, func(f *pb.Finding) bool {
		return slices.ContainsFunc(ada, func(cause *pb.Finding) bool { return proto.Equal(cause.Place, f.Place) })
	})...))
	r.Findings.Waivers = r.checker.waivers
	r.Findings.Assumptions = r.checker.assumptions()
	r.Findings.HasSpark = r.checker.hasSpark
	return r
}

// hidesOwnership reports whether a finding leaves the code too far from SPARK for the ownership pass to make sense of it.
func hidesOwnership(f *pb.Finding) bool {
	return f.Stage == pb.Stage_LEGALITY && f.Rule != rules.Ownership
}

// Legal reports whether the unit has no error. One that has any must not be lowered.
func (r *Result) Legal() bool {
	return !slices.ContainsFunc(r.Findings.Findings, func(f *pb.Finding) bool { return f.Stage == pb.Stage_LEGALITY })
}

// HasSideEffects reports whether a function has Side_Effects, its own or inherited.
func (r *Result) HasSideEffects(e *entity.Entity) bool { return r.checker.hasSideEffects(e) }

// EnabledWith reports whether a subprogram is part of the executable whenever the code of context is (SPARK RM 6.9).
func (r *Result) EnabledWith(callee, context *entity.Entity) bool {
	c := r.checker
	level, outer := c.levelOf(callee), c.levelOf(context)
	switch {
	case !c.isGhost(callee) || level == runtimeLevel:
		return true
	case !c.isGhost(context) || outer == runtimeLevel:
		return false
	case level != "" && outer != "":
		return c.levelDependent(outer, level)
	}
	return c.policyOf(context) != checked || c.policyOf(callee) != ignored
}

// IsErased reports whether an entity is ghost at a level that is never enabled.
func (r *Result) IsErased(e *entity.Entity) bool {
	c := r.checker
	return e != nil && c.isGhost(e) && c.levelOf(e) != "" && c.dependsOn(c.levelOf(e), staticLevel)
}

// IsMutableParameter reports whether Mutable_In_Parameters lets a subprogram modify this "in" parameter.
func (r *Result) IsMutableParameter(p *entity.Entity) bool { return r.checker.isMutableParameter(p) }

// Hazards returns the ownership errors that depend on generated Globals.
func (r *Result) Hazards() []*pb.Hazard { return r.checker.hazards }

// InSpark reports whether an entity's first declaration, with its contracts, is in SPARK.
func (r *Result) InSpark(e *entity.Entity) bool { return r.checker.declaration(e, nil).inSpark() }

// FullViewInSpark reports whether the full view of a private type, the private
// part of a package, task or protected type, or the value of a deferred constant is in SPARK.
func (r *Result) FullViewInSpark(e *entity.Entity) bool {
	return r.InSpark(e) && r.checker.fullView(e, nil).inSpark()
}

// BodyInSpark reports whether this unit sees the entity's body and it is in
// SPARK, whatever its mode. For a package that is the body's declarations.
func (r *Result) BodyInSpark(e *entity.Entity) bool { return r.checker.bodyInSpark(e) }

// BodyAnalysed reports whether the body is in SPARK and under SPARK_Mode On, so that it is to be verified.
func (r *Result) BodyAnalysed(e *entity.Entity) bool { return r.checker.bodyAnalysed(e) }

// StatementsInSpark is BodyInSpark for the statements of a package body.
func (r *Result) StatementsInSpark(pkg *entity.Entity) bool {
	return r.BodyInSpark(pkg) && r.checker.packageStatements(pkg, nil).inSpark()
}

var diagnosticRules = map[resolve.Kind]string{
	resolve.UnknownName:    rules.UnknownName,
	resolve.WrongType:      rules.WrongType,
	resolve.Ambiguous:      rules.AmbiguousName,
	resolve.MissingUnit:    rules.MissingUnit,
	resolve.CertainFailure: rules.CertainFailure,
	resolve.Limit:          rules.LimitExceeded,
	resolve.Unsupported:    rules.Unsupported,
}

func diagnosticFinding(d resolve.Diagnostic) *pb.Finding {
	rule, ok := diagnosticRules[d.Kind]
	if !ok {
		rule = rules.IllegalAda
	}
	f := newFinding(d.Node, rule, d.Message)
	if d.Kind == resolve.Unsupported {
		f.Verdict = pb.Verdict_UNSUPPORTED
	}
	return f
}

func newFinding(at syntax.Node, rule, message string) *pb.Finding {
	return &pb.Finding{
		Rule: rule, Stage: pb.Stage_LEGALITY, Verdict: pb.Verdict_ERROR,
		Place: syntax.PlaceOf(at), Message: message,
	}
}

// distinct drops repeats, which arise when one declaration has several names.
func distinct(findings []*pb.Finding) []*pb.Finding {
	var kept []*pb.Finding
	seen := map[string]bool{}
	for _, f := range findings {
		if key := f.Place.String() + f.Message; !seen[key] {
			seen[key] = true
			kept = append(kept, f)
		}
	}
	return kept
}
