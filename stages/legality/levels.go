package legality

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/rules"
)

// The predeclared assertion levels (SPARK RM 11.4.3). Levels go by their folded names.
const (
	runtimeLevel = "runtime"
	staticLevel  = "static"
)

// policy says whether ghost code or an assertion is executed. What no pragma
// settles is up to the compiler's switches, so it conflicts with nothing.
type policy uint8

const (
	unspecified policy = iota
	checked
	ignored
)

var policyNames = map[string]policy{"check": checked, "ignore": ignored, "disable": ignored, "suppressible": checked}

var assertionMarks = setOf(`always_terminates assert assert_and_cut assertions assume contract_cases debug
	default_initial_condition dynamic_predicate exceptional_cases exit_cases ghost ghost_predicate initial_condition
	invariant loop_invariant loop_variant post postcondition pre precondition predicate program_exit refined_post
	statement_assertions static_predicate subprogram_variant type_invariant`)

// mainTree returns the tree of the unit's body, or else of its declaration.
func (c *checker) mainTree() *syntax.Tree {
	if c.unit.Body != nil {
		return c.unit.Body.Tree
	}
	return c.unit.Spec.Tree
}

// compilationUnits returns the declaration, body and subunits that the unit has.
func (c *checker) compilationUnits() []*syntax.CompilationUnit {
	all := append([]*syntax.CompilationUnit{c.unit.Spec, c.unit.Body}, c.unit.Subunits...)
	return slices.DeleteFunc(all, func(u *syntax.CompilationUnit) bool { return u == nil })
}

// compilationUnit returns the one with a key, or nil. The library holds only what other units can see of this one.
func (c *checker) compilationUnit(key string) *syntax.CompilationUnit {
	for _, u := range c.compilationUnits() {
		if u.Tree.Unit == key {
			return u
		}
	}
	return c.unit.Lookup(key)
}

func contextPragmas(u *syntax.CompilationUnit) []*syntax.Pragma {
	if u == nil {
		return nil
	}
	var pragmas []*syntax.Pragma
	for _, d := range u.Context {
		if p, ok := d.(*syntax.Pragma); ok {
			pragmas = append(pragmas, p)
		}
	}
	return pragmas
}

// configurationOf returns the configuration pragmas for a tree: the project's, its declaration's and its own.
func (c *checker) configurationOf(tree *syntax.Tree) []*syntax.Pragma {
	all := slices.Clone(c.unit.Config)
	if name, isBody := strings.CutSuffix(tree.Unit, "%b"); isBody {
		all = append(all, contextPragmas(c.compilationUnit(name+"%s"))...)
	}
	return append(all, contextPragmas(c.compilationUnit(tree.Unit))...)
}

// configuration declares the assertion levels that the unit sees, and checks its configuration pragmas.
func (w *walker) configuration() {
	pragmas := slices.Clone(w.unit.Config)
	for _, u := range w.compilationUnits() {
		pragmas = append(pragmas, contextPragmas(u)...)
	}
	for _, p := range pragmas {
		if p.Name.Key == "assertion_level" && len(p.Args) > 0 {
			w.assertionLevel(p)
		}
	}
	for _, p := range pragmas {
		switch {
		case p.Name.Key == "assertion_policy":
			w.assertionPolicy(p)
		case settingValues[p.Name.Key] != nil:
			w.setting(p)
		case p.Name.Key == "annotate" && isForGnatprove(p.Args):
			w.reject(p, rules.AnnotationForm, "an annotation for GNATprove cannot be a configuration pragma")
		}
	}
}

// importLevels adds the levels that are declared ahead of the units that u depends on.
func (c *checker) importLevels(u *syntax.CompilationUnit, seen map[string]bool) {
	names := []string{u.ParentName()}
	for _, with := range u.Withs() {
		names = append(names, with.Unit)
	}
	for _, name := range names {
		if name = syntax.Fold(name); seen[name] {
			continue
		}
		seen[name] = true
		spec := c.unit.Lookup(name + syntax.SpecSuffix)
		for _, p := range contextPragmas(spec) {
			if p.Name.Key != "assertion_level" || len(p.Args) == 0 {
				continue
			}
			if _, declared := c.levels[keyOf(p.Args[0].Value)]; !declared {
				c.levels[keyOf(p.Args[0].Value)] = levelDependencies(p)
			}
		}
		if spec != nil {
			c.importLevels(spec, seen)
		}
	}
}

// level returns what an assertion level depends on directly. Few units name a
// level of another, so only then are the units that this one needs searched.
func (c *checker) level(name string) (needs []string, declared bool) {
	if _, known := c.levels[name]; !known && !c.levelsImported && name != "" && !assertionMarks[name] && !assertionArguments[name] {
		c.levelsImported = true
		seen := map[string]bool{"": true}
		for _, u := range c.compilationUnits() {
			c.importLevels(u, seen)
		}
	}
	needs, declared = c.levels[name]
	return needs, declared
}

func levelDependencies(p *syntax.Pragma) []string {
	var names []string
	for _, arg := range p.Args[1:] {
		for _, name := range listOf(arg.Value) {
			names = append(names, keyOf(name))
		}
	}
	slices.Sort(names)
	return names
}

// assertionLevel enforces SPARK RM 11.4.3(2 to 4).
func (w *walker) assertionLevel(p *syntax.Pragma) {
	name, needs := keyOf(p.Args[0].Value), levelDependencies(p)
	earlier, declared := w.levels[name]
	switch written := syntax.Text(p.Args[0].Value); {
	case assertionMarks[name]:
		w.reject(p, rules.AssertionLevelUse, "an assertion level cannot be named %s, which is a kind of assertion", written)
	case declared && !slices.Equal(earlier, needs):
		w.reject(p, rules.AssertionLevelUse, "assertion level %s is already declared with other dependencies", written)
	case slices.ContainsFunc(needs, func(need string) bool { return w.dependsOn(need, name) }):
		w.reject(p, rules.AssertionLevelUse, "assertion level %s would depend on itself", written)
	default:
		w.levels[name] = needs
	}
}

// assertionPolicy enforces SPARK RM 11.4.2(7).
func (w *walker) assertionPolicy(p *syntax.Pragma) {
	for _, arg := range p.Args {
		switch name, value := choiceKey(arg), policyNames[keyOf(arg.Value)]; {
		case name == "" || assertionMarks[name]:
		case !w.isLevel(name):
			w.reject(arg, rules.AssertionLevelUse, "%s is neither a kind of assertion nor an assertion level", syntax.Text(arg.Choices[0]))
		case name == runtimeLevel && value != checked:
			w.reject(arg, rules.AssertionLevelUse, "the policy of level Runtime can only be Check")
		case w.dependsOn(name, staticLevel) && value != ignored:
			w.reject(arg, rules.AssertionLevelUse, "the policy of level Static, and of those that depend on it, can only be Ignore")
		}
	}
}

func (c *checker) isLevel(name string) bool {
	_, declared := c.level(name)
	return declared
}

// dependsOn is the reflexive and transitive dependency between levels.
func (c *checker) dependsOn(level, other string) bool {
	needs, _ := c.level(level)
	return level == other || slices.ContainsFunc(needs, func(need string) bool { return c.dependsOn(need, other) })
}

// levelDependent is "assertion-level-dependent" (SPARK RM 6.9(6)). The empty name is no level.
func (c *checker) levelDependent(level, other string) bool {
	return !c.isLevel(level) || !c.isLevel(other) || other == runtimeLevel || c.dependsOn(level, other) || c.dependsOn(level, staticLevel)
}

func (c *checker) matchingLevels(a, b *entity.Entity) bool {
	return c.levelDependent(c.levelOf(a), c.levelOf(b)) && c.levelDependent(c.levelOf(b), c.levelOf(a))
}

// levelOf returns the assertion level of a ghost entity, or "".
func (c *checker) levelOf(e *entity.Entity) string {
	for e = e.Ultimate(); e != nil && e.Ghost; e = e.Scope {
		if a := e.Aspect("ghost"); a != nil && c.isLevel(cmp.Or(a.Level, keyOf(a.Value))) {
			return cmp.Or(a.Level, keyOf(a.Value))
		}
	}
	return ""
}

// policyOf returns the policy that applies to the declaration of a ghost entity.
func (c *checker) policyOf(e *entity.Entity) policy {
	e = e.Ultimate()
	if scope := e.NamedScope(); scope != nil && scope.Ghost {
		if outer := c.policyOf(scope); outer == ignored || e.Aspect("ghost") == nil {
			return outer
		}
	}
	if e.Decl == nil {
		return unspecified
	}
	return c.policyAt(e.Decl, "ghost", c.levelOf(e))
}

// policyAt returns the policy at a node for one kind of assertion and level (SPARK RM 11.4.2(3 to 6)).
func (c *checker) policyAt(at syntax.Node, mark, level string) policy {
	switch {
	case level == runtimeLevel:
		return checked
	case level != "" && c.dependsOn(level, staticLevel):
		return ignored
	}
	return policyNames[c.policyNameAt(at, mark, level)]
}

// policyNameAt returns the policy that the last pragma to apply gives, or "".
func (c *checker) policyNameAt(at syntax.Node, mark, level string) (name string) {
	for inInstance(at) {
		at = at.Header().Tree.Instance
	}
	for _, region := range c.policyRegions(at.Header().Tree) {
		if id := at.Header().ID; id < region.first || id > region.last {
			continue
		}
		for _, arg := range region.pragma.Args {
			if c.governs(arg, policyNames[keyOf(arg.Value)], mark, level) {
				name = keyOf(arg.Value)
			}
		}
	}
	return name
}

// disabledPredicate refuses a test of, or a run over, a subtype whose predicate GNAT's policy Disable takes away.
func (w *walker) disabledPredicate(x syntax.Expr, t *entity.Type) {
	switch parent := w.parent().(type) {
	case *syntax.Membership, *syntax.Iterator, *syntax.CaseArm, *syntax.Variant, *syntax.Assoc:
	case *syntax.Attribute:
		if parent.Name.Key != "first_valid" && parent.Name.Key != "last_valid" {
			return
		}
	default:
		return
	}
	for _, p := range t.Predicates() {
		for _, mark := range []string{"predicate", "static_predicate", "dynamic_predicate"} {
			applies := mark == p.Aspect.Name || mark == "predicate" || p.Aspect.Name == "predicate"
			if applies && w.policyNameAt(p.Aspect.Node, mark, "") == "disable" {
				w.violate(x, rules.AssertionLevelUse, "the policy Disable takes the predicate of %q out of this test; use Ignore", p.Owner.Name)
			}
		}
	}
}

func (c *checker) governs(arg *syntax.Assoc, value policy, mark, level string) bool {
	name := choiceKey(arg)
	switch {
	case len(arg.Choices) == 0 || name == mark:
		return true
	case name == "statement_assertions":
		return assertionPragmas[mark]
	case level == "" || !c.isLevel(name):
		return false
	case value == checked:
		return c.dependsOn(name, level)
	}
	return c.dependsOn(level, name)
}

// policyRegion is the nodes, by ID, that a pragma Assertion_Policy applies to.
type policyRegion struct {
	pragma      *syntax.Pragma
	first, last int32
}

// policyRegions returns those of a compilation unit's tree, in source order.
func (c *checker) policyRegions(tree *syntax.Tree) []policyRegion {
	regions, known := c.policies[tree]
	if known {
		return regions
	}
	for _, p := range c.configurationOf(tree) {
		if p := policyOf(p); p != nil {
			regions = append(regions, policyRegion{p, 0, int32(len(tree.Places))})
		}
	}
	var last int32
	var scan func(n syntax.Node)
	scan = func(n syntax.Node) {
		last = n.Header().ID
		var opened []int
		syntax.EachChild(n, func(child syntax.Node) {
			if p := policyOf(child); p != nil {
				opened = append(opened, len(regions))
				regions = append(regions, policyRegion{pragma: p, first: p.ID})
			}
			scan(child)
		})
		for _, i := range opened {
			regions[i].last = last
		}
	}
	if u := c.compilationUnit(tree.Unit); u != nil && u.Tree == tree && u.Item != nil && hasPolicy(u.Item) {
		scan(u.Item)
	}
	c.policies[tree] = regions
	return regions
}

// Enabling says when an entity is part of the executable. It is nil unless that is ghost, with a policy or a level.
func (r *Result) Enabling(e *entity.Entity) *pb.Enabling {
	c := r.checker
	if !c.isGhost(e) {
		return nil
	}
	level, policy := c.levelOf(e), c.policyOf(e)
	if level == "" && policy == unspecified {
		return nil
	}
	enabling := &pb.Enabling{Checked: policy == checked, Ignored: policy == ignored, Level: level, Always: level == runtimeLevel}
	for _, other := range slices.Sorted(maps.Keys(c.levels)) {
		if c.dependsOn(level, other) {
			enabling.Implies, enabling.Never = append(enabling.Implies, other), enabling.Never || other == staticLevel
		}
	}
	return enabling
}

// IgnoresCall reports whether the policy at a call leaves it out of the executable.
func (r *Result) IgnoresCall(at syntax.Node, callee *entity.Entity) bool {
	return r.checker.isGhost(callee) && r.checker.policyAt(at, "ghost", r.checker.levelOf(callee)) == ignored
}

// policyOf returns n as a pragma Assertion_Policy, or nil. Of GNAT's
// Check_Policy it keeps what is disabled, since that changes the meaning of code.
func policyOf(n syntax.Node) *syntax.Pragma {
	p, ok := n.(*syntax.Pragma)
	switch {
	case ok && p.Name.Key == "assertion_policy":
		return p
	case !ok || p.Name.Key != "check_policy":
		return nil
	}
	args := slices.Clone(p.Args)
	if len(args) == 2 && (choiceKey(args[0]) == "" || choiceKey(args[0]) == "name") {
		args = []*syntax.Assoc{{Choices: []syntax.Expr{args[0].Value}, Value: args[1].Value}}
	}
	args = slices.DeleteFunc(args, func(arg *syntax.Assoc) bool { return keyOf(arg.Value) != "disable" })
	for i, arg := range args {
		if choiceKey(arg) == "assertion" { // every kind
			args[i] = &syntax.Assoc{Value: arg.Value}
		}
	}
	return &syntax.Pragma{Base: p.Base, Name: p.Name, Args: args}
}

// hasPolicy reports whether such a pragma is among the declarations or statements of a tree.
func hasPolicy(root syntax.Node) (found bool) {
	syntax.Inspect(root, func(n syntax.Node) bool {
		found = found || policyOf(n) != nil
		return !found && !is[*syntax.Pragma](n) && !is[syntax.Expr](n)
	})
	return found
}
