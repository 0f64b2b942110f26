package lower

import (
	"fmt"
	"strings"

	"sparkcheck/frontend/constant"
	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/rules"
)

// value is a lowered expression with what is known of it.
type value struct {
	e *pb.Expr
	// t is a subtype that the value is known to belong to.
	t *entity.Type
	// constrained is 'Constrained for a variable, as if its subtype were mutable; nil for a constant.
	constrained *pb.Expr
	// bounds are those of an array, if lowering has chosen them.
	bounds []interval
	// relaxed is set if it may not be initialized.
	relaxed bool
	// designated is set if a general access value designates it, so that it may be a view of a descendant.
	designated bool
	// whole is the object, of another tagged type, of which this is a view.
	whole *value
}

// underlying returns the object of which v is a view, or else v.
func (v value) underlying() value {
	if v.whole != nil {
		return *v.whole
	}
	return v
}

// expr lowers an expression that has no applicable index constraint.
func (l *lowerer) expr(n syntax.Expr) value { return l.exprFor(n, target{}) }

// exprFor lowers an expression that is read. Aggregates and strings take their bounds from want.
func (l *lowerer) exprFor(n syntax.Expr, want target) value {
	v := l.denoted(n, want)
	if ir.Root(v.e) != "" || v.e.Op == pb.Expr_FIELD || v.e.Op == pb.Expr_INDEX {
		v.e, _ = l.checkUse(v.e, v.relaxed, n)
	}
	if v.relaxed && l.mayBeInvalid(v.e) {
		if l.copied[n] {
			return v
		}
		return l.validated(v, n)
	}
	if want.relaxed && !v.t.IsScalar() {
		if v.relaxed {
			l.relaxedReads++
		}
		return v
	}
	return l.initialized(v, n)
}

// denoted lowers an expression without reading its value.
func (l *lowerer) denoted(n syntax.Expr, want target) value {
	if len(l.given) > 0 { // making the key costs more than the search
		if v, ok := l.given[n]; ok {
			return v
		}
	}
	node := syntax.Node(n) // each conversion between interfaces is a search
	t := l.info.Type(node)
	if t != nil {
		t = l.info.Complete(t)
	}
	l.need(t, node)
	if static := l.info.Value(node); static != nil && static.Kind() != constant.String && l.isScalar(t) {
		if n.Header().Tree.Instance != nil && l.exceedsBase(static, t) {
			// The generic unit could not know, so it is legal and raises Constraint_Error (RM 4.9(34), 8.6(29)).
			return value{e: checkThat(rules.RangeCheck, ir.Bool(false), ir.Named(pb.Expr_UNKNOWN, "excess", l.baseID(t)), n), t: l.base(t)}
		}
		return l.staticValue(static, t)
	}
	v := l.compute(n, t, want)
	v.relaxed = v.relaxed || l.isRelaxedType(t) && (!l.isScalar(t) || ir.Root(v.e) != "")
	if t.IsScalar() && v.t.Class() == entity.UniversalInteger && v.t.Def != t.Def && !l.unbounded() {
		// An attribute such as 'Length converts implicitly (RM 8.6(29)).
		v = value{e: l.convertScalar(v, l.base(t), n), t: l.base(t)}
	} else if l.kind(t) == pb.Type_MODULAR && l.kind(v.t) == pb.Type_INT {
		v = value{e: l.convertScalar(v, l.base(t), n), t: l.base(t)}
	}
	if v.e.Type == ir.BoolType && v.e.Place == nil && v.e.Op != pb.Expr_LITERAL {
		v.e = at(ir.Copy(v.e), n)
	}
	return v
}

// staticValue returns a literal, known to be in a subtype that holds just that value.
func (l *lowerer) staticValue(v *constant.Value, t *entity.Type) value {
	key := boundKey{v, t.Def}
	known, ok := l.staticValues[key]
	if !ok {
		known = typedLiteral{l.literal(v, t), l.base(t)}
		if t.IsDiscrete() && t.Class() != entity.UniversalInteger {
			known.t = &entity.Type{Def: t.Def, Range: &entity.Range{LowValue: v, HighValue: v}}
		}
		l.staticValues[key] = known
	}
	return value{e: known.e, t: known.t}
}

type typedLiteral struct {
	e *pb.Expr
	t *entity.Type
}

func (l *lowerer) compute(n syntax.Expr, t *entity.Type, want target) value {
	switch l.info.Form(n) {
	case entity.Called:
		return l.functionCall(n, t)
	case entity.UserLiteral:
		return l.userLiteral(n, t)
	case entity.ContainerAggregate:
		return l.containerAggregate(n.(*syntax.Aggregate), t)
	case entity.GeneralizedIndexing:
		l.decline(n, "user-defined indexing")
	}
	switch n := n.(type) {
	case *syntax.Paren:
		v := l.exprFor(n.X, want)
		v.constrained = nil
		return v
	case *syntax.Ident, *syntax.Selected, *syntax.Apply, *syntax.Attribute, *syntax.TargetName:
		return l.name(n)
	case *syntax.NullLit:
		return value{e: l.null(t), t: l.base(t)}
	case *syntax.Deref:
		return l.dereference(l.denoted(n.Prefix, target{relaxed: true}), n)
	case *syntax.Allocator:
		return l.allocator(n, t)
	case *syntax.Qualified:
		return l.qualified(n)
	case *syntax.Unary:
		return l.operator(n, n.Op, []syntax.Expr{n.X}, t)
	case *syntax.Binary:
		if l.olds != nil && (n.Op == "and then" || n.Op == "or else") {
			return value{e: l.shortCircuit(n), t: l.base(t)}
		}
		if operand := l.info.Type(n.X); operand != nil && l.isTagged(operand) {
			l.shareTag([]syntax.Expr{n.X, n.Y}, nil)
		}
		return l.operator(n, n.Op, []syntax.Expr{n.X, n.Y}, t)
	case *syntax.Membership:
		return value{e: l.membership(n), t: l.base(t)}
	case *syntax.Quantified:
		return value{e: l.quantified(n), t: l.base(t)}
	case *syntax.Aggregate, *syntax.StringLit:
		return l.aggregate(n, t, want)
	case *syntax.IfExpr, *syntax.CaseExpr, *syntax.DeclareExpr, *syntax.RaiseExpr:
		return l.conditionalValue(n, l.base(t), want)
	}
	l.decline(n, describe(n))
	return value{}
}

// describe names a kind of node that lowering does not model.
func describe(n syntax.Node) string {
	return "construct " + strings.TrimPrefix(fmt.Sprintf("%T", n), "*syntax.")
}

// condition lowers a Boolean expression.
func (l *lowerer) condition(n syntax.Expr) *pb.Expr { return l.expr(n).e }

// assertion lowers the expression of an assertion or contract.
func (l *lowerer) assertion(n syntax.Expr) *pb.Expr {
	defer l.restore(l.context)
	l.asserting, l.static = true, l.static || l.erased[n]
	return l.condition(n)
}

// repeatedly runs lower, for code whose checks are made somewhere else.
func (l *lowerer) repeatedly(lower func() *pb.Expr) *pb.Expr {
	defer l.restore(l.context)
	l.repeated = true
	return lower()
}

// lazily runs lower, for code that is potentially unevaluated (RM 6.1.1(20)).
func (l *lowerer) lazily(lower func() *pb.Expr) *pb.Expr {
	defer l.restore(l.context)
	l.lazy = true
	return lower()
}

func (l *lowerer) conditionalValue(n syntax.Expr, t *entity.Type, want target) value {
	branch := func(e syntax.Expr) *pb.Expr {
		v := l.exprFor(e, want)
		switch {
		case l.isScalar(t):
			return l.convertScalar(v, t, e)
		case l.isTagged(t) && v.whole != nil && !t.IsClassWide():
			// Its tag is not that of its type, and would be lost.
			return flowOnly("view conversion in a conditional expression", l.baseID(t), e, v.e)
		case l.isTagged(t) || l.kind(t) == pb.Type_ACCESS:
			return l.convertShape(v, target{t: t}, e)
		}
		return v.e
	}
	reads := l.relaxedReads
	e := l.conditional(n, branch)
	return value{e: e, t: t, relaxed: want.relaxed && !l.isScalar(t) && l.relaxedReads > reads}
}

// conditional lowers an expression whose value is that of a dependent
// expression, each of which branch lowers. It returns nil for any other.
func (l *lowerer) conditional(n syntax.Expr, branch func(syntax.Expr) *pb.Expr) *pb.Expr {
	lazyBranch := func(e syntax.Expr) *pb.Expr { return l.lazily(func() *pb.Expr { return branch(e) }) }
	switch n := n.(type) {
	case *syntax.IfExpr:
		condition, otherwise := l.condition(n.Cond), ir.Bool(true)
		then := l.determined(condition, n.Then, func() *pb.Expr { return branch(n.Then) })
		if n.Else != nil {
			otherwise = l.determined(ir.Not(condition), n.Else, func() *pb.Expr { return branch(n.Else) })
		}
		return at(ir.Op(pb.Expr_IF, l.types[then.Type].Base, condition, then, otherwise), n)
	case *syntax.CaseExpr:
		shared := l.newBindings()
		selector := shared.shareValue(l.expr(n.Selector))
		var args []*pb.Expr
		for i, alternative := range n.Alternatives {
			if i < len(n.Alternatives)-1 {
				args = append(args, l.chooses(selector, alternative.Choices))
			}
			args = append(args, lazyBranch(alternative.Value))
		}
		last := args[len(args)-1]
		if len(args) == 1 {
			return shared.around(last)
		}
		return shared.around(at(ir.Op(pb.Expr_IF, l.types[last.Type].Base, args...), n))
	case *syntax.DeclareExpr:
		return l.declareExpression(n, branch)
	case *syntax.RaiseExpr:
		// SPARK RM 11.3(1): it must never be evaluated.
		t := l.info.Type(n)
		l.need(t, n)
		return checkThat(rules.UnexpectedException, ir.Bool(false), ir.Named(pb.Expr_UNKNOWN, "raise", l.baseID(t)), n)
	}
	return nil
}

// declareExpression lowers (declare ... begin E) (RM 4.5.9).
func (l *lowerer) declareExpression(n *syntax.DeclareExpr, body func(syntax.Expr) *pb.Expr) *pb.Expr {
	shared := l.newBindings()
	for _, d := range n.Decls {
		switch d := d.(type) {
		case *syntax.ObjectDecl:
			for _, e := range l.indicationChecks(d.Type) {
				shared.share(e)
			}
			for _, name := range d.Names {
				object := l.info.Entity(name)
				l.need(object.Type, d)
				want := l.receiving(object, object.Type, d.Init)
				v := value{e: shared.share(l.coerceTo(d.Init, want)), t: object.Type, relaxed: l.isRelaxed(object)}
				if l.aliases[object] = v; v.e.Op == pb.Expr_BOUND && l.isPotentiallyInvalid(object) {
					l.invalidNames[v.e.Name] = true
				}
			}
		case *syntax.ObjectRenaming:
			l.aliases[l.info.Entity(d.Name)] = shared.shareValue(l.expr(d.Renamed))
		case *syntax.Pragma:
			for _, condition := range l.declaredAssertions(d) {
				shared.share(condition)
			}
		default:
			l.decline(d, describe(d))
		}
	}
	return shared.around(body(n.Body))
}

// declaredAssertions lowers a pragma in a declare expression to values whose checks are its own.
func (l *lowerer) declaredAssertions(p *syntax.Pragma) []*pb.Expr {
	rule := map[string]string{"assert": rules.Assertion, "check": rules.Assertion, "assume": ir.Assumed}[p.Name.Key]
	if rule == "" {
		return nil
	}
	var checks []*pb.Expr
	for _, c := range l.pragmaConditions(p) {
		checks = append(checks, check(rule, l.assertion(c), c, func(it *pb.Expr) *pb.Expr { return it }))
	}
	return checks
}
