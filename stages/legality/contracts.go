package legality

import (
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	"sparkcheck/stages/rules"
)

// contractForm enforces the rules of SPARK RM 6.1 on the functional contracts of a subprogram.
func (w *walker) contractForm(e *entity.Entity, a *entity.Aspect) {
	if !e.IsSubprogram() {
		return
	}
	if abnormalEndings[a.Name] && isVisiblyDispatching(e) && w.mayEndAbnormally(e) {
		w.violate(a.Node, rules.TaggedRestriction, "dispatching operation %q cannot have aspect %s, which has no class-wide form", e.Name, aspectName(a))
	}
	switch a.Name {
	case "pre":
		if !a.Class && isVisiblyDispatching(e) {
			w.violate(a.Node, rules.TaggedRestriction, "dispatching operation %q needs Pre'Class, not Pre, in SPARK", e.Name)
		}
	case "contract_cases":
		w.othersLast(a)
	case "subprogram_variant":
		w.variant(associationsOf(a.Value), func(p *entity.Entity) bool { return slices.Contains(e.Params, p) },
			"a parameter of the subprogram")
	case "exceptional_cases":
		w.needsSideEffects(e, a)
		w.exceptionalCases(e, a)
	case "exit_cases":
		w.needsSideEffects(e, a)
		w.othersLast(a)
		w.exitCases(e, a)
	case "always_terminates":
		w.needsSideEffects(e, a)
	case "program_exit":
		w.needsSideEffects(e, a)
		w.programExit(e, a)
	case "modifies":
		w.modifies(e, a)
	case "extensions_visible":
		w.extensionsVisible(e, a)
	}
}

var abnormalEndings = setOf("exceptional_cases exit_cases program_exit")

// mayEndAbnormally reports whether the contract of e lets it raise an exception or end the program.
func (c *checker) mayEndAbnormally(e *entity.Entity) bool {
	return slices.ContainsFunc(e.Aspects, func(a *entity.Aspect) bool {
		switch a.Name {
		case "exceptional_cases":
			return slices.ContainsFunc(listOf(a.Value), func(x syntax.Expr) bool { return !c.isStaticallyFalse(x) })
		case "exit_cases":
			return slices.ContainsFunc(listOf(a.Value), func(x syntax.Expr) bool { return keyOf(syntax.Unparen(x)) != "normal_return" })
		}
		return a.Name == "program_exit" && !c.isStaticallyFalse(a.Value)
	})
}

// programExit enforces SPARK RM 6.1.10(1): only a stand-alone output has a value when the program ends.
func (w *walker) programExit(e *entity.Entity, a *entity.Aspect) {
	syntax.Inspect(a.Value, func(n syntax.Node) bool {
		if attribute, ok := n.(*syntax.Attribute); ok {
			if attribute.Name.Key == "result" {
				w.reject(n, rules.ContractForm, "a function has no result when it ends the program")
			}
			return !unchangingAttributes[attribute.Name.Key]
		}
		p := w.info.Entity(n)
		if w.info.Form(n) == entity.Named && slices.Contains(e.Params, p) && (p.Mode != syntax.In || w.isWritableHandle(p)) {
			w.reject(n, rules.ContractForm, "%q is an output, so Program_Exit can name it only under attribute Old", p.Name)
		}
		return true
	})
}

func (w *walker) needsSideEffects(e *entity.Entity, a *entity.Aspect) {
	if !w.mayHaveOutputs(e) {
		w.reject(a.Node, rules.Misplaced, "function %q needs Side_Effects to have aspect %s", e.Name, aspectName(a))
	}
}

func (w *walker) othersLast(a *entity.Aspect) {
	cases := associationsOf(a.Value)
	for i, c := range cases {
		switch {
		case len(c.Choices) != 1:
			w.reject(c, rules.ContractForm, "each case of %s has one guard", aspectName(a))
		case is[*syntax.Others](c.Choices[0]) && i != len(cases)-1:
			w.reject(c, rules.ContractForm, "the others case of %s must be the last", aspectName(a))
		}
	}
}

// exceptionalCases enforces SPARK RM 6.1.9(1): a parameter passed by copy has no new value after an exception.
func (w *walker) exceptionalCases(e *entity.Entity, a *entity.Aspect) {
	if w.info.Has(e, "no_raise") {
		w.reject(a.Node, rules.ContractForm, "%q has No_Raise, so it cannot have Exceptional_Cases", e.Name)
	}
	syntax.Inspect(a.Value, func(n syntax.Node) bool {
		if attribute, ok := n.(*syntax.Attribute); ok {
			return !unchangingAttributes[attribute.Name.Key]
		}
		p := w.info.Entity(n)
		if w.info.Form(n) == entity.Named && slices.Contains(e.Params, p) &&
			p.Mode != syntax.In && !p.Aliased && !w.isByReference(p.Type) {
			w.reject(n, rules.ContractForm,
				"%q may be passed by copy, so an exceptional case can name it only under attribute Old", p.Name)
		}
		return true
	})
}

var unchangingAttributes = setOf("old constrained first last length range")

// isByReference is defined in RM 6.2.
func (c *checker) isByReference(t *entity.Type) bool {
	if t.Class() == entity.Array {
		return TypeVolatility(c.info, t).Effective() || c.isByReference(t.Component())
	}
	return t.Class() == entity.Opaque || t.IsTagged() || t.IsLimited() || isConcurrent(t) ||
		!t.IsScalar() && TypeVolatility(c.info, t).Effective() ||
		slices.ContainsFunc(t.Components(), func(e *entity.Entity) bool { return c.isByReference(e.Type) })
}

// exitCases enforces SPARK RM 6.1.11.
func (w *walker) exitCases(e *entity.Entity, a *entity.Aspect) {
	abnormal := slices.ContainsFunc(values(associationsOf(a.Value)), func(x syntax.Expr) bool { return keyOf(syntax.Unparen(x)) != "normal_return" })
	if !abnormal && !hasAnyAspect(e, "exceptional_cases", "program_exit") && !w.info.Has(e, "no_return") {
		w.violate(a.Node, rules.ContractForm, "%q can only return normally, so it has no use for Exit_Cases", e.Name)
	}
	for _, c := range associationsOf(a.Value) {
		kind, raised := keyOf(syntax.Unparen(c.Value)), (*entity.Entity)(nil)
		if named := associationsOf(c.Value); len(named) == 1 {
			kind, raised = choiceKey(named[0]), w.info.Entity(named[0].Value)
		}
		switch {
		case kind == "normal_return" || kind == "program_exit" || w.isLevel(choiceKey(c)):
		case kind != "exception_raised":
			w.reject(c.Value, rules.ContractForm, "an exit kind is Normal_Return, Exception_Raised or Program_Exit")
		case w.info.Has(e, "no_raise"):
			w.reject(c.Value, rules.ContractForm, "%q has No_Raise, so it cannot exit by an exception", e.Name)
		case raised != nil && !w.mayRaise(e, raised):
			w.violate(c.Value, rules.ContractForm, "the Exceptional_Cases of %q do not allow %q", e.Name, raised.Name)
		}
	}
}

// mayRaise reports whether e's Exceptional_Cases, if it has any, allow an exception.
func (c *checker) mayRaise(e, exception *entity.Entity) bool {
	a := e.Aspect("exceptional_cases")
	if a == nil {
		return true
	}
	for _, item := range associationsOf(a.Value) {
		if c.coversException(item.Choices, exception) {
			return !c.isStaticallyFalse(item.Value)
		}
	}
	return false
}

// coversException reports whether one of the choices is others, or names the exception.
func (c *checker) coversException(choices []syntax.Expr, exception *entity.Entity) bool {
	return slices.ContainsFunc(choices, func(choice syntax.Expr) bool {
		named := c.info.Entity(choice)
		return is[*syntax.Others](choice) || named != nil && exception != nil && named.Ultimate() == exception.Ultimate()
	})
}

func (c *checker) isStaticallyFalse(x syntax.Expr) bool {
	return x != nil && c.info.Value(x) != nil && !c.info.Value(x).IsTrue()
}

// modifies enforces SPARK RM 6.1.14, as far as the text tells what the outputs are.
func (w *walker) modifies(e *entity.Entity, a *entity.Aspect) {
	for _, item := range modifiedObjects(a.Value) {
		root := rootObject(w.info, item)
		switch {
		case root == nil:
		case !w.mayHaveOutputs(e) || w.isConstantView(item) && !w.isWritableHandle(root) || !w.mayBeGlobalOutput(e, root):
			w.reject(item, rules.ContractForm, "%s is not part of an output of %q", syntax.Text(item), e.Name)
		case w.overlaysAnother(root):
			w.reject(item, rules.ContractForm, "%q is an overlay; Modifies must name the object that it overlays", root.Name)
		case VolatilityOf(w.info, root).ForReading() && w.entireEntity(item) == nil:
			w.reject(item, rules.ContractForm, "%q is volatile, so Modifies must name it whole", root.Name)
		}
	}
	outputs := slices.DeleteFunc(slices.Clone(e.Params), func(p *entity.Entity) bool { return p.Mode == syntax.In })
	if global := e.Aspect("global"); global != nil {
		for _, item := range w.globalItems(global) {
			if item.entity != nil && item.mode.writes() {
				outputs = append(outputs, item.entity)
			}
		}
	}
	for _, output := range outputs {
		names := func(item syntax.Expr) bool {
			return w.info.Entity(item) == output || rootObject(w.info, item) == output
		}
		if VolatilityOf(w.info, output).ForReading() && !w.isCurrentUnit(output) && !slices.ContainsFunc(modifiedObjects(a.Value), names) {
			w.violate(a.Node, rules.ContractForm, "%q is a volatile output, so Modifies must name it", output.Name)
		}
	}
}

func modifiedObjects(x syntax.Expr) []syntax.Expr {
	if !is[*syntax.Aggregate](syntax.Unparen(x)) {
		return listOf(x)
	}
	var all []syntax.Expr
	for _, item := range listOf(x) {
		all = append(all, modifiedObjects(item)...)
	}
	return all
}

// mayBeGlobalOutput reports whether nothing in the text keeps an object from being an output of e.
func (c *checker) mayBeGlobalOutput(e, object *entity.Entity) bool {
	global := e.Aspect("global")
	switch {
	case c.inProtectedObject(object):
		return false
	case global == nil || slices.Contains(e.Params, object):
		return true
	}
	item := c.covering(c.globalItems(global), object)
	return item != nil && item.mode.writes()
}

func (c *checker) overlaysAnother(e *entity.Entity) bool {
	a := e.Aspect("address")
	if a == nil {
		return false
	}
	attribute, ok := syntax.Unparen(a.Value).(*syntax.Attribute)
	return ok && attribute.Name.Key == "address" && rootObject(c.info, attribute.Prefix) != nil
}

// invalidScalars enforces SPARK RM 13.9.1(4): to pass an invalid scalar is a bounded error.
func (w *walker) invalidScalars(e *entity.Entity, a *entity.Aspect) {
	if !e.IsSubprogram() {
		return
	}
	for _, item := range w.profileItems(e, a) {
		if item.Type.IsScalar() && w.hiddenView(item.Type) == nil && (item != e || !e.Imported) {
			w.violate(a.Node, rules.TypeRestriction, "%q is scalar, and only the result of an imported function can then be potentially invalid", item.Name)
		}
	}
}
