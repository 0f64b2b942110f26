package lower

import (
	"slices"
	"strings"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/rules"
)

// The annotations for GNATprove that change what is proved (SPARK User's Guide, appendix G).

// neverWraps reports whether t is a modular type that has or inherits No_Wrap_Around.
func (l *lowerer) neverWraps(t *entity.Type) bool {
	for d := t.Def; d != nil && t.Class() == entity.Modular; d = parentDefinition(d) {
		if d.Entity != nil && l.annotationOf(d.Entity, "no_wrap_around") != nil {
			return true
		}
	}
	return false
}

// annotateSubprogram adds to a contract what an aspect other than the contract's own asks for.
func (l *lowerer) annotateSubprogram(e *entity.Entity, s *pb.Subprogram, a *entity.Aspect) {
	var promise *pb.Expr
	switch name := annotationName(a.Args); {
	case a.Name == "address" && s.Own:
		l.onEntry(func() { l.addressClause(e, a) })
	case a.Name == "annotate" && isPredefined(e) && len(a.Args) == 2 && identKey(a.Args[1].Value) == "overflow":
		splitOverflow(s)
	case a.Name != "annotate" || e.Kind != entity.Function:
	case name == "logical_equal" && len(e.Params) == 2:
		s.ForbidsGlobals = "a function with Logical_Equal"
		same := ir.Op(pb.Expr_SAME, ir.BoolType, l.named(e.Params[0], a.Node).e, l.named(e.Params[1], a.Node).e)
		promise = ir.Op(pb.Expr_EQ, ir.BoolType, l.resultOf(e, a.Node).e, same)
	case name == "unhide_info" && len(a.Args) == 3 && s.Own:
		s.Unhides = append(s.Unhides, s.Id)
	case name == "iterable_for_proof" && s.Checked:
		s.ForbidsGlobals = "a function with Iterable_For_Proof"
		l.checkIterationAid(e, a)
	case name == "inline_for_proof":
		if definition := l.definedByPost(e); definition != nil {
			promise = ir.Op(pb.Expr_SAME, ir.BoolType, l.resultOf(e, a.Node).e, definition)
		}
	}
	if promise == nil {
		return
	}
	place := s.Place
	if _, byPragma := a.Node.(*syntax.Pragma); byPragma {
		place = syntax.PlaceOf(a.Node)
	}
	s.Ensures = append(s.Ensures, &pb.Condition{Rule: rules.InlineCheck, Expr: promise, Place: place})
}

// splitOverflow gives the last part of a predefined function's precondition the rule of an overflow check.
func splitOverflow(s *pb.Subprogram) {
	if both := s.Requires[0]; both.Expr.Op == pb.Expr_AND_THEN {
		s.Requires = []*pb.Condition{
			{Rule: both.Rule, Expr: both.Expr.Args[0], Place: both.Place},
			{Rule: rules.FloatOverflowCheck, Expr: both.Expr.Args[1], Place: both.Place},
		}
	}
}

// definedByPost returns E if the postcondition of a function is F'Result = E, and otherwise nil.
func (l *lowerer) definedByPost(e *entity.Entity) *pb.Expr {
	post := l.info.Aspect(e, "post")
	if post == nil {
		return nil
	}
	var sides []syntax.Expr
	switch n := syntax.Unparen(post.Value).(type) {
	case *syntax.Binary:
		if n.Op == "=" {
			sides = []syntax.Expr{n.X, n.Y}
		}
	case *syntax.Apply:
		if call := l.info.Call(n); call != nil && l.annotationOf(call.Callee.Ultimate(), "logical_equal") != nil {
			sides = call.Actuals
		}
	}
	if len(sides) != 2 {
		return nil
	}
	if result, ok := sides[0].(*syntax.Attribute); !ok || result.Name.Key != "result" {
		return nil
	}
	defer l.restore(l.context)
	l.asserting, l.repeated = true, true
	return ir.Unchecked(l.returnedBy(e, sides[1]))
}

// isAnnotation reports whether args are those of an annotation with a name, and then a string.
func isAnnotation(args []*syntax.Assoc, name, option string) bool {
	if annotationName(args) != name || len(args) < 3 {
		return false
	}
	text, ok := args[2].Value.(*syntax.StringLit)
	return ok && strings.EqualFold(text.Value, option)
}

func (l *lowerer) hasAnnotation(e *entity.Entity, name, option string) bool {
	return slices.ContainsFunc(l.info.Aspects(e), func(a *entity.Aspect) bool { return a.Name == "annotate" && isAnnotation(a.Args, name, option) })
}

const functionBody = "expression_function_body"

// eachHiding calls visit on each pragma that hides or unhides the body of a
// function, with the entity that is declared before it, or nil.
func (l *lowerer) eachHiding(decls []syntax.Decl, visit func(previous, function *entity.Entity, hide bool)) {
	var previous syntax.Decl
	for _, d := range decls {
		p, ok := d.(*syntax.Pragma)
		if !ok {
			previous = d
			continue
		}
		hide := isAnnotation(p.Args, "hide_info", functionBody)
		switch function := l.info.Entity(p); {
		case function == nil || !hide && !isAnnotation(p.Args, "unhide_info", functionBody):
		case previous == nil:
			visit(nil, function.Ultimate(), hide)
		default:
			visit(l.declared(previous), function.Ultimate(), hide)
		}
	}
}

// noteHiding gives such pragmas to the subprogram or package that they follow, or else begin.
func (l *lowerer) noteHiding(decls []syntax.Decl) {
	owner := l.scope.GetOwner()
	l.eachHiding(decls, func(previous, function *entity.Entity, hide bool) {
		if previous == function && hide {
			return
		}
		subject := owner
		if previous != nil && (previous.IsSubprogram() || previous.Kind == entity.Package) {
			subject = previous.ID()
		}
		l.later(func() {
			switch id, s, p := l.subprogramID(function), l.subprograms[subject], l.packages[subject]; {
			case s != nil && hide:
				s.Hides = append(s.Hides, id)
			case s != nil:
				s.Unhides = append(s.Unhides, id)
			case p != nil && hide:
				p.Hides = append(p.Hides, id)
			case p != nil:
				p.Unhides = append(p.Unhides, id)
			}
		})
	})
}

// isHiddenByDefault reports whether Hide_Info is an aspect of a function, or a pragma just after it.
func (l *lowerer) isHiddenByDefault(e *entity.Entity) (hidden bool) {
	for _, a := range l.info.Aspects(e) {
		if _, byPragma := a.Node.(*syntax.Pragma); !byPragma && isAnnotation(a.Args, "hide_info", functionBody) {
			return true
		}
	}
	if l.hasAnnotation(e, "hide_info", functionBody) {
		for _, decls := range l.declarativeParts(e.Scope) {
			l.eachHiding(decls, func(previous, function *entity.Entity, hide bool) {
				hidden = hidden || hide && previous == e && function == e
			})
		}
	}
	return hidden
}

// declarativeParts returns the lists of declarations of a scope that this unit sees.
func (l *lowerer) declarativeParts(scope *entity.Entity) (parts [][]syntax.Decl) {
	nodes := []syntax.Node{scope.Decl}
	if c := l.info.Completion(scope); c != nil && c.Node != scope.Decl {
		nodes = append(nodes, c.Node)
	}
	for _, n := range nodes {
		switch n := n.(type) {
		case *syntax.PackageDecl:
			parts = append(parts, n.Visible, n.Private)
		case *syntax.PackageBody:
			parts = append(parts, n.Decls)
		case *syntax.SubprogramBody:
			parts = append(parts, n.Decls)
		case *syntax.BlockStmt:
			parts = append(parts, n.Decls)
		}
	}
	return parts
}

// lemmasOf returns the procedures with Automatic_Instantiation that are declared directly after a function.
func (l *lowerer) lemmasOf(e *entity.Entity) (ids []string) {
	if e.Kind != entity.Function || e.Scope == nil || isPredefined(e) {
		return nil
	}
	siblings := e.Scope.Decls
	if c := l.info.Completion(e.Scope); c != nil && e.Part == entity.Body {
		siblings = c.Decls
	}
	position := slices.Index(siblings, e)
	if position < 0 {
		return nil
	}
	for _, next := range siblings[position+1:] {
		if next.Kind != entity.Procedure || l.annotationOf(next, "automatic_instantiation") == nil {
			break
		}
		ids = append(ids, l.subprogramID(next))
	}
	return ids
}

// seesFullView reports whether this unit may use the completion of a private type or deferred constant.
func (l *lowerer) seesFullView(e *entity.Entity) bool {
	return l.spark.FullViewInSpark(e) && !l.hidesPrivatePart(e.Scope)
}

// hidesPrivatePart reports whether Hide_Info keeps the private part of a package
// from this unit, which is neither the package's own nor a child of it.
func (l *lowerer) hidesPrivatePart(scope *entity.Entity) bool {
	decl, ok := scope.Decl.(*syntax.PackageDecl)
	if !ok || l.own(scope) {
		return false
	}
	hides := func(d syntax.Decl) bool {
		p, ok := d.(*syntax.Pragma)
		return ok && isAnnotation(p.Args, "hide_info", "private_part")
	}
	return slices.ContainsFunc(decl.Private, hides) && !strings.HasPrefix(l.result.Name, strings.TrimSuffix(scope.Unit, "%s")+".")
}
