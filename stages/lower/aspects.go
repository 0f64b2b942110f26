package lower

import (
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
)

// annotationName returns the lower-case name in an Annotate for GNATprove, or "".
func annotationName(args []*syntax.Assoc) string {
	if len(args) < 2 || identKey(args[0].Value) != "gnatprove" {
		return ""
	}
	return identKey(args[1].Value)
}

func annotations(aspects []*entity.Aspect) []string {
	var names []string
	for _, a := range aspects {
		if name := annotationName(a.Args); a.Name == "annotate" && name != "" {
			names = append(names, name)
		}
	}
	return names
}

// harmlessAnnotation reports whether an annotation is dealt with elsewhere, or
// asks for no check and takes nothing away from what a proof may use.
func harmlessAnnotation(name string) bool {
	switch name {
	case "false_positive", "intentional", "skip_proof", "skip_flow_and_proof", "hide_info", "unhide_info", "automatic_instantiation",
		"no_wrap_around", "inline_for_proof", "logical_equal", "iterable_for_proof", "at_end_borrow", "ownership",
		"mutable_in_parameters", "handler", "predefined_equality", "higher_order_specialization",
		"no_bitwise_operations", aggregatesAnnotation, "always_return", "terminating", "external_axiomatization":
		return true
	}
	return false
}

// skips reports whether e, or a subprogram around it, has one of the annotations that skip analysis.
func (l *lowerer) skips(e *entity.Entity, annotation string) bool {
	for ; e != nil; e = e.Scope {
		if slices.Contains(annotations(l.info.Aspects(e)), annotation) {
			return true
		}
	}
	return false
}

// unmodelledAspect names an aspect that calls for proofs that are not made, or returns "".
func unmodelledAspect(a *entity.Aspect) string {
	if name := annotationName(a.Args); a.Name == "annotate" && name != "" && !harmlessAnnotation(name) {
		return "annotation " + name
	}
	return ""
}

// declineAspects declines the aspects of a type, object or package that are not modelled.
func (l *lowerer) declineAspects(e *entity.Entity) {
	for _, a := range l.info.Aspects(e) {
		if a.Name == "address" {
			l.addressClause(e, a)
		} else if construct := unmodelledAspect(a); construct != "" {
			l.declineProof(a.Node, construct)
		}
	}
}
