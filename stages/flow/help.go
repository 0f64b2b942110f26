package flow

import (
	"fmt"
	"slices"
	"strings"

	pb "sparkcheck/proto"
	"sparkcheck/stages/effects"
)

// dependsRoles says how a Depends aspect gives a global each mode.
var dependsRoles = map[effects.Mode]string{
	effects.Input: "an input", effects.Output: "an output", effects.InOut: "an input and an output", effects.ProofIn: "an input of null",
}

// suggestItem adds to a finding the item that the contract needs for a variable.
func (a *analysis) suggestItem(f *pb.Finding, v *variable) {
	view, aspect, from := a.unit.view, a.contract.aspect, a.subject.scope
	generated, _ := view.Generated(a.subject.id)
	i := slices.IndexFunc(generated, func(g effects.Global) bool { return g.ID == v.Id })
	if i < 0 {
		return
	}
	if !strings.HasPrefix(aspect, "Refined_") {
		from = a.subject.sub.GetScope()
	}
	id, mode := view.Project(v.Id, from), generated[i].Mode
	if id != v.Id && mode == effects.Output { // the rest of the state may keep its value
		mode = effects.InOut
	}
	name := view.Object(id).Name
	if !view.Object(id).Own {
		name = view.Display(id)
	}
	switch aspect {
	case "Global", "Refined_Global":
		note(f, fmt.Sprintf("help: the %s aspect needs %s => %s", aspect, mode, name))
	case "Depends", "Refined_Depends":
		note(f, fmt.Sprintf("help: the %s aspect needs %s as %s", aspect, name, dependsRoles[mode]))
	default:
		return
	}
	if !a.contract.loose {
		f.Related = append(f.Related, &pb.Related{Place: a.contract.place, Message: "the aspect"})
	}
}
