package lower

import (
	"slices"
	"sparkcheck/frontend/entity"

	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/rules"
)

// pragma lowers a pragma among declarations or statements. Those that give an
// aspect are lowered with their entity, and GNAT's others change no verdict.
func (l *lowerer) pragma(p *syntax.Pragma) {
	if l.isIgnored(p) {
		return
	}
	switch p.Name.Key {
	case "assert", "check", "assert_and_cut":
		conditions := l.pragmaConditions(p)
		var all []*pb.Expr
		for _, c := range conditions {
			all = append(all, l.assertion(c))
		}
		assert := &pb.Assert{Condition: condition(rules.Assertion, ir.And(all...), conditions[0]), Cut: p.Name.Key == "assert_and_cut"}
		if assert.Cut {
			l.checkLoansAtCut()
		}
		l.emit(p, &pb.Stmt{Kind: &pb.Stmt_Assert{Assert: assert}})
	case "assume":
		for _, c := range l.pragmaConditions(p) {
			l.emit(p, &pb.Stmt{Kind: &pb.Stmt_Assume{Assume: &pb.Assume{Condition: l.assertion(c)}}})
		}
	case "loop_invariant", "loop_variant":
		l.loopPragma(p)
	case "debug":
		l.trust(p, "this pragma Debug is taken to be disabled, or to change nothing and not to fail")
	case "overflow_mode":
		l.overflow.apply(p)
	case "annotate":
		if name := annotationName(p.Args); name != "" && !harmlessAnnotation(name) && l.info.Entity(p) == nil {
			l.declineProof(p, "annotation "+name)
		}
	}
}

// pragmaConditions returns the conditions of an assertion pragma: one, or one for each assertion level.
func (l *lowerer) pragmaConditions(p *syntax.Pragma) []syntax.Expr {
	args := p.Args
	if p.Name.Key == "check" {
		args = args[1:]
	}
	if len(args[0].Choices) == 0 || identKey(args[0].Choices[0]) == "check" {
		return []syntax.Expr{args[0].Value}
	}
	var conditions []syntax.Expr
	for _, arg := range args {
		switch withMessage, ok := arg.Value.(*syntax.Aggregate); {
		case identKey(arg.Choices[0]) == "message":
		case ok:
			conditions = append(conditions, withMessage.Items[0].Value)
		default:
			conditions = append(conditions, arg.Value)
			l.erased[arg.Value] = identKey(arg.Choices[0]) == "static"
		}
	}
	return conditions
}

// isUnderPragma reports whether the file that declares a type, or a declarative part around it, holds a pragma that passes the test.
func (l *lowerer) isUnderPragma(t *entity.Type, test func(*syntax.Pragma) bool) bool {
	if t.Root().Entity == nil {
		return false
	}
	declared := t.Root().Entity
	heads := func(unit string) bool { return slices.ContainsFunc(contextPragmas(l.lookup(unit)), test) }
	if !isPredefined(declared) && (heads(declared.Unit) || heads(declared.Decl.Header().Tree.Unit)) {
		return true
	}
	for scope := declared.Scope; scope != nil; scope = scope.Scope {
		for _, d := range slices.Concat(l.declarativeParts(scope)...) {
			if p, ok := d.(*syntax.Pragma); ok && test(p) {
				return true
			}
		}
	}
	return false
}
