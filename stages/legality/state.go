package legality

import (
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	"sparkcheck/stages/rules"
)

func (w *walker) packageDeclaration(e *entity.Entity) {
	if e.Instance != nil && !e.Instance.Node.Formal {
		w.actuals(e)
	}
	for _, state := range e.States {
		w.stateOptions(state)
	}
}

var (
	simpleOptions      = setOf("external ghost synchronous relaxed_initialization volatile input output in_out")
	externalProperties = setOf("async_readers async_writers effective_reads effective_writes")
)

// abstractState enforces the grammar of SPARK RM 7.1.4.
func (w *walker) abstractState(pkg *entity.Entity, a *entity.Aspect) {
	w.givenOnce(pkg, a)
	declarations := []*syntax.Assoc{{Value: a.Value}}
	if list, ok := syntax.Unparen(a.Value).(*syntax.Aggregate); ok && list.Ancestor == nil {
		declarations = list.Items
	}
	for _, x := range declarations {
		if len(x.Choices) > 0 {
			if len(x.Choices) > 1 || designationOf(x.Value) == "" {
				w.reject(x, rules.StateForm, "an abstract state is a name, (Name with Options), or Name => (Volatile => Direction)")
			}
			continue
		}
		switch d := syntax.Unparen(x.Value).(type) {
		case *syntax.Ident:
		case *syntax.NullLit:
			if len(declarations) > 1 {
				w.reject(d, rules.StateForm, "%q cannot have both null and other abstract states", pkg.Name)
			}
		case *syntax.Aggregate:
			if !is[*syntax.Ident](d.Ancestor) {
				w.reject(d, rules.StateForm, "an abstract state is a name, or (Name with Options)")
				continue
			}
			w.optionList(d.Items)
		default:
			w.reject(a.Node, rules.StateForm, "an abstract state is a name, or (Name with Options)")
		}
	}
}

func (w *walker) optionList(options []*syntax.Assoc) {
	seen, named := map[string]bool{}, false
	for _, option := range options {
		name := choiceKey(option)
		switch {
		case name == "" && named:
			w.reject(option, rules.StateForm, "the options that have a value must come last")
		case name == "":
			name = keyOf(option.Value)
		default:
			named = true
		}
		switch {
		case !simpleOptions[name] && choiceKey(option) != "part_of":
			w.reject(option, rules.StateForm, "an option of a state is External, Ghost, Synchronous, Relaxed_Initialization, Part_Of, or Volatile with a direction")
		case seen[name]:
			w.reject(option, rules.StateForm, "this option is given twice")
		case choiceKey(option) == "external":
			w.propertyList(option.Value)
		}
		seen[name] = true
	}
}

func (w *walker) propertyList(list syntax.Expr) {
	items := associationsOf(list)
	if items == nil && !externalProperties[keyOf(syntax.Unparen(list))] {
		w.reject(list, rules.StateForm, "an external property is Async_Readers, Async_Writers, Effective_Reads or Effective_Writes")
	}
	seen := map[string]bool{}
	for _, item := range items {
		name := choiceKey(item)
		if len(item.Choices) == 0 {
			name = keyOf(item.Value)
		} else if is[*syntax.Others](item.Choices[0]) {
			continue
		}
		if !externalProperties[name] || seen[name] {
			w.reject(item, rules.StateForm, "the external properties of a state are each given at most once")
		}
		seen[name] = true
	}
}

func (w *walker) stateOptions(state *entity.Entity) {
	w.streamOptions(state)
	if state.Aspect("external") != nil {
		w.propertyCombination(placeOf(state), state.Name, VolatilityOf(w.info, state))
	}
	if state.Ghost && state.Aspect("synchronous") != nil {
		w.reject(placeOf(state), rules.GhostUse, "ghost state %q cannot be synchronous", state.Name)
	}
	if a := state.Aspect("part_of"); a != nil {
		w.partOfIndicator(state, a)
	}
	w.missingPartOf(state)
}

// partOf returns the state, task or protected object that e is declared Part_Of, or nil.
func (c *checker) partOf(e *entity.Entity) *entity.Entity {
	for ; e != nil; e = e.Scope {
		if a := e.Aspect("part_of"); a != nil && a.Value != nil {
			return c.info.Entity(syntax.Unparen(a.Value))
		}
		if e.Part != entity.Visible || e.LibraryUnit || e.Scope == nil || e.Scope.Kind != entity.Package {
			break
		}
	}
	return nil
}

// encapsulator returns what e is a direct constituent of, as far as this unit sees; or nil.
func (c *checker) encapsulator(e *entity.Entity) *entity.Entity {
	if owner := c.partOf(e); owner != nil && owner != e && (owner.Kind != entity.State || owner.Scope != e.Scope || e.Kind != entity.State) {
		return owner
	}
	for pkg := e.Scope; pkg != nil && pkg.Kind == entity.Package; pkg = pkg.Scope {
		for _, state := range pkg.States {
			if (e.Kind != entity.State || pkg != e.Scope) && slices.Contains(c.constituents(state), e) {
				return state
			}
		}
	}
	return nil
}

// constituents returns those of a state, if this unit sees its refinement.
func (c *checker) constituents(state *entity.Entity) []*entity.Entity {
	a := c.info.Aspect(state.Scope, "refined_state")
	if a == nil {
		return nil
	}
	var all []*entity.Entity
	for _, clause := range associationsOf(a.Value) {
		if choiceKey(clause) != state.Key {
			continue
		}
		for _, constituent := range ConstituentsOf(clause.Value) {
			if e := c.entireEntity(constituent.Name); e != nil {
				all = append(all, e)
			}
		}
	}
	return all
}

// hidingPackage returns the package whose hidden state e is part of, and the
// part that hides it. A private child unit is in its parent's private part.
func hidingPackage(e *entity.Entity) (*entity.Entity, entity.Part) {
	for ; e.Scope != nil && e.Scope.Kind == entity.Package && e.Scope.Scope != nil; e = e.Scope {
		switch {
		case e.PrivateUnit:
			return e.Scope, entity.Private
		case e.Part == entity.Private || e.Part == entity.Body:
			return e.Scope, e.Part
		}
	}
	return nil, entity.Visible
}

// missingPartOf enforces SPARK RM 7.2.6(2, 3) on a variable or state.
func (w *walker) missingPartOf(e *entity.Entity) {
	if e.Kind == entity.Constant || w.mode != entity.On || e.Part == entity.Formal || w.partOf(e) != nil || w.unitRules().Draft {
		return
	}
	pkg, part := hidingPackage(e)
	if part == entity.Private && pkg.Aspect("abstract_state") != nil && !w.overlaysAnother(e) {
		w.reject(placeOf(e), rules.StateForm, "%q is hidden state of %q, so it needs Part_Of to name one of that package's abstract states", e.Name, pkg.Name)
	}
}

// partOfIndicator enforces SPARK RM 7.2.6(2 to 5) and 9(3, 4).
func (w *walker) partOfIndicator(e *entity.Entity, a *entity.Aspect) {
	owner := w.partOf(e)
	if owner == nil {
		return
	}
	if is[*syntax.ConcurrentDecl](owner.Decl) && owner.IsObject() {
		w.partOfConcurrent(e, owner)
		return
	}
	switch pkg, part := hidingPackage(e); {
	case owner.Kind != entity.State:
		w.reject(a.Node, rules.StateForm, "Part_Of must name an abstract state, or a single task or protected object")
	case inInstance(a.Node):
	case part != entity.Private:
		w.reject(a.Node, rules.StateForm, "%q cannot be Part_Of a state: it is not in a private part or a private child unit", e.Name)
	case owner.Scope != pkg && (e.Unit == pkg.Unit || !isPublicDescendant(owner.Scope, pkg)):
		w.reject(a.Node, rules.StateForm, "%q is hidden state of %q, so it cannot be Part_Of %q", e.Name, pkg.Name, owner.FullName())
	}
}

func isPublicDescendant(pkg, ancestor *entity.Entity) bool {
	for pkg != nil && pkg != ancestor && !pkg.PrivateUnit {
		pkg = pkg.Scope
	}
	return pkg == ancestor
}

func (w *walker) partOfConcurrent(e, unit *entity.Entity) {
	if e.Kind == entity.Variable && e.Init == nil && !e.Imported && !w.initializedByDefault(e.Type) {
		w.violate(placeOf(e), rules.InitializationForm, "%q is part of %q, so it needs an initial value in SPARK", e.Name, unit.Name)
	}
}
