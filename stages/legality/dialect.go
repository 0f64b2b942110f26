package legality

import (
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	"sparkcheck/stages/rules"
)

// drafts is what a checker keeps for the rules of the drafts.
type drafts struct {
	implicit []*entity.Entity // the implicit states that have been named
	selected *Rules
}

// Rules says which of the drafts' optional rules apply.
type Rules struct {
	Draft        bool     // those of the draft dialect
	Restrictions []string // in lower case, sorted
}

func (r Rules) has(restriction string) bool { return slices.Contains(r.Restrictions, restriction) }

// Rules returns those that apply to any part of the unit.
func (r *Result) Rules() Rules { return r.checker.unitRules() }

func (c *checker) unitRules() Rules {
	if c.selected == nil {
		pragmas := slices.Clone(c.unit.Config)
		for _, u := range c.compilationUnits() {
			pragmas = append(pragmas, contextPragmas(u)...)
		}
		selected := rulesIn(pragmas)
		c.selected = &selected
	}
	return *c.selected
}

// rulesIn reads "pragma Restrictions (...)", "pragma Draft (Restrictions => (...))" and "pragma Draft (Dialect)" (R32).
func rulesIn(pragmas []*syntax.Pragma) Rules {
	var r Rules
	for _, p := range pragmas {
		for _, arg := range p.Args {
			switch {
			case p.Name.Key == "restrictions" && draftRestrictions[keyOf(arg.Value)]:
				r.Restrictions = append(r.Restrictions, keyOf(arg.Value))
			case p.Name.Key == "draft" && choiceKey(arg) == "restrictions":
				for _, name := range listOf(arg.Value) {
					r.Restrictions = append(r.Restrictions, keyOf(name))
				}
			case p.Name.Key == "draft":
				r.Draft = true
			}
		}
	}
	slices.Sort(r.Restrictions)
	r.Restrictions = slices.Compact(r.Restrictions)
	return r
}

// draftConfiguration checks a pragma Draft that stands outside any unit.
func (w *walker) draftConfiguration(p *syntax.Pragma) {
	for _, arg := range p.Args {
		switch {
		case choiceKey(arg) == "restrictions":
			for _, name := range listOf(arg.Value) {
				if !draftRestrictions[keyOf(name)] {
					w.reject(name, rules.DraftRestriction, "%s is not a restriction of the drafts", syntax.Text(name))
				}
			}
		case len(arg.Choices) > 0 || keyOf(arg.Value) != "dialect":
			w.reject(arg, rules.Misplaced, "before a unit, pragma Draft takes Dialect or Restrictions => (...)")
		}
	}
}

// optionalCheck applies the dialect and the restrictions to the text of one
// compilation unit. So they bind a generic, and not its instances elsewhere.
type optionalCheck struct {
	*walker
	Rules
}

// optionalRules applies the rules that only the draft dialect or a restriction turns on.
func (w *walker) optionalRules() {
	if selected := w.unitRules(); !selected.Draft && len(selected.Restrictions) == 0 {
		return
	}
	for _, u := range w.compilationUnits() {
		pragmas := w.configurationOf(u.Tree)
		if u.Separate != nil && w.unit.Body != nil {
			pragmas = slices.Concat(pragmas, w.configurationOf(w.unit.Body.Tree))
		}
		for _, p := range pragmas {
			if p.Name.Key == "draft" {
				w.draftConfiguration(p)
			}
		}
		syntax.Inspect(u.Item, optionalCheck{w, rulesIn(pragmas)}.declarativeItem)
	}
}

func (o optionalCheck) declarativeItem(n syntax.Node) bool {
	d, ok := n.(syntax.Decl)
	if !ok || is[*syntax.Pragma](n) || is[*syntax.Instantiation](n) || is[*syntax.GenericDecl](n) {
		return !is[syntax.Expr](n)
	}
	e := o.info.Entity(d)
	if e != nil && e.Kind == entity.Generic {
		e = e.Template
	}
	if e == nil || e.Broken || e.Part == entity.Formal || e.Kind != entity.Package && !e.IsSubprogram() || e.Renamed != nil {
		return true
	}
	if e.SparkMode == entity.Off {
		return false
	}
	if d == e.Decl {
		o.declarationOf(e)
	}
	if c := o.info.Completion(e); c != nil && c.Node == d {
		if c.SparkMode == entity.Off || c.Broken {
			return false
		}
		o.bodyOf(e, c)
	}
	return true
}

func (o optionalCheck) declarationOf(e *entity.Entity) {
	o.restrictDeclaration(e)
	switch {
	case !o.Draft:
	case e.Kind == entity.Package:
		o.stateNames(e, e.Decls)
		o.localInitialCondition(e, rules.DraftDialect)
		o.aspectOrder(e, "abstract_state", "initial_condition")
		o.aspectOrder(e, "initializes", "initial_condition")
	default:
		o.pureFunction(e)
		o.globalsUnlikeFormals(e, e.Aspects)
	}
}

func (o optionalCheck) bodyOf(e *entity.Entity, c *entity.Completion) {
	o.restrictBody(e, c)
	switch {
	case !o.Draft:
	case e.Kind == entity.Package:
		o.stateNames(e, c.Decls)
	default:
		o.globalsUnlikeFormals(e, c.Aspects)
		o.noScopeHoles(e, c.Decls, rules.DraftDialect)
		o.refinedContracts(e, c)
	}
}

// stateNames enforces PKG-3.
func (o optionalCheck) stateNames(pkg *entity.Entity, decls []*entity.Entity) {
	for _, state := range pkg.States {
		if state.Aspect("hides_a_name") != nil {
			o.reject(placeOf(state), rules.DraftDialect, "state %q has a name that is already visible here", state.Name)
		}
		for _, e := range decls {
			if e.Key == state.Key && e != state {
				o.reject(placeOf(e), rules.DraftDialect, "%q has the name of a state of %q", e.Name, pkg.Name)
			}
		}
	}
}

// localInitialCondition enforces PKG-25, as far as the text shows what is read. Flow analysis has the rest.
func (o optionalCheck) localInitialCondition(pkg *entity.Entity, rule string) {
	a := pkg.Aspect("initial_condition")
	if a == nil {
		return
	}
	for _, read := range o.importsOf(a.Value) {
		if e := read.Root; !e.Within(pkg) && !o.isReadOnly(e) && !read.boundsOnly {
			o.reject(read.Node, rule, "the Initial_Condition of %q cannot read %q, which is declared outside it", pkg.Name, e.Name)
		}
	}
}

// pureFunction enforces SUB-2.
func (o optionalCheck) pureFunction(e *entity.Entity) {
	if e.Kind != entity.Function || !o.hasSideEffects(e) {
		return
	}
	for _, p := range e.Params {
		if p.Mode != syntax.In {
			o.reject(placeOf(p), rules.DraftDialect, "function %q cannot have the output %q, even with Side_Effects", e.Name, p.Name)
		}
	}
	if global := e.Aspect("global"); global != nil {
		for _, item := range o.modedItems(global) {
			if item.mode.writes() {
				o.reject(item.Node, rules.DraftDialect, "function %q cannot have the output %q, even with Side_Effects", e.Name, item.text())
			}
		}
	}
}

// namedGlobals returns the items of some aspects of e that are globals.
func (c *checker) namedGlobals(e *entity.Entity, aspects []*entity.Aspect) []Item {
	var all []Item
	for _, a := range aspects {
		switch a.Name {
		case "global", "refined_global":
			for _, item := range c.modedItems(a) {
				all = append(all, item.Item)
			}
		case "depends", "refined_depends":
			all = append(all, c.dependencyItems(a)...)
		}
	}
	return slices.DeleteFunc(all, func(item Item) bool { return item.Root == nil || slices.Contains(e.Params, item.Root) })
}

// dependencyItems returns the items on both sides of every clause.
func (c *checker) dependencyItems(a *entity.Aspect) []Item {
	var all []Item
	for _, clause := range associationsOf(a.Value) {
		inputs := clause.Value
		if plus, ok := inputs.(*syntax.Unary); ok {
			inputs = plus.X
		}
		for _, list := range append(slices.Clip(clause.Choices), inputs) {
			all = append(all, c.items(list)...)
		}
	}
	return all
}

// globalsUnlikeFormals enforces SUB-16.
func (o optionalCheck) globalsUnlikeFormals(e *entity.Entity, aspects []*entity.Aspect) {
	for _, item := range o.namedGlobals(e, aspects) {
		if slices.ContainsFunc(e.Params, func(p *entity.Entity) bool { return p.Key == item.Root.Key }) {
			o.reject(item.Node, rules.DraftDialect, "global %q has the name of a parameter of %q", item.Root.Name, e.Name)
		}
	}
}

// noScopeHoles enforces SUB-17 on some declarations in the body of e.
func (o optionalCheck) noScopeHoles(e *entity.Entity, decls []*entity.Entity, rule string) {
	for _, item := range o.namedGlobals(e, o.info.Aspects(e)) {
		for _, d := range decls {
			if d.Key == item.Root.Key && d.Decl != nil {
				o.reject(placeOf(d), rule, "%q hides a global of %q", d.Name, e.Name)
			}
		}
	}
}

// refinedContracts enforces PKG-32 and PKG-40.
func (o optionalCheck) refinedContracts(e *entity.Entity, c *entity.Completion) {
	decl, _ := c.Node.(*syntax.SubprogramDecl)
	for _, pair := range [][2]string{{"global", "Refined_Global"}, {"depends", "Refined_Depends"}} {
		a := e.Aspect(pair[0])
		if a == nil || c.Node == e.Decl || decl != nil && decl.Expression != nil || o.info.Aspect(e, "refined_"+pair[0]) != nil {
			continue
		}
		for _, item := range o.namedGlobals(e, []*entity.Aspect{a}) {
			if state := item.Root; state.Kind == entity.State && !IsImplicitState(state) && o.info.Aspect(state.Scope, "refined_state") != nil &&
				e.Within(state.Scope) && e.Unit == state.Unit {
				o.reject(c.Node, rules.DraftDialect, "the %s of %q names the state %q, so its body needs %s", aspectName(a), e.Name, state.Name, pair[1])
			}
		}
	}
	for _, a := range c.Aspects {
		if a.Name == "refined_pre" || a.Name == "refined_post" {
			for _, read := range o.variablesIn(a.Value) {
				if e.Aspect("global") == nil && !slices.Contains(e.Params, read.Root) && !o.isReadOnly(read.Root) {
					o.reject(read.Node, rules.DraftDialect, "%q has no Global, so its %s cannot name %q", e.Name, aspectName(a), read.Root.Name)
				}
			}
		}
	}
}

// refinedPre enforces PKG-37, in either dialect.
func (w *walker) refinedPre(e *entity.Entity, a *entity.Aspect) {
	if !e.IsSubprogram() {
		w.reject(a.Node, rules.Misplaced, "only the body of a subprogram can have Refined_Pre")
		return
	}
	global := w.info.Aspect(e, "refined_global")
	if global == nil {
		global = e.Aspect("global")
	}
	if global == nil {
		return
	}
	for _, read := range w.variablesIn(a.Value) {
		if v := read.Root; !slices.Contains(e.Params, v) && !w.isReadOnly(v) && !read.boundsOnly && w.covering(w.globalItems(global), v) == nil {
			w.reject(read.Node, rules.ContractForm, "Refined_Pre names %q, but the %s of %q does not", v.Name, aspectName(global), e.Name)
		}
	}
}
