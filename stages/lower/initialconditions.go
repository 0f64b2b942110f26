package lower

import (
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/rules"
)

// A Default_Initial_Condition applies to its type and to all descendants (RM 7.3.3(5)).
// It is proved once with a private type, whose clients then assume it.

// initialCondition is the Default_Initial_Condition of one type, as it applies to another.
type initialCondition struct {
	owner *entity.Entity
	parts []syntax.Expr // one for each assertion level
	// open is set if no type establishes it, so that each default initialization must.
	open bool
}

// initialConditions returns those that apply to t, the nearest first. It leaves out
// the further ones that an ancestor has established and that mean the same for t.
func (l *lowerer) initialConditions(t *entity.Type) (all []initialCondition) {
	const name = "default_initial_condition"
	for from := t; from != nil; {
		a, owner := from.Aspect(name)
		if a == nil {
			break
		}
		c := initialCondition{owner: owner, parts: l.assertionsOf(owner, name)}
		from = l.visibleParent(owner.Type.Def)
		if len(c.parts) == 0 {
			continue
		}
		required := l.isFalse(a) || len(t.Discriminants()) > 0 && !l.readsComponents(c.parts)
		changed := !required && l.changesMeaning(c, t)
		if c.open = required || changed && l.privateAncestor(t) == nil; required || changed || len(all) == 0 {
			all = append(all, c)
		}
	}
	return all
}

func (l *lowerer) openConditions(t *entity.Type) []initialCondition {
	return slices.DeleteFunc(l.initialConditions(t), func(c initialCondition) bool { return !c.open })
}

// hasOpenCondition reports whether default initialization has one to check, in some component of t.
func (l *lowerer) hasOpenCondition(t *entity.Type) bool {
	return l.anyPart(t, func(part *entity.Type) bool { return part != t && len(l.openConditions(part)) > 0 })
}

// hasFormalCondition reports whether a generic gives one to a formal type, which adds to the actual's (RM 7.3.3(9)).
func hasFormalCondition(generic *entity.Entity) bool {
	decl, ok := generic.Decl.(*syntax.GenericDecl)
	return ok && slices.ContainsFunc(decl.Formals, func(formal syntax.Decl) bool {
		t, ok := formal.(*syntax.TypeDecl)
		return ok && slices.ContainsFunc(t.Aspects, func(a *syntax.Aspect) bool {
			return a.Name.Key == "default_initial_condition" && a.Value != nil && !isNull(a.Value)
		})
	})
}

// isFalse reports whether an aspect is statically False.
func (l *lowerer) isFalse(a *entity.Aspect) bool {
	return a != nil && a.Value != nil && l.info.Value(a.Value) != nil && !l.info.Value(a.Value).IsTrue()
}

// readsComponents reports whether conditions read more of the current instance than its discriminants.
// If not, they are a precondition of default initialization.
func (l *lowerer) readsComponents(parts []syntax.Expr) (reads bool) {
	for _, part := range parts {
		syntax.Inspect(part, func(n syntax.Node) bool {
			if n == nil {
				return false
			}
			if l.info.Form(n) == entity.Selection && l.info.Entity(n).Kind == entity.Discriminant && l.info.Form(l.prefixOf(n.(syntax.Expr))) == entity.CurrentInstance {
				return false
			}
			reads = reads || l.info.Form(n) == entity.CurrentInstance
			return true
		})
	}
	return reads
}

// changesMeaning reports whether a condition says something else of t than of the nearest private ancestor,
// for which it was proved: t has another default, or is an extension whose own operations GNAT calls.
func (l *lowerer) changesMeaning(c initialCondition, t *entity.Type) bool {
	if t.Def == c.owner.Type.Def {
		return false
	}
	if !l.isTagged(t) {
		return slices.ContainsFunc([]string{"default_value", "default_component_value"}, func(name string) bool {
			own, _ := t.Aspect(name)
			inherited, _ := c.owner.Type.Aspect(name)
			return own != inherited
		})
	}
	proved := l.visibleParent(t.Def)
	for proved != nil && l.privateAncestor(proved) == nil {
		proved = l.visibleParent(proved.Def)
	}
	return proved == nil || slices.ContainsFunc(c.parts, func(part syntax.Expr) bool {
		return contains(part, func(n syntax.Node) bool {
			if e, ok := n.(syntax.Expr); ok && l.info.Type(e) != nil && l.info.Type(e).IsClassWide() {
				return true
			}
			call := l.info.Call(n)
			if call == nil {
				return false
			}
			own, inherited := primitiveOf(t, call.Callee), primitiveOf(proved, call.Callee)
			return l.hasVisibleExtensions(call.Callee.Ultimate()) || slices.ContainsFunc(call.Callee.Params, func(p *entity.Entity) bool { return p.Type.IsClassWide() }) ||
				own != nil && (inherited == nil || own.Ultimate() != inherited.Ultimate())
		})
	})
}

// holdsOf lowers one part of a condition, about v.
func (l *lowerer) holdsOf(c initialCondition, part syntax.Expr, v value) *pb.Expr {
	defer l.restore(l.context)
	if l.notional = nil; l.isTagged(v.t) && v.t.Def != c.owner.Type.Def {
		l.notional = &notional{c.owner, v.t.Def.First}
	}
	return l.about(l.asAncestor(v, c.owner.Type), part)
}

func (l *lowerer) allHold(conditions []initialCondition, v value) *pb.Expr {
	var all []*pb.Expr
	for _, c := range conditions {
		for _, part := range c.parts {
			all = append(all, l.holdsOf(c, part, v))
		}
	}
	return ir.And(all...)
}

// splitConditions returns what is assumed of an object that is initialized by default, and what is to be proved of it.
func (l *lowerer) splitConditions(t *entity.Type) (assumed, required []initialCondition) {
	for _, c := range l.initialConditions(t) {
		if c.open || l.privateAncestor(t) == nil {
			required = append(required, c)
		} else {
			assumed = append(assumed, c)
		}
	}
	return assumed, required
}

// assumeDefaultCondition follows the creation of an object that is initialized by default.
func (l *lowerer) assumeDefaultCondition(object value, n syntax.Node) {
	assumed, required := l.splitConditions(object.t)
	l.require(rules.DefaultInitialCondition, moveChecks(l.allHold(required, object), n), n)
	l.assume(ir.Unchecked(l.allHold(assumed, object)), n)
	l.assume(ir.Unchecked(l.componentConditions(object)), n)
	if !l.hasFullDefault(object.t) && !l.objects[object.e.Name].GetRelaxedInitialization() {
		l.only(pb.Stmt_PROOF, func() { l.require(rules.PredicateCheck, l.emptyPartsSatisfy(object), n) })
	}
}

// checkDefaultCondition is assumeDefaultCondition within an expression, which can assume nothing.
func (l *lowerer) checkDefaultCondition(object value, n syntax.Node) *pb.Expr {
	_, required := l.splitConditions(object.t)
	return l.checkConditions(required, object, n)
}

// checkConditions is an expression that proves conditions, and the checks within them.
func (l *lowerer) checkConditions(conditions []initialCondition, object value, n syntax.Node) *pb.Expr {
	holds := moveChecks(l.lazily(func() *pb.Expr { return l.allHold(conditions, object) }), n)
	return check(rules.DefaultInitialCondition, holds, n, func(it *pb.Expr) *pb.Expr { return it })
}

// componentConditions returns what the Default_Initial_Conditions of private types say of the parts of a default value.
func (l *lowerer) componentConditions(v value) *pb.Expr {
	promises := func(t *entity.Type) bool {
		assumed, _ := l.splitConditions(t)
		return len(assumed) > 0
	}
	of := func(part value) *pb.Expr {
		assumed, _ := l.splitConditions(part.t)
		return ir.And(l.allHold(assumed, part), l.componentConditions(part))
	}
	switch {
	case isConcurrent(v.t) || !l.anyPart(v.t, func(part *entity.Type) bool { return part != v.t && promises(part) }):
		return ir.Bool(true)
	case l.kind(v.t) == pb.Type_ARRAY:
		if a, _ := v.t.Aspect("default_component_value"); a != nil {
			return ir.Bool(true)
		}
		return l.everyComponent(v, of)
	}
	var conditions []*pb.Expr
	for _, c := range l.components(v.t) {
		if c.Init == nil {
			conditions = append(conditions, ir.Implies(l.presentIn(v.e, c), of(value{e: l.field(v.e, c), t: l.closed(c.Type)})))
		}
	}
	return ir.And(conditions...)
}
