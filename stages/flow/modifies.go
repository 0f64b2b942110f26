package flow

import (
	"slices"

	pb "sparkcheck/proto"
	"sparkcheck/stages/effects"
	"sparkcheck/stages/rules"
)

// checkModifies applies SPARK RM 6.1.14(1, 2) to globals, which may be generated.
func (u *unit) checkModifies(sub *pb.Subprogram) {
	if sub.Modifies == nil || u.view.Skipped(sub.Id) != "" {
		return
	}
	outputs := slices.DeleteFunc(slices.Concat(u.ownGlobals(sub), u.view.Abstract(sub.Id)), func(g effects.Global) bool {
		return !g.Mode.Writes() || slices.Contains(u.view.Belongings(sub), g.ID)
	})
	overlap := func(a, b string) bool { return a == b || slices.Contains(u.view.Overlapping(a), b) }
	for _, o := range sub.Modifies.Outputs {
		isOutput := slices.ContainsFunc(outputs, func(g effects.Global) bool { return overlap(g.ID, o.Object) })
		if !isOutput && !slices.Contains(sub.Params, o.Object) {
			u.reject(rules.ContractForm, sub.Modifies.Place, `Modifies names "%s", which is not an output of "%s"`, u.nameOf(o.Object), sub.Name)
		}
	}
	for _, g := range outputs {
		named := slices.ContainsFunc(sub.Modifies.Outputs, func(o *pb.Modifies_Output) bool { return overlap(g.ID, o.Object) })
		if volatility := u.object(g.ID).Volatility; !named && (volatility.GetAsyncWriters() || volatility.GetEffectiveReads()) {
			u.reject(rules.ContractForm, sub.Modifies.Place, `"%s" is a volatile output, so Modifies must name it`, u.nameOf(g.ID))
			return
		}
	}
}
