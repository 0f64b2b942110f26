package lower

import (
	"slices"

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
		if d.Entity != nil && slices.Contains(annotations(l.info.Aspects(d.Entity)), "no_wrap_around") {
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
	case a.Name != "annotate" || e.Kind != entity.Function:
	case name == "logical_equal" && len(e.Params) == 2:
		same := ir.Op(pb.Expr_SAME, ir.BoolType, l.named(e.Params[0], a.Node).e, l.named(e.Params[1], a.Node).e)
		promise = ir.Op(pb.Expr_EQ, ir.BoolType, l.resultOf(e, a.Node).e, same)
	case name == "inline_for_proof":
		if definition := l.definedByPost(e); definition != nil {
			promise = ir.Op(pb.Expr_SAME, ir.BoolType, l.resultOf(e, a.Node).e, definition)
		}
	}
	if promise != nil {
		s.Ensures = append(s.Ensures, &pb.Condition{Rule: rules.InlineCheck, Expr: promise, Place: s.Place})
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
		if call := l.info.Call(n); call != nil && slices.Contains(annotations(l.info.Aspects(call.Callee.Ultimate())), "logical_equal") {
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
