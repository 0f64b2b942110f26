package legality

import (
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	"sparkcheck/stages/rules"
)

// concurrentUnit enforces SPARK RM 9(2, 4) on a task or protected declaration.
func (w *walker) concurrentUnit(e *entity.Entity, d *syntax.ConcurrentDecl) {
	if !inInstance(d) && !isPredefined(e) {
		w.taskingProfile(d)
	}
	if !e.LibraryLevel && !d.IsType {
		w.violate(d, rules.TaskingRestriction, "a task or protected object must be declared at library level in SPARK")
	}
	if e.PrivateMode == entity.Off {
		return
	}
	for _, item := range d.Private {
		component, ok := item.(*syntax.ComponentDecl)
		if !ok {
			continue
		}
		w.under(d, component)
		if c := w.info.Entity(component.Names[0]); c != nil && component.Default == nil && !w.initializedByDefault(c.Type) {
			w.violate(component, rules.InitializationForm, "protected component %q needs a default value in SPARK", c.Name)
		}
	}
}

func (w *walker) taskingProfile(d *syntax.ConcurrentDecl) {
	profile, sequential := false, false
	for _, p := range slices.Concat(w.configurationOf(d.Tree), w.configurationOf(w.mainTree())) {
		value := ""
		if len(p.Args) > 0 {
			value = keyOf(p.Args[0].Value)
		}
		profile = profile || p.Name.Key == "ravenscar" || p.Name.Key == "profile" && taskingProfiles[value]
		sequential = sequential || p.Name.Key == "partition_elaboration_policy" && value == "sequential"
	}
	switch {
	case !profile:
		w.violate(d, rules.TaskingRestriction, "tasks and protected objects need pragma Profile (Ravenscar) or (Jorvik) in SPARK")
	case !sequential:
		w.violate(d, rules.TaskingRestriction,
			"tasks and protected objects need pragma Partition_Elaboration_Policy (Sequential) in SPARK")
	}
}

var taskingProfiles = setOf("ravenscar jorvik gnat_extended_ravenscar gnat_ravenscar_edf")

func (w *walker) entry(e *entity.Entity) {
	switch {
	case e.Scope.Type.Class() == entity.Task:
		w.violate(placeOf(e), rules.TaskingRestriction, "a task cannot have entries in SPARK")
	case e.Family != nil:
		w.violate(placeOf(e), rules.TaskingRestriction, "entry families are not in SPARK")
	}
}

// synchronizedComponents enforces SPARK RM 9(5).
func (w *walker) synchronizedComponents(t *entity.Type) {
	if t.Class() != entity.Record || yieldsSynchronized(t) {
		return
	}
	for _, c := range t.Def.Components {
		if yieldsSynchronized(c.Type) {
			w.violate(placeOf(c), rules.TaskingRestriction,
				"component %q is synchronized, so all the components of %q must be", c.Name, t)
		}
	}
}

// isSynchronized reports whether several tasks may use an object or state (SPARK RM 9(1)).
func (c *checker) isSynchronized(e *entity.Entity) bool {
	if e.Kind == entity.State {
		return e.Aspect("synchronous") != nil
	}
	typeAtomic, _ := e.Type.Aspect("atomic")
	atomic := c.info.Has(e, "atomic") || c.info.Holds(typeAtomic)
	return e.Kind == entity.Constant && !isAccessToVariable(e.Type) || yieldsSynchronized(e.Type) ||
		atomic && VolatilityOf(c.info, e).AsyncWriters || c.info.Has(e, "constant_after_elaboration")
}

// isCurrentUnit reports whether the code is within the single task or protected object e.
func (w *walker) isCurrentUnit(e *entity.Entity) bool {
	return is[*syntax.ConcurrentDecl](e.Decl) && isWithinUnit(w.owner, e)
}

// isWithinUnit reports whether e is, or is declared in, a task or protected unit.
func isWithinUnit(e, unit *entity.Entity) bool {
	for ; e != nil; e = e.Scope {
		if e == unit || e.Decl != nil && e.Decl == unit.Decl {
			return true
		}
	}
	return false
}

// isInternal reports whether a call to a protected operation is on the current instance (RM 9.5(3)).
func (c *checker) isInternal(call *entity.Call) bool {
	return call.Target == nil || c.info.Form(call.Target) == entity.CurrentInstance
}

// internalCall rejects a call on the current instance where that is not locked (RM 9.5(7.1)) or not yet made.
func (w *walker) internalCall(n syntax.Expr, call *entity.Call) {
	if !isProtectedOperation(call.Callee) || !w.isInternal(call) {
		return
	}
	w.currentInstance(n)
	if w.aspect == nil || !isProtectedOperation(w.owner) {
		return
	}
	guard := slices.ContainsFunc(associationsOf(w.aspect.Value), func(c *syntax.Assoc) bool {
		return len(c.Choices) > 0 && holds(c.Choices[0], n)
	})
	if w.aspect.Name == "pre" || w.aspect.Name == "contract_cases" && guard {
		w.reject(n, rules.TaskingRestriction, "this is evaluated before the object is locked, so it cannot call %q", call.Callee.Name)
	}
}

// concurrentConstituent enforces SPARK RM 9(3) on a name of a variable that is Part_Of a task or protected object.
func (w *walker) concurrentConstituent(x syntax.Expr, e *entity.Entity) {
	unit := w.partOf(e)
	if unit == nil || unit.Kind == entity.State || isWithinUnit(w.owner, unit) || enclosingSubprogram(w.owner) == nil {
		return
	}
	w.reject(x, rules.TaskingRestriction, "%q is part of %q, so only that unit can name it", e.Name, unit.Name)
}
