package lower

import (
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/rules"
)

// exitCase is one case of Exit_Cases (SPARK RM 6.1.11).
type exitCase struct {
	guard     *pb.Expr // on entry
	raises    bool
	exits     bool   // it ends the program
	exception string // if it says which
	node      syntax.Node
}

// exitCases turns Exit_Cases into postconditions, and into conditions on the exceptional cases.
func (l *lowerer) exitCases(e *entity.Entity, s *pb.Subprogram, n syntax.Expr) {
	items := associations(n)
	var cases []exitCase
	for i, guard := range l.guards(e, items, n, false) {
		c := exitCase{guard: ir.Op(pb.Expr_OLD, ir.BoolType, guard), node: items[i]}
		switch kind := syntax.Unparen(items[i].Value); identKey(kind) {
		case "normal_return":
		case "program_exit":
			c.exits = true
		case "exception_raised":
			c.raises = true
		case "":
			c.raises, c.exception = true, l.exceptions(listed(kind))[0]
		default:
			l.decline(kind, "exit case "+syntax.Text(kind))
		}
		if c.raises || c.exits {
			s.Ensures = append(s.Ensures, condition(rules.ExitCase, ir.Not(c.guard), c.node))
		}
		cases = append(cases, c)
	}
	s.ExceptionalCases = restrictExceptions(splitExceptions(s.ExceptionalCases, cases, n), cases)
	if l.info.Aspect(e, "program_exit") == nil && slices.ContainsFunc(cases, func(c exitCase) bool { return c.exits }) {
		s.ProgramExit = []*pb.Condition{condition(rules.ProgramExitPost, ir.Bool(true), n)}
	}
	for _, c := range cases {
		if len(s.ProgramExit) > 0 && !c.exits {
			s.ProgramExit = append(s.ProgramExit, condition(rules.ExitCase, ir.Not(c.guard), c.node))
		}
	}
}

// splitExceptions gives each exception that is named anywhere an exceptional case of its own.
func splitExceptions(given []*pb.ExceptionalCase, cases []exitCase, n syntax.Node) []*pb.ExceptionalCase {
	var split []*pb.ExceptionalCase
	add := func(id string, consequence *pb.Condition) {
		if id != "" && !slices.ContainsFunc(split, func(c *pb.ExceptionalCase) bool { return c.Exceptions[0] == id }) {
			split = append(split, &pb.ExceptionalCase{Exceptions: []string{id}, Consequence: consequence})
		}
	}
	var others *pb.Condition
	for _, c := range given {
		for _, id := range c.Exceptions {
			add(id, c.Consequence)
		}
		if c.Exceptions == nil {
			others = c.Consequence
		}
	}
	unnamed := others != nil
	if given == nil {
		others = condition(rules.ExceptionalCase, ir.Bool(true), n)
		unnamed = slices.ContainsFunc(cases, func(c exitCase) bool { return c.raises && c.exception == "" })
	}
	for _, c := range cases {
		if others != nil {
			add(c.exception, others)
		}
	}
	if unnamed {
		split = append(split, &pb.ExceptionalCase{Consequence: others})
	}
	return split
}

// restrictExceptions adds to each consequence that no case which forbids its exception was taken.
func restrictExceptions(exceptional []*pb.ExceptionalCase, cases []exitCase) []*pb.ExceptionalCase {
	for _, x := range exceptional {
		var conditions []*pb.Expr
		for _, c := range cases {
			if !c.raises || c.exception != "" && !slices.Contains(x.Exceptions, c.exception) {
				conditions = append(conditions, check(rules.ExitCase, ir.Not(c.guard), c.node, func(it *pb.Expr) *pb.Expr { return it }))
			}
		}
		if old := x.Consequence; !ir.IsFalse(old.Expr) {
			x.Consequence = &pb.Condition{Rule: old.Rule, Place: old.Place, Expr: ir.And(append(conditions, old.Expr)...)}
		}
	}
	return exceptional
}
