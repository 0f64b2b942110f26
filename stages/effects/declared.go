package effects

import (
	"slices"

	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
)

// declaredUses returns the globals that a subprogram's declaration states or
// implies (SPARK RM 6.1.4), or nil if they are to be generated.
func declaredUses(u *ir.Unit, sub *pb.Subprogram) uses {
	if s := contractUses(sub, sub.Global, sub.Depends); s != nil {
		return s
	}
	if sub.Pure && !slices.ContainsFunc(pathOf(u, sub.Scope), func(s *pb.Scope) bool { return u.Subprogram(s.Owner) != nil }) {
		return uses{}
	}
	return nil
}

// refinedUses returns the globals that a subprogram's body states, or nil.
func refinedUses(sub *pb.Subprogram) uses {
	return contractUses(sub, sub.RefinedGlobal, sub.RefinedDepends)
}

func contractUses(sub *pb.Subprogram, global *pb.GlobalContract, depends *pb.DependsContract) uses {
	if global == nil {
		s := dependsUses(depends)
		delete(s, sub.Result)
		for _, param := range sub.Params {
			delete(s, param)
		}
		return s
	}
	s := make(uses, len(global.Inputs)+len(global.InOuts)+len(global.Outputs)+len(global.ProofIns))
	s.addItems(global.Inputs, read)
	s.addItems(global.InOuts, read|written)
	s.addItems(global.Outputs, overwritten)
	s.addItems(global.ProofIns, proofRead)
	if sub.ConcurrentType != "" {
		delete(s, sub.Params[0])
	}
	return s
}

func dependsUses(depends *pb.DependsContract) uses {
	if depends == nil {
		return nil
	}
	s := uses{}
	for _, clause := range depends.Clauses {
		s.addItems(clause.Inputs, read)
		s.addItems(clause.Outputs, overwritten|flag(clause.Self, read))
	}
	return s
}

func (s uses) addItems(items []*pb.Item, u use) {
	for _, item := range items {
		switch root := ir.Root(item.Path); {
		case root == "":
		case u.has(written) && (item.Condition != nil || item.Path.Op != pb.Expr_VAR):
			s[root] |= read | written // SUB-14 in docs/draft.md
		default:
			s[root] |= u
		}
	}
}

// Selectors returns the guards and indexes in a subprogram's Param and Globals,
// which read their variables on entry (R21 in docs/draft.md).
func Selectors(sub *pb.Subprogram) []*pb.Expr {
	var list []*pb.Expr
	for _, c := range []*pb.GlobalContract{sub.Param, sub.Global, sub.RefinedGlobal} {
		for _, item := range slices.Concat(c.GetInputs(), c.GetInOuts(), c.GetOutputs(), c.GetProofIns()) {
			if item.Condition != nil {
				list = append(list, item.Condition)
			}
			for step := item.Path; len(step.Args) > 0; step = step.Args[0] {
				list = append(list, step.Args[1:]...)
			}
		}
	}
	return list
}

// isPartlyWritten reports whether Param or Depends may leave some of an out parameter uninitialized (R27 in docs/draft.md).
func isPartlyWritten(sub *pb.Subprogram, formal *pb.Object) bool {
	outputs := slices.Clip(sub.GetParam().GetOutputs())
	for _, clause := range slices.Concat(sub.GetDepends().GetClauses(), sub.GetRefinedDepends().GetClauses()) {
		outputs = append(outputs, clause.Outputs...)
	}
	return formal.GetKind() == pb.Object_OUT && slices.ContainsFunc(outputs, func(item *pb.Item) bool {
		return ir.Root(item.Path) == formal.Id && (item.Condition != nil || item.Path.Op != pb.Expr_VAR)
	})
}

// generatesRefined reports whether callers that see a body use its generated
// globals in place of the declared ones. That is so when the declaration names
// a state of several visible constituents and the body does not say which.
func generatesRefined(u *ir.Unit, c *catalog, sub *pb.Subprogram) bool {
	if !hasCode(sub.Body) || refinedUses(sub) != nil {
		return false
	}
	inside := pathOf(u, ir.Inside(sub.Id))
	for id := range declaredUses(u, sub) {
		if len(c.expand(id, inside)) > 1 && !isImplicit(c.object(id)) {
			return true
		}
	}
	return false
}

func hasCode(code *pb.Code) bool {
	return code.GetStatus() == pb.Code_CHECKED || code.GetStatus() == pb.Code_UNCHECKED
}

// callersUses returns the declared globals that bind a caller at a scope, or nil
// if it is to use generated ones.
func callersUses(u *ir.Unit, c *catalog, sub *pb.Subprogram, from path) uses {
	if sub.Own && from.seesBody(pathOf(u, ir.Inside(sub.Id))) {
		if s := refinedUses(sub); s != nil || generatesRefined(u, c, sub) {
			return s
		}
	}
	return declaredUses(u, sub)
}

// declaredTermination applies SPARK RM 6.1.10: functions always terminate.
func declaredTermination(sub *pb.Subprogram) pb.Termination {
	switch condition := sub.AlwaysTerminates; {
	case ir.IsTrue(condition):
		return pb.Termination_TERMINATES
	case ir.IsFalse(condition):
		return pb.Termination_MAY_NOT_TERMINATE
	case condition != nil:
		return pb.Termination_TERMINATES_CONDITIONALLY
	case sub.Result != "" && !sub.SideEffects:
		return pb.Termination_TERMINATES
	case sub.Indirect, sub.NoReturn && len(sub.ExceptionalCases) == 0:
		return pb.Termination_MAY_NOT_TERMINATE
	}
	return pb.Termination_TERMINATION_UNSPECIFIED
}
