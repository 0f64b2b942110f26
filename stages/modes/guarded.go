package modes

import (
	"cmp"
	"slices"

	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
)

// guardedImport is an import that may affect the exports of its clause only under a guard (SUB-40).
type guardedImport struct {
	*pb.Item
	guard   *pb.Expr // of all the places where the clause lists it
	exports []*pb.Item
}

func guardedImports(sub *pb.Subprogram) []guardedImport {
	if sub.Dispatches != "" || sub.Indirect || sub.Synthetic {
		return nil
	}
	var list []guardedImport
	for _, clause := range slices.Concat(sub.Depends.GetClauses(), sub.RefinedDepends.GetClauses()) {
		for _, item := range clause.Inputs {
			if item.Condition == nil || len(clause.Outputs) == 0 {
				continue
			}
			// The elements of an array are merged (R28), so any item that holds these excuses them.
			fields, _ := Fields(item)
			var guards []*pb.Expr
			for _, other := range within(ir.Root(item.Path), clause.Inputs) {
				if around, _ := Fields(other); len(around) <= len(fields) && Overlap(around, fields) {
					guards = append(guards, cmp.Or(other.Condition, ir.Bool(true)))
				}
			}
			if !slices.ContainsFunc(guards, ir.IsTrue) {
				list = append(list, guardedImport{item, ir.Or(guards...), clause.Outputs})
			}
		}
	}
	return list
}
