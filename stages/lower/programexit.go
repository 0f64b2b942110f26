package lower

import (
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/rules"
)

// programExit lowers Program_Exit (SPARK RM 6.1.10).
func (l *lowerer) programExit(e *entity.Entity, s *pb.Subprogram, a *entity.Aspect) {
	if a.Value == nil {
		s.ProgramExit = append(s.ProgramExit, condition(rules.ProgramExitPost, ir.Bool(true), a.Node))
		return
	}
	holds := l.contractExpr(e, a.Value)
	if ir.IsFalse(holds) {
		return
	}
	for _, object := range l.observedAtExit(e) {
		if l.isDeep(object.Type) {
			// Nothing makes sure that it is not moved or borrowed at that point.
			l.decline(a.Value, "Program_Exit about a variable that holds pointers")
		}
		if invariants := l.invariants(l.named(object, a.Value), anyInvariant); !ir.IsTrue(invariants) {
			s.ProgramExit = append(s.ProgramExit, condition(rules.InvariantCheck, invariants, e.Ident))
		}
	}
	s.ProgramExit = append(s.ProgramExit, condition(rules.ProgramExitPost, holds, a.Value))
}

// observedAtExit returns the variables that the Program_Exit of e names outside the prefixes of 'Old.
func (l *lowerer) observedAtExit(e *entity.Entity) (objects []*entity.Entity) {
	for _, a := range l.aspectsNamed(e, "program_exit") {
		syntax.Inspect(a.Value, func(n syntax.Node) bool {
			if name, ok := n.(syntax.Expr); ok && l.info.Form(n) == entity.Named {
				if object := l.itemEntity(name); object != nil && object.Kind == entity.Variable && !slices.Contains(objects, object) {
					objects = append(objects, object)
				}
			}
			return !isOld(n)
		})
	}
	return objects
}

// isSealed reports whether a call may be compiled away where the code around it is not (SPARK RM 6.9).
func (l *lowerer) isSealed(callee *entity.Entity) bool {
	subject := callee
	if l.updated != nil && l.updated.Ghost {
		subject = l.updated
	}
	if l.initializing != nil && l.initializing.Ghost {
		subject = l.initializing
	}
	return subject.Ghost && (l.owner == nil || !l.spark.EnabledWith(subject, l.owner))
}
