package lower

import (
	"cmp"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/rules"
)

// typeDeclaration lowers the elaboration of a type declaration (RM 3.2.1(11)).
func (l *lowerer) typeDeclaration(d *syntax.TypeDecl, e *entity.Entity) {
	t := e.Type
	if _, incomplete := d.Def.(*syntax.IncompleteDef); incomplete || d.Def == nil {
		return
	}
	l.need(t, d)
	l.discriminantPart(d.Discriminants)
	if partial := t.Def.Partial; partial != nil && (d == partial.Decl) != l.shapeHides(t) {
		// The checks of a private type go with the last view that is in SPARK.
		return
	}
	l.declineAspects(e)
	switch def := d.Def.(type) {
	case *syntax.ArrayDef:
		l.elaborateIndication(def)
	case *syntax.DerivedDef:
		if !l.repeatsDiscriminants(t.Def) {
			l.elaborateIndication(def.Parent)
		}
		if l.isTagged(t) {
			l.elaborateComponents(t, d)
			l.checkInheritedResults(e, d)
		}
	case *syntax.AccessDef:
		l.elaborateIndication(def)
		l.checkTypeContract(e, d)
		l.checkFeasibleType(e, d)
	case *syntax.RecordDef:
		l.elaborateComponents(t, d)
	}
	l.elaboratePredicates(e)
	l.elaborateInvariant(e, d)
	l.checkDefault(t, d)
	l.describeType(e, d.Name)
	l.noteIterable(e)
	l.checkIterable(e)
	l.checkContainerAggregates(e)
	l.checkReclamationClaim(e)
}

// shapeHides reports whether t's own full view is outside SPARK.
func (l *lowerer) shapeHides(t *entity.Type) bool {
	s := l.shape(t)
	return s.root == t.Def && (s.hidden || l.isBigNumber(t))
}

func (l *lowerer) fullViewInSPARK(d *entity.Definition) bool {
	return d.Partial.Full != nil && l.seesFullView(d.Entity)
}

func (l *lowerer) discriminantPart(discriminants []*syntax.Param) {
	for _, d := range discriminants {
		if d.Default != nil {
			l.invariable(l.repeat(d.Default), "default initialization", d.Default)
		}
	}
}

// repeat lowers an expression that is not evaluated here.
func (l *lowerer) repeat(n syntax.Expr) *pb.Expr {
	defer l.restore(l.context)
	l.repeated = true
	return l.coerce(n, l.closed(cmp.Or(l.info.Expected(n), l.info.Type(n))))
}

// elaborateComponents checks the constraints of the components for any values
// of the discriminants, so that each object need not (RM 3.8(18)).
func (l *lowerer) elaborateComponents(t *entity.Type, n syntax.Node) {
	lower := func() {
		defer l.restore(l.context)
		l.fields = map[*entity.Entity]*pb.Expr{}
		for _, d := range t.Discriminants() {
			l.fields[d] = l.anyValue(d.Type, n)
		}
		var previous syntax.Node
		for _, c := range t.Def.Components {
			if c.Decl == previous {
				continue
			}
			previous = c.Decl
			present := l.present(c, func(d *entity.Entity) *pb.Expr { return l.fields[d] })
			if !l.dependsOnDiscriminant(c.Type) {
				present = ir.Bool(true)
			}
			l.when(present, c.Decl, func() { l.elaborateIndication(c.Decl.(*syntax.ComponentDecl).Type) })
			if c.Init != nil {
				l.invariable(l.repeatDefault(c), "default initialization", c.Init)
			}
		}
	}
	if len(t.Discriminants()) == 0 {
		lower()
	} else {
		l.suppose(n, lower)
	}
}

func (l *lowerer) repeatDefault(c *entity.Entity) *pb.Expr {
	defer l.restore(l.context)
	l.repeated = true
	return l.coerce(c.Init, c.Type)
}

// elaborateIndication evaluates and checks a constraint (RM 3.2.2(9)).
func (l *lowerer) elaborateIndication(n syntax.Expr) {
	for _, e := range l.indicationChecks(n) {
		l.evaluate(e, n)
		l.invariable(e, "subtype constraint", n)
	}
}

// indicationChecks returns the values in the constraints of a subtype
// indication, discrete range or array definition, with their checks.
func (l *lowerer) indicationChecks(n syntax.Expr) []*pb.Expr {
	if failing := l.accuracyChecks(n); failing != nil {
		return failing
	}
	switch n := n.(type) {
	case *syntax.ArrayDef:
		var values []*pb.Expr
		for _, index := range n.Indexes {
			if !n.Unconstrained {
				values = append(values, l.indicationChecks(index)...)
			} else if fixed, ok := index.(*syntax.SubtypeIndication).Range.(*syntax.Range); ok {
				values = append(values, l.coerce(fixed.Low, l.info.Type(index.(*syntax.SubtypeIndication).Mark)))
			}
		}
		return append(values, l.indicationChecks(n.Component)...)
	case *syntax.AccessDef:
		if _, constrained := n.Designated.(*syntax.SubtypeIndication); !constrained {
			return nil
		}
		return l.indicationChecks(n.Designated)
	case *syntax.SubtypeIndication:
		if n.Range == nil {
			return l.compositeChecks(n)
		}
	case *syntax.Ident, *syntax.Selected:
		return nil
	}
	t := l.info.Type(n)
	if l.need(t, n); !l.isScalar(t) {
		return nil
	}
	r := l.evaluateRange(n, t)
	return []*pb.Expr{r.low, r.high}
}

func (l *lowerer) compositeChecks(n *syntax.SubtypeIndication) []*pb.Expr {
	t := l.info.Type(n)
	if l.need(t, n); len(n.Composite) == 0 {
		return nil
	}
	if l.isPointer(t) {
		t = l.designated(t)
	}
	var values []*pb.Expr
	if l.kind(t) != pb.Type_ARRAY {
		for i, e := range t.Values {
			values = append(values, l.coerce(e, t.Discriminants()[i].Type))
		}
		return values
	}
	if t.FixedLower != nil {
		return l.fixedLowerChecks(t)
	}
	for d, discrete := range n.Composite {
		index := t.IndexTypes()[d]
		r := l.checkRange(rules.RangeCheck, l.evaluateRange(discrete.Value, index), l.bounds(index), discrete.Value)
		if fixedLower(t) != nil && l.lowerBound(t, d) != nil {
			r.low = check(rules.RangeCheck, r.low, discrete.Value, func(it *pb.Expr) *pb.Expr { return equal(it, l.lowerBound(t, d)) })
		}
		values = append(values, r.low, r.high)
	}
	return values
}
