package resolve

import (
	"fmt"
	"strconv"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
)

// analysis is the outcome of analysing one library item. It is immutable once shared.
type analysis struct {
	unit     *syntax.CompilationUnit
	entity   *entity.Entity
	inside   place // just outside the unit's own region, for its body and children
	subunits []*syntax.CompilationUnit

	diagnostics, tolerated []Diagnostic

	completions   map[*entity.Entity]*entity.Completion
	added         map[*entity.Entity][]*entity.Aspect
	completed     map[*entity.Definition]*entity.Type
	genericBodies map[*entity.Entity]*genericBody
	instances     []*entity.Entity // whose bodies are still to be made

	closure      map[string]*analysis // the declarations that it depends on, by unit name
	limitedViews map[string]*limitedView
}

// place is everything about a point of the text that affects what is written there.
type place struct {
	frame *frame
	units *context
	scope *entity.Entity
	part  entity.Part
	key   string // of the library item

	mode       entity.SparkMode
	ghost      bool
	generic    bool // within a generic unit
	extensions bool // pragma Extensions_Allowed
	// integerAddresses is set by GNAT's pragma Allow_Integer_Address.
	integerAddresses bool
	site             *site

	completion *entity.Completion // the innermost body
	callable   *entity.Entity     // what a return statement leaves
	assignment *syntax.AssignStmt
	postOf     *entity.Entity // the subprogram whose 'Result and 'Old may be named
	inHandler  bool
	updating   bool // the name is wanted as a variable
}

// checker analyses one library item, or the instance bodies of one unit.
type checker struct {
	*analysis
	place
	lib    *Library
	tables *entity.Tables
	own    Lookup // gives the body and subunits of the unit being checked, or is nil
	std    *standard

	declaring string // the unit's name, when this is the analysis of its declaration
	marker    string // keeps the IDs that it numbers apart from other checkers'

	owned        map[*entity.Entity]bool // what it made, and so may change
	homonyms     map[homonym]int
	scratch      scratch
	deferred     []*deferral
	waiting      map[*entity.Aspect]*deferral
	reported     map[syntax.Node]bool
	missing      []*missingUnit
	nonlimitedOf map[*entity.Entity]*entity.Entity
	expanded     map[*entity.Entity]bool
	excused      bool // the unit's declaration has errors, which can cause others here
	faults       int  // errors so far, tolerated and silent ones included
	copies       int  // declarations and bodies copied for instances
	copied       int  // the nodes in them

	lastTree  *syntax.Tree
	lastNotes []entity.Note
}

type homonym struct {
	scope *entity.Entity
	key   string
}

func (l *Library) newChecker(marker string) *checker {
	std := standardPackage()
	return &checker{
		analysis: &analysis{
			completions:   map[*entity.Entity]*entity.Completion{},
			added:         map[*entity.Entity][]*entity.Aspect{},
			completed:     map[*entity.Definition]*entity.Type{},
			genericBodies: map[*entity.Entity]*genericBody{},
			closure:       map[string]*analysis{},
			limitedViews:  map[string]*limitedView{},
		},
		place:    place{frame: &frame{region: regionOf(std.Package), limit: unlimited}, scope: std.Package},
		lib:      l,
		tables:   &l.tables,
		std:      std,
		marker:   marker,
		owned:    map[*entity.Entity]bool{},
		homonyms: map[homonym]int{},
		scratch:  scratch{byTree: map[*syntax.Tree][]*reading{}},
		waiting:  map[*entity.Aspect]*deferral{},
		reported: map[syntax.Node]bool{},
		expanded: map[*entity.Entity]bool{},
	}
}

// restore returns to a place. It is meant for "defer c.restore(c.place)".
func (c *checker) restore(p place) { c.place = p }

// at runs f at another place.
func (c *checker) at(p place, f func()) {
	defer c.restore(c.place)
	c.place = p
	f()
}

func (c *checker) note(n syntax.Node) *entity.Note {
	b := n.Header()
	if b.Tree != c.lastTree {
		c.lastTree, c.lastNotes = b.Tree, c.tables.Of(b.Tree).Notes
	}
	return &c.lastNotes[b.ID]
}

// report records an error, at most one for each node.
func (c *checker) report(n syntax.Node, kind Kind, format string, args ...any) {
	c.fault()
	if c.reported[n] {
		return
	}
	c.reported[n] = true
	d := Diagnostic{Node: n, Kind: kind, Message: fmt.Sprintf(format, args...)}
	if c.mode == entity.Off {
		c.tolerated = append(c.tolerated, d)
	} else {
		c.diagnostics = append(c.diagnostics, d)
	}
}

// contained does work whose errors spoil no more than one name or flow contract.
func (c *checker) contained(work func()) {
	first, faults, broken := len(c.diagnostics), c.faults, c.completion != nil && c.completion.Broken
	work()
	if len(c.diagnostics) == first {
		return
	}
	for i := first; i < len(c.diagnostics); i++ {
		c.diagnostics[i].Contained = true
	}
	if c.faults = faults; c.completion != nil {
		c.completion.Broken = broken
	}
}

func (c *checker) hasErrors() bool { return c.excused || len(c.diagnostics) > 0 }

// fault notes that what is being analysed cannot be relied on.
func (c *checker) fault() {
	c.faults++
	if c.completion != nil {
		c.completion.Broken = true
	}
}

func (c *checker) errorf(n syntax.Node, format string, args ...any) {
	c.report(n, Illegal, format, args...)
}

// breach reports the breach of a rule that is checked in a generic unit and not again in its instances (RM 12.3(11)).
func (c *checker) breach(n syntax.Node, format string, args ...any) {
	if c.site == nil {
		c.errorf(n, format, args...)
	}
}

// newEntity makes an entity at the current place, without declaring it.
func (c *checker) newEntity(kind entity.Kind, name *syntax.Ident, decl syntax.Node) *entity.Entity {
	e := &entity.Entity{
		Kind: kind, Scope: c.scope, Part: c.part, Unit: c.key, Decl: decl, Ident: name,
		SparkMode: c.mode, PrivateMode: c.mode, Ghost: c.ghost, InGeneric: c.generic,
	}
	e.LibraryLevel = c.scope.LibraryLevel && (c.scope.Kind == entity.Package || c.part == entity.Formal)
	if name != nil {
		e.Name, e.Key = name.Name, name.Key
		c.note(name).Entity = e
	}
	if c.scope.Key == "" && name != nil {
		h := homonym{e.NamedScope(), e.Key}
		c.homonyms[h]++
		e.Suffix = "#" + c.marker + strconv.Itoa(c.homonyms[h])
	}
	c.owned[e] = true
	return e
}

// declared makes the one entity of a declaration, without making it visible.
func (c *checker) declared(kind entity.Kind, name *syntax.Ident, decl syntax.Node) *entity.Entity {
	e := c.newEntity(kind, name, decl)
	c.note(decl).Entity = e
	return e
}

// completionOf returns what completes e so far, or nil.
func (c *checker) completionOf(e *entity.Entity) *entity.Completion {
	if done := c.completions[e]; done != nil {
		return done
	}
	return e.Completion
}

// complete records that node completes e. A stub's record is reused for its subunit.
func (c *checker) complete(e *entity.Entity, node syntax.Node) *entity.Completion {
	done := c.completionOf(e)
	if done == nil || done.Node != nil {
		done = &entity.Completion{Part: c.part, SparkMode: c.mode, StatementsMode: c.mode}
		if c.owned[e] && e.Completion == nil {
			e.Completion = done
		} else {
			c.completions[e] = done
		}
	}
	done.Node = node
	return done
}

// deferral is work that waits for the end of a list of declarations (RM 13.1.1(11)).
type deferral struct {
	place  place
	owner  *entity.Entity
	work   func()
	layout bool // it resolves a representation aspect
}

func (c *checker) later(owner *entity.Entity, work func()) *deferral {
	d := &deferral{place: c.place, owner: owner, work: work}
	c.deferred = append(c.deferred, d)
	return d
}

// run does deferred work, unless it is done or under way.
func (c *checker) run(d *deferral) {
	if d == nil || d.work == nil {
		return
	}
	work, faults := d.work, c.faults
	d.work = nil
	c.at(d.place, work)
	if c.faults > faults && c.owned[d.owner] && d.place.part == d.owner.Part && d.owner.Kind != entity.Package {
		d.owner.Broken = true
	}
}

// flush does the work deferred since there were mark items.
func (c *checker) flush(mark int) {
	for i := mark; i < len(c.deferred); i++ {
		c.run(c.deferred[i])
	}
	c.deferred = c.deferred[:mark]
}
