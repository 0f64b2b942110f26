// Package policy holds a unit to the demands of its repository, beyond those of SPARK.
package policy

import (
	"cmp"
	"fmt"

	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/rules"
)

// Policy is a set of demands. The zero value makes none.
type Policy struct {
	// What each subprogram that other units can call must state.
	RequireGlobal, RequireDepends, RequirePost bool

	ForbidAssume, ForbidJustifications, ForbidSparkModeOff bool

	// Restrictions are some of No_Allocators, No_Floating_Point and No_Recursion.
	Restrictions []string
	// ForbiddenUnits may not be named in a with clause.
	ForbiddenUnits []string
}

// Check returns the breaches of the policy in a unit, given its IR, its slice and its legality findings.
func (p Policy) Check(unit *pb.Unit, slice *pb.EffectsSlice, legality *pb.Findings) *pb.Findings {
	c := &checker{Policy: p, unit: ir.Index(unit), result: &pb.Findings{Unit: unit.GetName()}}
	if unit.GetIllegal() {
		return c.result
	}
	if p.ForbidSparkModeOff && !legality.GetHasSpark() {
		c.breach(unit.GetPlace(), "requires SPARK_Mode, which this unit is not under")
		return c.result
	}
	c.checkDependences()
	c.checkRecursion(slice)
	for _, w := range legality.GetWaivers() {
		if p.ForbidJustifications && !w.GetWarnings() {
			c.breach(w.GetOrigin(), "forbids justifications")
		}
	}
	for _, s := range unit.GetSubprograms() {
		if s.GetOwn() && !s.GetSynthetic() {
			c.checkContracts(s)
			if c.ForbidJustifications && s.GetSkipProof() && s.GetBody().GetStatus() == pb.Code_CHECKED {
				c.breach(s.GetPlace(), "forbids justifications, and so the annotation that skips the proof of %q", s.GetName())
			}
			c.checkExpressions(s.GetName(), s.GetPlace(), s)
			c.checkCode(s.GetName(), s.GetPlace(), s.GetBody())
		}
	}
	for _, pkg := range unit.GetPackages() {
		if pkg.GetOwn() {
			c.checkExpressions(pkg.GetName(), pkg.GetPlace(), pkg)
			c.checkCode(pkg.GetName(), pkg.GetPlace(), pkg.GetSpec())
			c.checkCode(pkg.GetName(), pkg.GetPlace(), pkg.GetBody())
		}
	}
	return c.result
}

type checker struct {
	Policy
	unit   *ir.Unit
	result *pb.Findings
}

func (c *checker) breach(at *pb.Place, format string, args ...any) {
	c.result.Findings = append(c.result.Findings, &pb.Finding{
		Rule:    rules.Policy,
		Stage:   pb.Stage_PROGRAM,
		Verdict: pb.Verdict_FAILED,
		Place:   at,
		Message: "the policy " + fmt.Sprintf(format, args...),
	})
}

func (c *checker) checkContracts(s *pb.Subprogram) {
	if !s.GetChecked() || s.GetInInstance() || !c.isPublic(s.GetScope()) {
		return
	}
	// Purity implies "Global => null", and a Depends implies its Global.
	if c.RequireGlobal && s.Global == nil && s.Depends == nil && !s.GetPure() {
		c.breach(s.GetPlace(), "requires a Global contract on %q", s.GetName())
	}
	// A function's result depends on all its inputs, and its expression is its postcondition.
	if c.RequireDepends && s.Depends == nil && s.GetResult() == "" {
		c.breach(s.GetPlace(), "requires a Depends contract on %q", s.GetName())
	}
	if c.RequirePost && len(s.GetEnsures()) == 0 && !s.GetExpressionFunction() && !s.GetNoReturn() && s.GetId() != c.unit.GetRoot() {
		c.breach(s.GetPlace(), "requires a Post or Contract_Cases on %q", s.GetName())
	}
}

func (c *checker) isPublic(scope *pb.Scope) bool {
	for ; scope.GetOwner() != ""; scope = c.unit.Enclosing(scope) {
		if scope.GetPart() != pb.Scope_VISIBLE || c.unit.Package(scope.GetOwner()) == nil {
			return false
		}
	}
	return true
}

func (c *checker) checkCode(name string, declaration *pb.Place, code *pb.Code) {
	if status := code.GetStatus(); c.ForbidSparkModeOff && (status == pb.Code_OUTSIDE || status == pb.Code_UNCHECKED) {
		c.breach(cmp.Or(code.GetPlace(), declaration), "requires SPARK_Mode, which the code of %q is not under", name)
	}
	ir.InspectStmts(code.GetStmts(), func(s *pb.Stmt) bool {
		if c.ForbidAssume && s.GetAssume() != nil && !s.GetImplicit() {
			c.breach(s.GetPlace(), "forbids pragma Assume")
		}
		return true
	})
}
