package entity

import (
	"slices"
	"sync"
	"sync/atomic"

	"sparkcheck/frontend/constant"
	"sparkcheck/frontend/syntax"
)

// Form says what an ambiguous piece of syntax turned out to be.
type Form uint8

// The forms.
const (
	// Plain is any node whose syntax says it all, a predefined infix operator included.
	Plain Form = iota
	// Named is an Ident, or a Selected that is an expanded name; see Info.Entity.
	Named
	// Subtype is a name, attribute, range or subtype indication that denotes the subtype Info.Type.
	Subtype
	// CurrentInstance is the name of a type, standing for its value in a
	// predicate, invariant or similar (RM 8.6(17)). Info.Entity is the type's name.
	CurrentInstance
	// Selection is a Selected that names the component, discriminant, entry or protected operation Info.Entity.
	Selection
	// Called is an Apply, Ident, Selected, Deref, Unary or Binary that is a call; see Info.Call.
	Called
	// Indexing is an Apply that indexes an array or an entry family.
	Indexing
	// Slice is an Apply that slices an array. Its argument has the form Subtype.
	Slice
	// Conversion is an Apply that converts to the subtype Info.Type.
	Conversion
	// AttributeCall is an Apply that gives an attribute its arguments.
	AttributeCall
	// GeneralizedIndexing is an Apply on a container (RM 4.1.6). Info.Call has the indexing function.
	GeneralizedIndexing
	// UserLiteral is a literal that the function Info.Entity converts (RM 4.2.1).
	UserLiteral
	// ContainerAggregate is an aggregate of a type with the aspect Aggregate (RM 4.3.5).
	ContainerAggregate
	// Subaggregate is an aggregate or string for an inner dimension. Its type is that of the whole array.
	Subaggregate
)

// Call is a resolved call.
type Call struct {
	// Callee is the subprogram as named, whose parameters and defaults apply;
	// Callee.Ultimate() is the one that runs. That has the kind Operator for a
	// predefined operator, and a RenamedExpr if it renames an attribute. For an
	// indirect call, Callee is the Profile of the access type.
	Callee *Entity
	// Actuals has one expression for each of Callee.Params; nil takes the default.
	// In prefixed notation the first is the prefix, under a node for any implicit ".all" or 'Access.
	Actuals []syntax.Expr
	// Target is the access value of an indirect call, or the task or protected object of an external one.
	Target syntax.Expr
	// Index selects the member of an entry family.
	Index syntax.Expr
	// Negated is set when the result is that of Callee.Ultimate(), an "=", negated.
	Negated     bool
	Indirect    bool
	Prefixed    bool
	Dispatching bool // a controlling operand is class-wide
}

// ComponentValue is one component of a record aggregate.
type ComponentValue struct {
	Component *Entity
	Value     syntax.Expr // a Box for <>; several components may share one expression
}

// IterationKind says what an iterator runs over.
type IterationKind uint8

// The kinds of iteration.
const (
	OverRange     IterationKind = iota // the parameter's subtype is the range, or the index subtype when there are several choices
	OverArray                          // "of" an array
	OverIterable                       // "in" or "of" a type with GNAT's aspect Iterable
	OverIterator                       // "in" an iterator object (RM 5.5.2)
	OverContainer                      // "of" a type with a Default_Iterator
)

// Note is all that is known about one node. Read it through Info.
type Note struct {
	Type, Expected *Type
	Entity         *Entity
	Value          *constant.Value
	Detail         any // a *Call, []ComponentValue, []*Entity, IterationKind or *syntax.AssignStmt
	Form           Form
	Dereferenced   bool
}

// Tables holds the notes of analysed trees. It is safe for concurrent use.
type Tables struct {
	// Shared holds the trees that outlive these tables, or is nil.
	Shared *Tables
	trees  sync.Map
	latest atomic.Pointer[Table] // most questions are about the same tree as the one before
}

// Table is what is known about one tree.
type Table struct {
	Notes []Note // by node ID
	// Origin is the node that an instance's tree is a copy of, or nil.
	Origin syntax.Node
	tree   *syntax.Tree
}

// Of returns the table of a tree, which it adds if there is none.
func (t *Tables) Of(tree *syntax.Tree) *Table {
	if latest := t.latest.Load(); latest != nil && latest.tree == tree {
		return latest
	}
	for tables := t; tables != nil; tables = tables.Shared {
		if table, ok := tables.trees.Load(tree); ok {
			t.latest.Store(table.(*Table))
			return table.(*Table)
		}
	}
	return t.Add(tree)
}

// Add gives a tree a table here, whether or not Shared has one.
func (t *Tables) Add(tree *syntax.Tree) *Table {
	table, _ := t.trees.LoadOrStore(tree, &Table{Notes: make([]Note, len(tree.Places)), tree: tree})
	t.latest.Store(table.(*Table))
	return table.(*Table)
}

// Standard names the parts of package Standard that the language relies on.
type Standard struct {
	Package                                         *Entity
	Boolean, Integer, Natural, Positive             *Type
	Float, Duration                                 *Type
	Character, WideCharacter, WideWideCharacter     *Type
	String, WideString, WideWideString              *Type
	UniversalInteger, UniversalReal, UniversalFixed *Type
}

// Info answers for any node of a checked unit, of the units that it depends on, and of their instances.
// It is for one goroutine.
type Info struct {
	Standard *Standard
	Tables   *Tables
	// Completions holds what the unit's bodies add to entities declared elsewhere.
	Completions map[*Entity]*Completion
	// Added holds the aspects that pragmas in those bodies give to entities declared elsewhere.
	Added map[*Entity][]*Aspect
	// Completed maps incomplete types to the full types that the unit knows.
	Completed map[*Definition]*Type
	// Nonlimited maps the entities of limited views to those that they stand for. Entity applies it.
	Nonlimited map[*Entity]*Entity

	// Most questions are about the same tree or entity as the one before.
	lastTree    *syntax.Tree
	lastNotes   []Note
	lastEntity  *Entity
	lastAspects []*Aspect
}

func (i *Info) note(n syntax.Node) *Note {
	b := n.Header()
	if b.Tree != i.lastTree {
		i.lastTree, i.lastNotes = b.Tree, i.Tables.Of(b.Tree).Notes
	}
	return &i.lastNotes[b.ID]
}

// Form returns what a node turned out to be.
func (i *Info) Form(n syntax.Node) Form { return i.note(n).Form }

// Type returns the type of an expression, or nil if it has none.
//
// For a name, call, conversion or qualified expression that is its nominal
// subtype; for a slice, a subtype with the slice's range; for a predefined
// operator, the base subtype; for an aggregate, string or conditional expression,
// the subtype that the context expects. Numeric literals, named numbers and
// attributes such as 'Length have the base subtype that they are implicitly
// converted to, and stay universal only where the context names no type.
// A range, subtype indication, ArrayDef or AccessDef has the subtype that it denotes.
func (i *Info) Type(n syntax.Node) *Type {
	note := i.note(n)
	if full := i.nonlimited(note.Entity); full != nil {
		return full.Type
	}
	return note.Type
}

// Expected returns the subtype that the context gives an expression (that of the
// target, formal, component or index; the base subtype for an operand), or nil.
func (i *Info) Expected(n syntax.Node) *Type { return i.note(n).Expected }

// Value returns the value of a static expression, or nil.
func (i *Info) Value(n syntax.Node) *constant.Value { return i.note(n).Value }

// Entity returns what a name denotes or a defining Ident declares, or nil. It also gives:
//   - for a call, its Callee; for F'Result, the function;
//   - for a declaration, body, stub or instantiation of one entity, that entity;
//   - for a loop, block or Iterator, the Loop, Block or LoopParameter;
//   - for an exit statement or X'Loop_Entry, the Loop; for a goto, the Label;
//   - for a return statement, the subprogram; for an accept statement, the entry;
//   - for a pragma or clause that specifies an aspect, the (last) entity that has it.
func (i *Info) Entity(n syntax.Node) *Entity {
	e := i.note(n).Entity
	if full := i.nonlimited(e); full != nil {
		return full
	}
	return e
}

func (i *Info) nonlimited(e *Entity) *Entity {
	if len(i.Nonlimited) == 0 { // as it nearly always is, and this spares a call
		return nil
	}
	return i.Nonlimited[e]
}

// Call returns the call that a node makes, or nil. A predefined operator written infix makes none.
func (i *Info) Call(n syntax.Node) *Call {
	call, _ := i.note(n).Detail.(*Call)
	return call
}

// Dereferenced reports whether a prefix is implicitly dereferenced: it is an
// access value, or a reference object (RM 4.1.5). Type is that before the dereference.
func (i *Info) Dereferenced(n syntax.Node) bool { return i.note(n).Dereferenced }

// Components returns the values of a record aggregate in the order of the type,
// discriminants first. For an extension, delta or 'Update aggregate, it has just those given.
func (i *Info) Components(n *syntax.Aggregate) []ComponentValue {
	values, _ := i.note(n).Detail.([]ComponentValue)
	return values
}

// Guesses returns what a name could denote that did not resolve, in code that is not under SPARK_Mode.
func (i *Info) Guesses(n syntax.Node) []*Entity {
	all, _ := i.note(n).Detail.([]*Entity)
	return all
}

// Iteration returns what an iterator runs over.
func (i *Info) Iteration(n *syntax.Iterator) IterationKind {
	kind, _ := i.note(n).Detail.(IterationKind)
	return kind
}

// Assignment returns the statement whose target @ stands for.
func (i *Info) Assignment(n *syntax.TargetName) *syntax.AssignStmt {
	stmt, _ := i.note(n).Detail.(*syntax.AssignStmt)
	return stmt
}

// Completion returns an entity's body or full declaration, or nil if this unit does not see one.
func (i *Info) Completion(e *Entity) *Completion {
	if e.Kind == Parameter || e.Kind == LoopParameter || e.IsObject() && e.Init != nil { // the commonest questions, and nothing completes these
		return nil
	}
	if c := i.Completions[e]; c != nil {
		return c
	}
	return e.Completion
}

// Init returns an object's initial value, from the full declaration of a deferred constant; or nil.
func (i *Info) Init(e *Entity) syntax.Expr {
	if c := i.Completion(e); c != nil {
		if full, ok := c.Node.(*syntax.ObjectDecl); ok {
			return full.Init
		}
	}
	return e.Init
}

// Complete returns the full type for an Incomplete one, if this unit knows it, and otherwise t.
func (i *Info) Complete(t *Type) *Type {
	if full := i.Completed[t.Def]; full != nil {
		return full
	}
	return t
}

// Aspects returns the aspects of an entity's declaration, then those of its stub and body.
func (i *Info) Aspects(e *Entity) []*Aspect {
	if e != i.lastEntity {
		i.lastEntity, i.lastAspects = e, i.gatherAspects(e)
	}
	return i.lastAspects
}

func (i *Info) gatherAspects(e *Entity) []*Aspect {
	all := e.Aspects
	if c := i.Completion(e); c != nil && len(c.Aspects) > 0 {
		all = slices.Concat(all, c.Aspects)
	}
	if added := i.Added[e]; len(added) > 0 {
		all = slices.Concat(all, added)
	}
	return all
}

// Aspect returns the first of Aspects with that lower-case name, 'Class ones
// aside, or nil. Pragmas can give several "pre", "post" and "annotate" aspects.
func (i *Info) Aspect(e *Entity, name string) *Aspect { return findAspect(i.Aspects(e), name) }

// Holds reports whether a Boolean aspect is present and not False.
func (i *Info) Holds(a *Aspect) bool {
	if a == nil || a.Value == nil {
		return a != nil
	}
	v := i.Value(a.Value)
	return v == nil || v.IsTrue()
}

// Has reports whether an entity itself has a Boolean aspect that is not False.
func (i *Info) Has(e *Entity, name string) bool { return i.Holds(i.Aspect(e, name)) }
