package legality

import (
	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	"sparkcheck/stages/rules"
)

// instance checks the copy of a generic. The generic itself is neither in nor
// outside SPARK (SPARK RM 12.1).
func (w *walker) instance(e *entity.Entity) {
	if e.Instance.Copy == nil || e.Instance.Node.Formal {
		return
	}
	w.earlyInstance(e)
	for _, formal := range e.Instance.Formals {
		if formal.Kind == entity.Variable || formal.Kind == entity.Constant {
			w.include(w.declaration(formal, w))
		} else if formal.IsSubprogram() && w.info.Completion(formal) != nil {
			w.include(w.declaration(formal, w))
			w.include(w.body(formal, w))
		}
	}
	if d, ok := e.Instance.Copy.Item.(*syntax.PackageDecl); ok {
		w.packageParts(e, d)
	}
	if w.info.Completion(e) != nil {
		w.completion(e)
	}
	if e.IsSubprogram() && !isPredefined(e.Instance.Generic) {
		w.trust(e, e.SparkMode)
	}
}

// actuals checks what an instantiation passes for the generic's formals.
func (w *walker) actuals(e *entity.Entity) {
	node := e.Instance.Node
	for _, formal := range e.Instance.Formals {
		if formal.Kind == entity.TypeName && formal.Type.Class() != entity.Incomplete {
			w.useType(node, formal.Type.Parent)
		}
		w.ghostActual(e, formal)
	}
	switch {
	case isUncheckedConversion(e):
		w.uncheckedConversion(node, e.Params[0].Type, e.Type)
	case isPredefinedInstance(e, "unchecked_deallocation") && e.Params[0].Type.Root().AccessAll:
		w.violate(node, rules.AccessRestriction, "Unchecked_Deallocation cannot be instantiated with a general access type in SPARK")
	}
}

// uncheckedConversion enforces SPARK RM 13.9.
func (w *walker) uncheckedConversion(at syntax.Node, source, target *entity.Type) {
	fromAddress := source.IsInteger() || isAddress(source)
	switch {
	case w.hasPart(source, (*entity.Type).IsAccess):
		w.violate(at, rules.AccessRestriction, "the source of an unchecked conversion cannot hold access values in SPARK")
	case w.hasPart(target, (*entity.Type).IsAccess) && (!fromAddress || target.Class() != entity.Access):
		w.violate(at, rules.AccessRestriction,
			"an unchecked conversion can make an access value only from an address or an integer in SPARK")
	}
}

func isUncheckedConversion(e *entity.Entity) bool {
	return isPredefinedInstance(e, "unchecked_conversion")
}

func isPredefinedInstance(e *entity.Entity, generic string) bool {
	instance := e.Ultimate().Instance
	return instance != nil && instance.Generic.Ultimate().Key == generic && isPredefined(instance.Generic.Ultimate())
}

// inInstance reports whether a node is part of the copy of a generic.
func inInstance(n syntax.Node) bool { return n.Header().Tree.Instance != nil }
