package vcgen

import (
	"fmt"

	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/rules"
)

// Package returns the obligations of the elaboration of a package that no checked code elaborates.
func (g *Generator) Package(p *pb.Package) *Result {
	return g.run(p.Id, ir.Inside(p.Id), func(x *executor) {
		x.place = p.Place
		x.elaborate(p, false)
		if hasBody(p) {
			x.elaborate(p, true)
		}
	})
}

func half(p *pb.Package, body bool) *pb.Code {
	if body {
		return p.Body
	}
	return p.Spec
}

func hasBody(p *pb.Package) bool {
	return p.NeedsBody || p.Body != nil && p.Body.Status != pb.Code_ABSENT
}

// stateOf returns the states and variables that a package declares, at any depth.
func (x *executor) stateOf(p *pb.Package) []string {
	var ids []string
	for _, o := range x.Unit.Objects {
		if o.Kind == pb.Object_STATE || o.Kind == pb.Object_VARIABLE {
			s := o.Scope
			for s.GetOwner() != p.Id && x.Unit.Package(s.GetOwner()) != nil {
				s = x.Unit.Enclosing(s)
			}
			if s.GetOwner() == p.Id {
				ids = append(ids, o.Id)
			}
		}
	}
	return ids
}

// elaborateNested goes on after a package that surely fails, so that the faults
// after it are reported too. GNATprove proves each package by itself.
func (x *executor) elaborateNested(p *pb.Package, body bool) {
	before := x.path
	if x.elaborate(p, body); x.dead() {
		x.path = before
	}
}

func (x *executor) elaborate(p *pb.Package, body bool) {
	if p == nil {
		x.refuse("the elaboration of a package that could not be analysed")
	}
	outer := x.viewpoint
	defer func() { x.viewpoint = outer }()
	x.viewpoint = ir.Inside(p.Id)
	clear(x.results)
	code := half(p, body)
	checked := code.GetStatus() == pb.Code_CHECKED
	if !body {
		for _, id := range x.stateOf(p) {
			x.unset[id] = checked
		}
		for _, id := range p.States {
			x.declare(id, x.anyValue(x.code(), id, nil, true))
		}
	}
	x.assumeInitialConditions(code)
	if checked {
		x.Covered[p.Id] = true
		x.stmts(code.Stmts)
	}
	if !checked || len(code.Writes) > 0 {
		x.skipElaboration(p, code, checked)
	}
	if c := p.InitialCondition; c != nil && (body || !hasBody(p)) {
		x.place = c.Place
		if checked {
			x.check(rules.InitialCondition, c.Place, x.assertion(x.code(), c.Expr))
			return
		}
		x.Assumptions = append(x.Assumptions, &pb.Assumption{Place: c.Place, Message: fmt.Sprintf(
			"the elaboration of %q is not proved: it is taken to establish its Initial_Condition", p.Name)})
		if p.Spec.GetStatus() == pb.Code_CHECKED {
			x.assume(x.assertion(x.code(), c.Expr))
		} else {
			x.assume(x.term(x.code().logic(), c.Expr))
		}
	}
}

// skipElaboration accounts for code that is not analysed, which may set the package's own state.
func (x *executor) skipElaboration(p *pb.Package, code *pb.Code, checked bool) {
	written := code.GetWrites()
	if !checked {
		written = append(x.stateOf(p), written...)
	}
	for _, id := range written {
		if x.isVariable(id) {
			x.setPartial(id, !x.View.Initialized(id))
			x.havoc(id)
		}
	}
}

// assumeInitialConditions assumes those of the packages whose elaboration is surely over
// when some code starts. It reports whether the user wrote any of them.
func (x *executor) assumeInitialConditions(code *pb.Code) (assumed bool) {
	for _, id := range code.GetEstablished() {
		p := x.Unit.Package(id)
		x.assume(x.term(x.code().logic(), p.InitialCondition.Expr))
		assumed = assumed || !p.Predefined
	}
	return assumed
}
