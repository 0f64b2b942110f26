package legality

import (
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	"sparkcheck/stages/rules"
)

// draftRestrictions are those of PKG-43 to PKG-45 and SUB-45 to SUB-52. Flow analysis applies the ones that this file does not.
var draftRestrictions = setOf(`array_elements_assumed_to_overlap dependencies_are_entire end_designators_required
	global_aspects_on_procedure_declarations global_aspects_required initialize_package_local_state_only
	moded_variables_are_entire no_conditional_dependencies no_conditional_modes no_default_modes_on_procedures
	no_default_subprogram_parameters no_in_out_volatile_variables no_param_aspects no_scope_holes package_aspects_required
	procedure_declarations_require_dependency_aspects procedures_require_dependency_aspects strict_modes`)

// forbid reports a construct if a restriction is set.
func (o optionalCheck) forbid(restriction string, at syntax.Node, what string) {
	if o.has(syntax.Fold(restriction)) {
		o.reject(at, rules.DraftRestriction, "restriction %s forbids %s", restriction, what)
	}
}

// IsDeclaredApart reports whether a subprogram's declaration is not also its body.
func IsDeclaredApart(e *entity.Entity) bool {
	d, ok := e.Decl.(*syntax.SubprogramDecl)
	return ok && !d.Null && d.Expression == nil
}

func (o optionalCheck) restrictDeclaration(e *entity.Entity) {
	if d, ok := e.Decl.(*syntax.PackageDecl); ok {
		o.restrictPackage(e, d)
		return
	}
	for _, a := range e.Aspects {
		o.restrictContract(e, a)
	}
	for _, p := range e.Params {
		if p.Init != nil {
			o.forbid("No_Default_Subprogram_Parameters", placeOf(p), "a default for a parameter")
		}
	}
	if e.Kind == entity.Procedure && e.Aspect("depends") == nil {
		o.forbid("Procedures_Require_Dependency_Aspects", placeOf(e), "a procedure without Depends")
		if IsDeclaredApart(e) {
			o.forbid("Procedure_Declarations_Require_Dependency_Aspects", placeOf(e), "a procedure declaration without Depends")
		}
	}
}

func (o optionalCheck) restrictContract(e *entity.Entity, a *entity.Aspect) {
	switch a.Name {
	case "global", "refined_global", "param":
		items := o.modedItems(a)
		for _, item := range items {
			o.restrictItem(item.Item, "Moded_Variables_Are_Entire", "No_Conditional_Modes")
		}
		if lists := associationsOf(a.Value); e.Kind == entity.Procedure && len(items) > 0 && (lists == nil || len(lists[0].Choices) == 0) {
			o.forbid("No_Default_Modes_On_Procedures", a.Value, "a list without Input, Output or In_Out on a procedure")
		}
		if a.Name == "param" {
			o.forbid("No_Param_Aspects", a.Node, "the aspect Param")
		}
	case "depends", "refined_depends":
		for _, item := range o.dependencyItems(a) {
			o.restrictItem(item, "Dependencies_Are_Entire", "No_Conditional_Dependencies")
		}
	}
}

func (o optionalCheck) restrictItem(item Item, entire, unconditional string) {
	if item.IsPart() {
		o.forbid(entire, item.Node, "a part of an object here")
	}
	if item.choice != nil {
		o.forbid(unconditional, item.choice, "a guard here")
	}
}

func (o optionalCheck) restrictPackage(e *entity.Entity, d *syntax.PackageDecl) {
	if !d.NamedEnd {
		o.forbid("End_Designators_Required", d.Name, `an "end" without the package's name`)
	}
	if e.PrivateMode != entity.Off {
		o.restrictHiddenState(e, slices.DeleteFunc(slices.Clone(e.Decls), func(d *entity.Entity) bool { return d.Part != entity.Private }))
	}
	for _, state := range e.States {
		if stateDirection(state) == "in_out" {
			o.forbid("No_In_Out_Volatile_Variables", placeOf(state), "a volatile state of direction In_Out")
		}
	}
	if !o.has("initialize_package_local_state_only") {
		return
	}
	o.localInitialCondition(e, rules.DraftRestriction)
	if a := e.Aspect("initialized"); a != nil {
		for _, clause := range initializationClauses(a) {
			for _, output := range o.items(append(slices.Clip(clause.Choices), clause.Value)[0]) {
				if output.Root != nil && isForeign(e, output.Root) {
					o.forbid("Initialize_Package_Local_State_Only", output.Node, "initializing the state of another package")
				}
			}
		}
	}
}

func (o optionalCheck) restrictHiddenState(pkg *entity.Entity, hidden []*entity.Entity) {
	if pkg.Aspect("abstract_state") == nil {
		for _, e := range o.stateIn(hidden) {
			o.forbid("Package_Aspects_Required", placeOf(e), "hidden state in a package without Abstract_State")
		}
	}
}

func (o optionalCheck) restrictBody(e *entity.Entity, c *entity.Completion) {
	for _, a := range c.Aspects {
		o.restrictContract(e, a)
	}
	switch body := c.Node.(type) {
	case *syntax.PackageBody:
		if !body.NamedEnd {
			o.forbid("End_Designators_Required", body.Name, `an "end" without the package's name`)
		}
		o.restrictHiddenState(e, c.Decls)
		for _, state := range e.States {
			o.restrictConstituents(state)
		}
	case *syntax.SubprogramBody:
		if !body.NamedEnd {
			o.forbid("End_Designators_Required", body.Spec.Name, `an "end" without the subprogram's name`)
		}
		if o.has("no_scope_holes") {
			o.noScopeHoles(e, slices.Concat(c.Decls, o.declaredInStatements(body.Body)), rules.DraftRestriction)
		}
	}
}

// restrictConstituents covers those of an External state; a volatile In_Out state is refused itself.
func (o optionalCheck) restrictConstituents(state *entity.Entity) {
	for _, e := range o.constituents(state) {
		if designated, _ := streamDirections(o.info, e); designated == "in_out" {
			o.forbid("No_In_Out_Volatile_Variables", placeOf(e), "a constituent of direction In_Out")
		}
	}
}

// declaredInStatements returns the loop parameters, and what the blocks declare, in the statements of one body.
func (c *checker) declaredInStatements(statements *syntax.Sequence) []*entity.Entity {
	var all []*entity.Entity
	syntax.Inspect(statements, func(n syntax.Node) bool {
		switch n := n.(type) {
		case *syntax.Iterator:
			all = append(all, c.info.Entity(n))
		case syntax.Decl:
			for _, name := range syntax.DefiningNames(n) {
				all = append(all, c.info.Entity(name))
			}
			return false
		case syntax.Expr:
			return false
		}
		return true
	})
	return slices.DeleteFunc(all, func(e *entity.Entity) bool { return e == nil })
}
