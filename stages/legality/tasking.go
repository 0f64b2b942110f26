package legality

import (
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	"sparkcheck/stages/rules"
)

// concurrentUnit enforces SPARK RM 9(2, 4) on a task or protected declaration.
func (w *walker) concurrentUnit(e *entity.Entity, d *syntax.ConcurrentDecl) {
	// With no SPARK_Mode, it is the profile of the clients that decides.
	if !inInstance(d) && !isPredefined(e) && (w.mode == entity.On || w.compilationUnit(d.Tree.Unit) != w.unit.Spec) {
		w.taskingProfile(d)
	}
	if !e.LibraryLevel && !d.IsType {
		w.violate(d, rules.TaskingRestriction, "a task or protected object must be declared at library level in SPARK")
	}
	if e.PrivateMode == entity.On {
		w.protectedComponents(d)
	}
}

func (w *walker) protectedComponents(d *syntax.ConcurrentDecl) {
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

// configured reports whether a configuration pragma of that name has an argument that passes test.
func (c *checker) configured(tree *syntax.Tree, name string, test func(string) bool) bool {
	return slices.ContainsFunc(slices.Concat(c.configurationOf(tree), c.configurationOf(c.mainTree())), func(p *syntax.Pragma) bool {
		return p.Name.Key == name && len(p.Args) > 0 && test(keyOf(p.Args[0].Value))
	})
}

func (c *checker) hasTaskingProfile(tree *syntax.Tree) bool {
	return c.configured(tree, "profile", func(profile string) bool { return taskingProfiles[profile] })
}

func (w *walker) taskingProfile(d *syntax.ConcurrentDecl) {
	switch {
	case !w.hasTaskingProfile(d.Tree):
		w.violate(d, rules.TaskingRestriction, "tasks and protected objects need pragma Profile (Ravenscar) or (Jorvik) in SPARK")
	case !w.configured(d.Tree, "partition_elaboration_policy", func(policy string) bool { return policy == "sequential" }):
		w.violate(d, rules.TaskingRestriction,
			"tasks and protected objects need pragma Partition_Elaboration_Policy (Sequential) in SPARK")
	}
}

// profileRestrictions enforces the restrictions of RM D.13 that SPARK's tasking rests on. They bind code outside SPARK too.
func (w *walker) profileRestrictions(n syntax.Node) {
	problem, ravenscarOnly := w.profileProblem(n)
	tree := n.Header().Tree
	if problem == "" || !w.hasTaskingProfile(tree) {
		return
	}
	if !ravenscarOnly || w.configured(tree, "profile", func(profile string) bool { return profile == "ravenscar" }) {
		w.reject(n, rules.TaskingRestriction, "the tasking profile does not allow %s", problem)
	}
}

func (c *checker) profileProblem(n syntax.Node) (problem string, ravenscarOnly bool) {
	e := c.info.Entity(n)
	switch n := n.(type) {
	case *syntax.ObjectDecl, *syntax.ConcurrentDecl:
		if e != nil && e.Kind == entity.Variable && isConcurrent(e.Type) && !e.LibraryLevel && !e.InGeneric {
			return "a task or protected object below library level", false
		}
	case *syntax.SubprogramDecl:
		if e != nil && e.Kind == entity.Entry && e.Scope.Type.Class() == entity.Task {
			return "the entries of a task", false
		}
	case *syntax.SubprogramBody:
		if barrier := syntax.Unparen(n.Barrier); is[*syntax.Binary](barrier) && c.info.Value(barrier) == nil {
			return "a barrier other than a Boolean component or a static value", true
		}
	case *syntax.DelayStmt:
		if !n.Until {
			return "a relative delay", true
		}
	}
	return "", false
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

// protectedRead enforces that a protected function, which several tasks may run at once, has no effect on its object.
func (w *walker) protectedRead(x syntax.Expr, e *entity.Entity) {
	if w.inProtectedObject(e) && VolatilityOf(w.info, e).EffectiveReads {
		if f := enclosingSubprogram(w.owner); f != nil && f.Kind == entity.Function && isProtectedOperation(f) {
			w.violate(x, rules.VolatileUse, "protected function %q cannot read %q, which has Effective_Reads", f.Name, e.Name)
		}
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
