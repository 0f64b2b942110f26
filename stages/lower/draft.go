package lower

import (
	"slices"
	"strings"

	"sparkcheck/frontend/resolve"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
)

// The contracts and restrictions of SPARK's early drafts are not checked, so
// they must not pass in silence as pragmas that are unknown to a compiler do.

var draftRestrictions = strings.Fields(`array_elements_assumed_to_overlap dependencies_are_entire end_designators_required
	global_aspects_on_procedure_declarations global_aspects_required initialize_package_local_state_only
	moded_variables_are_entire no_conditional_dependencies no_conditional_modes no_default_modes_on_procedures
	no_default_subprogram_parameters no_in_out_volatile_variables no_param_aspects no_scope_holes package_aspects_required
	procedure_declarations_require_dependency_aspects procedures_require_dependency_aspects strict_modes`)

// draftConstruct names the draft feature that a node is, or returns "".
func draftConstruct(n syntax.Node) string {
	switch n := n.(type) {
	case *syntax.Aspect:
		if slices.Contains([]string{"param", "refined_pre", "initialized"}, n.Name.Key) {
			return "draft aspect " + n.Name.Name
		}
	case *syntax.Pragma:
		if n.Name.Key == "draft" {
			return "pragma Draft"
		}
		for _, arg := range n.Args {
			if n.Name.Key == "restrictions" && slices.Contains(draftRestrictions, identKey(arg.Value)) {
				return "draft restriction " + syntax.Text(arg.Value)
			}
		}
	}
	return ""
}

// declineDraft stops the analysis of a unit's root if the unit, or its configuration, uses a draft feature.
func (l *lowerer) declineDraft(unit *resolve.Unit, config []*syntax.Pragma) {
	code := l.subprograms[l.result.Root].GetBody()
	if p := l.packages[l.result.Root]; p != nil {
		code = p.Spec
	}
	if code.GetStatus() != pb.Code_CHECKED {
		return
	}
	defer l.restore(l.context)
	l.out = &code.Stmts
	found := func(n, place syntax.Node) bool {
		construct := draftConstruct(n)
		if construct != "" {
			l.step(place, func() { l.decline(place, construct) })
		}
		return construct != ""
	}
	for _, item := range items(unit) {
		if slices.ContainsFunc(config, func(p *syntax.Pragma) bool { return found(p, item) }) ||
			contains(item, func(n syntax.Node) bool { return found(n, n) }) {
			return
		}
	}
}
