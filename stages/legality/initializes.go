package legality

import (
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	"sparkcheck/stages/rules"
)

// initializes enforces SPARK RM 7.1.5(2 to 4) on Initializes, and ELAB-1 to ELAB-5 and ELAB-10 on Initialized.
func (w *walker) initializes(pkg *entity.Entity, a *entity.Aspect) {
	w.givenOnce(pkg, a)
	isDraft := a.Name == "initialized"
	if isDraft {
		if pkg.Aspect("initializes") != nil {
			w.reject(a.Node, rules.FlowContractForm, "%q cannot have both Initializes and Initialized", pkg.Name)
		}
		w.aspectOrder(pkg, "abstract_state", "initialized", "initial_condition")
	}
	var seen []*entity.Entity
	groups := 0
	for _, clause := range initializationClauses(a) {
		outputs := clause.Value
		if len(clause.Choices) > 0 {
			outputs = clause.Choices[0]
			w.initializationInputs(pkg, a, clause.Value)
		}
		items := []Item{w.itemOf(outputs)}
		if isDraft && (is[*syntax.Aggregate](outputs) || is[*syntax.Paren](outputs)) {
			if items = w.items(outputs); len(clause.Choices) == 0 {
				if groups++; groups > 1 {
					w.reject(outputs, rules.FlowContractForm, "Initialized can have only one group of outputs without inputs")
				}
			}
		}
		for _, item := range items {
			if w.initializationOutput(pkg, a, item, seen) {
				seen = append(seen, item.Root)
			}
		}
	}
}

func initializationClauses(a *entity.Aspect) []*syntax.Assoc {
	clauses := associationsOf(a.Value)
	if clauses == nil {
		for _, name := range listOf(a.Value) {
			clauses = append(clauses, &syntax.Assoc{Value: name})
		}
	}
	return clauses
}

// entireItem is flowItem where there can be no part and no guard.
func (w *walker) entireItem(pkg *entity.Entity, a *entity.Aspect, item Item) bool {
	if item.IsPart() || item.choice != nil {
		if !inInstance(item.Node) {
			w.reject(item.Node, rules.FlowContractForm, "%s names only entire objects and abstract states, without guards", aspectName(a))
		}
		return false
	}
	return w.flowItem(pkg, a, item)
}

func (w *walker) initializationOutput(pkg *entity.Entity, a *entity.Aspect, item Item, seen []*entity.Entity) bool {
	if !w.entireItem(pkg, a, item) {
		return false
	}
	e := item.Root
	if e.IsObject() {
		e = w.info.Entity(item.Node) // a renaming is declared where it stands
	}
	switch {
	case IsStream(w.info, item.Root):
		w.reject(item.Node, rules.VolatileUse, "%q is volatile and so counts as initialized: %s cannot list it", e.Name, aspectName(a))
	case !w.streamUse(item, false, true):
	case slices.Contains(seen, item.Root):
		w.reject(item.Node, rules.FlowContractForm, "%q is already named in this contract", e.Name)
	case a.Name == "initialized" && isForeign(pkg, e):
		w.foreignOutput(pkg, item)
		return true
	case !e.Within(pkg) || e.Part == entity.Body:
		w.reject(item.Node, rules.FlowContractForm, "%q is not declared by %q, so that cannot initialize it", e.Name, pkg.Name)
	default:
		return true
	}
	return false
}

// isForeign reports whether an output of a package belongs to some other.
func isForeign(pkg, e *entity.Entity) bool { return !e.Within(pkg) }

// foreignOutput enforces ELAB-10 and R39.
func (w *walker) foreignOutput(pkg *entity.Entity, item Item) {
	e := item.Root
	switch hider, _ := hidingPackage(e); {
	case !pkg.LibraryUnit:
		w.reject(item.Node, rules.FlowContractForm, "%q is not a library unit, so it can initialize only its own state", pkg.Name)
	case e.Kind != entity.Variable && e.Kind != entity.State, IsImplicitState(e), !e.LibraryLevel, hider != nil:
		w.reject(item.Node, rules.FlowContractForm, "%s is not a visible variable or a declared state of a library package", item.text())
	}
}

func (w *walker) initializationInputs(pkg *entity.Entity, a *entity.Aspect, list syntax.Expr) {
	inputs := w.items(list)
	w.distinctItems(inputs)
	for _, input := range inputs {
		if !w.entireItem(pkg, a, input) || !w.streamUse(input, true, false) {
			continue
		}
		e := input.Root
		if e.IsObject() {
			e = w.info.Entity(input.Node)
		}
		if e.Part != entity.Formal && (e.Scope == pkg || a.Name == "initialized" && e.Within(pkg)) {
			w.reject(input.Node, rules.FlowContractForm, "%q is declared by %q, so it cannot be an input of its elaboration", e.Name, pkg.Name)
		}
	}
}

// aspectOrder requires those of some aspects that a package has to be written in this order (ELAB-1, ELAB-22).
func (w *walker) aspectOrder(pkg *entity.Entity, names ...string) {
	var latest *entity.Aspect
	for _, a := range pkg.Aspects {
		switch rank := slices.Index(names, a.Name); {
		case rank < 0:
		case latest != nil && rank < slices.Index(names, latest.Name):
			w.reject(latest.Node, rules.Misplaced, "aspect %s must come after %s", aspectName(latest), aspectName(a))
		default:
			latest = a
		}
	}
}
