package resolve

import (
	"maps"
	"slices"
	"strings"
	"sync"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/predefined"
	"sparkcheck/frontend/syntax"
)

// Library analyses units on demand and remembers them. It is safe for concurrent use.
//
// The analysis of a declaration waits only for other declarations, along edges
// that were first shown not to lie on a cycle. That of a body waits only for
// declarations. Instance bodies, which need other units' bodies, come last and
// are not shared. So no goroutine can wait for itself.
type Library struct {
	lookup Lookup
	config func(key string) []*syntax.Pragma
	tables entity.Tables

	sources, specs, bodies, limitedViews memo

	graph   sync.Mutex
	acyclic map[string]bool // by unit name: no cycle can be reached from its declaration
}

// NewLibrary returns a library of the units that lookup finds and of the
// predefined ones. The configuration pragmas apply to the former.
func NewLibrary(lookup Lookup, config []*syntax.Pragma) *Library {
	return &Library{lookup: lookup, config: func(string) []*syntax.Pragma { return config }, acyclic: map[string]bool{}}
}

// Configure makes each unit's configuration pragmas depend on its key. Call it before any check.
func (l *Library) Configure(config func(key string) []*syntax.Pragma) { l.config = config }

// Check analyses the library unit with a lower-case name such as "p.q": its
// declaration, body and subunits, and the bodies of its instances.
func (l *Library) Check(name string) *Unit { return l.CheckWith(name, l.lookup) }

// Prepare analyses the declaration of a unit, if there is one, before any check asks for it.
func (l *Library) Prepare(name string) { l.spec(name) }

// CheckWith is Check with the unit's body and subunits taken from own. Nothing about them is remembered.
func (l *Library) CheckWith(name string, own Lookup) *Unit {
	tables := &entity.Tables{Shared: &l.tables}
	private := func(marker string) *checker {
		c := l.newChecker(marker)
		c.tables, c.own = tables, own
		return c
	}
	c := private("i")
	u := &Unit{Name: name, Spec: l.source(name + syntax.SpecSuffix).unit, Lookup: l.lookup}
	body := c.bodySource(name)
	var spec *analysis
	if u.Spec == nil && declaresSubprogram(body.unit) {
		spec = private("").libraryDeclaration(name, body)
	} else {
		spec = l.spec(name)
	}
	if spec != nil {
		u.Entity, u.Config = spec.entity, l.config(spec.unit.Tree.Unit)
		c.absorb(spec)
	}
	if body.unit != nil && body.unit.Separate == nil {
		analysed := private("b").libraryBody(spec, body)
		u.Body, u.Subunits = body.unit, analysed.subunits
		c.absorb(analysed)
	}
	c.expandInstances()
	c.completeLimitedViews()
	u.Diagnostics, u.Tolerated = c.diagnostics, c.tolerated
	u.Info = c.info()
	return u
}

func (c *checker) info() *entity.Info {
	return &entity.Info{
		Standard: &c.std.Standard, Tables: c.tables,
		Completions: c.completions, Added: c.added, Completed: c.completed, Nonlimited: c.nonlimitedOf,
	}
}

// bodySource returns the body or subunit with that name, which this checker is to analyse.
func (c *checker) bodySource(name string) source {
	if c.own != nil {
		if u := c.own(name + syntax.BodySuffix); u != nil {
			c.tables.Add(u.Tree)
			return source{unit: u}
		}
	}
	return c.lib.source(name + syntax.BodySuffix)
}

func declaresSubprogram(u *syntax.CompilationUnit) bool {
	if u == nil || u.Separate != nil {
		return false
	}
	_, ok := u.Item.(*syntax.SubprogramBody)
	return ok
}

// absorb makes the results of an analysis part of c's.
func (c *checker) absorb(a *analysis) {
	c.diagnostics = append(c.diagnostics, a.diagnostics...)
	c.tolerated = append(c.tolerated, a.tolerated...)
	c.instances = append(c.instances, a.instances...)
	maps.Copy(c.completions, a.completions)
	maps.Copy(c.genericBodies, a.genericBodies)
	maps.Copy(c.added, a.added)
	c.dependOn(a)
}

// memo computes each of its values once.
type memo struct{ values sync.Map }

func remember[V any](m *memo, key string, compute func() V) V {
	get, ok := m.values.Load(key)
	if !ok {
		get, _ = m.values.LoadOrStore(key, sync.OnceValue(compute))
	}
	return get.(func() V)()
}

// source is a compilation unit and where it came from.
type source struct {
	unit       *syntax.CompilationUnit
	predefined bool
}

func (l *Library) source(key string) source {
	return remember(&l.sources, key, func() source {
		if u := l.lookup(key); u != nil {
			return source{unit: u}
		}
		return source{unit: predefined.Lookup(key), predefined: true}
	})
}

// declaration returns what declares a library unit: its specification, or a subprogram body that has none.
func (l *Library) declaration(name string) source {
	if s := l.source(name + syntax.SpecSuffix); s.unit != nil {
		return s
	}
	if s := l.source(name + syntax.BodySuffix); declaresSubprogram(s.unit) {
		return s
	}
	return source{}
}

// spec returns the analysed declaration of a library unit, or nil if there is none.
func (l *Library) spec(name string) *analysis {
	return remember(&l.specs, name, func() *analysis {
		s := l.declaration(name)
		if s.unit == nil {
			return nil
		}
		return l.newChecker("").libraryDeclaration(name, s)
	})
}

// body returns the analysed body of a library unit whose generics are instantiated elsewhere, or nil if there is none.
func (l *Library) body(name string) *analysis {
	return remember(&l.bodies, name, func() *analysis {
		s := l.source(name + syntax.BodySuffix)
		if s.unit == nil || s.unit.Separate != nil {
			return nil
		}
		return l.newChecker("b").libraryBody(l.spec(name), s)
	})
}

// needs lists the units whose declarations must be analysed before that of the named one.
func (l *Library) needs(name string) []string {
	u := l.declaration(name).unit
	if u == nil {
		return nil
	}
	var names []string
	if parent := parentName(name); parent != "" {
		names = append(names, parent)
	}
	for _, with := range u.Withs() {
		if !with.Clause.Limited {
			for n := with.Unit; n != ""; n = parentName(n) {
				names = append(names, n)
			}
		}
	}
	return names
}

// closesCycle reports whether the edge from one declaration to another that it needs lies on a cycle.
func (l *Library) closesCycle(from, to string) bool {
	l.graph.Lock()
	clean := l.isAcyclic(to)
	l.graph.Unlock()
	return !clean && l.reaches(to, from, map[string]bool{})
}

func (l *Library) isAcyclic(name string) bool {
	if clean, seen := l.acyclic[name]; seen {
		return clean
	}
	l.acyclic[name] = false // meeting it again before it is done is a cycle
	clean := !slices.ContainsFunc(l.needs(name), func(n string) bool { return !l.isAcyclic(n) })
	l.acyclic[name] = clean
	return clean
}

func (l *Library) reaches(from, to string, seen map[string]bool) bool {
	if from == to || seen[from] {
		return from == to
	}
	seen[from] = true
	return slices.ContainsFunc(l.needs(from), func(n string) bool { return l.reaches(n, to, seen) })
}

func parentName(name string) string { return name[:max(strings.LastIndexByte(name, '.'), 0)] }

// unitName returns the name in a unit key.
func unitName(key string) string {
	name, _, _ := strings.Cut(key, "%")
	return name
}

// isRunTimeUnit reports whether a unit's name is among those reserved for the compiler's library.
func isRunTimeUnit(name string) bool {
	root, _, isChild := strings.Cut(name, ".")
	return isChild && (root == "ada" || root == "system" || root == "interfaces" || root == "gnat")
}
