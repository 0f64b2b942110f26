// Package entity is what resolution learns about a program: entities, types,
// and side tables that annotate the syntax tree.
//
// Only package resolve writes these structures. They are immutable once their
// unit is analysed and are shared between goroutines, so what a body adds to
// an entity of a specification is found through Info.
package entity

import (
	"sync/atomic"

	"sparkcheck/frontend/constant"
	"sparkcheck/frontend/syntax"
)

// Kind is what an entity is.
type Kind uint8

// The kinds of entity.
const (
	Invalid       Kind = iota // stands for a name that could not be resolved
	Variable                  // also a renaming of one, and a single task or protected object
	Constant                  // also a renaming of one, a choice parameter and an entry index
	Parameter                 // of a subprogram or entry
	LoopParameter             // of a loop, quantified expression or iterated association
	Component                 // of a record or protected type
	Discriminant
	Number    // a named number
	TypeName  // a type or a subtype
	Literal   // an enumeration literal
	Procedure // also an instance or a renaming
	Function  // also a user-defined operator
	Operator  // a predefined operator, made where it is named, renamed or passed
	Entry
	Package
	Generic // a generic package or subprogram
	State   // an abstract state
	Exception
	Label
	Loop           // any loop statement, named or not
	Block          // a block, or another construct that only holds declarations
	AssertionLevel // declared by pragma Assertion_Level
)

// Part is the part of its scope in which an entity is declared.
type Part uint8

// The parts. Parameters and library units are Visible; the locals of a subprogram or block are in its Body.
const (
	Visible Part = iota
	Private
	Body
	Formal // a generic formal, or what stands for it in an instance
)

// SparkMode is a value of SPARK_Mode.
type SparkMode uint8

// The modes. Unset is also Auto.
const (
	Unset SparkMode = iota
	On
	Off
)

// Entity is anything that a name can denote.
type Entity struct {
	Kind  Kind
	Name  string  // as declared; an operator keeps its quotes; "" for an unnamed loop or block
	Key   string  // as syntax.Ident.Key
	Scope *Entity // the enclosing package, subprogram, type, block or loop; nil for Standard alone
	Part  Part
	Unit  string        // key of the library item that declares it ("p.q%s", "p.q%b"); "" in Standard
	Decl  syntax.Node   // the first declaration, in the copy for an instance; nil in Standard
	Ident *syntax.Ident // the defining name, or nil

	// Type is an object's nominal subtype, a function's or literal's result
	// subtype, or the subtype that a TypeName denotes.
	Type *Type
	// Init is an object's initial value, or the default of a parameter,
	// component or discriminant. For a deferred constant, see Info.Init.
	Init syntax.Expr
	// Value is that of a named number or static constant, or a literal's position.
	Value *constant.Value
	// Mode is that of a parameter or generic formal object.
	Mode syntax.Mode
	// Variants leads from the outermost variant part to a component.
	Variants []VariantChoice

	// Params are the parameters of a subprogram or entry. Those of its body denote the same entities.
	Params []*Entity
	// Family is the index subtype of an entry family.
	Family *Type
	// Overrides lists the ancestors' subprograms that this one overrides.
	Overrides []*Entity
	// Controlling is the tagged type of which this is a dispatching operation, or nil.
	Controlling *Type

	// Renamed is the entity that a renaming of a package, generic, exception or
	// subprogram denotes, or the subprogram or literal that an Inherited one runs.
	Renamed *Entity
	// RenamedExpr is the name in a renaming, or the actual of a generic formal
	// subprogram or "in out" object. It is all there is when an object, an
	// attribute or a dereference is renamed.
	RenamedExpr syntax.Expr

	// Decls is what a package specification, task or protected type declares,
	// in order: formals, states, visible part, private part. Child units are not listed.
	Decls []*Entity
	// States are a package's abstract states. A state's options are its Aspects.
	States []*Entity
	// Instance is set on the package or subprogram that an instantiation declares.
	Instance *Instance
	// Template is the package or subprogram inside a Generic.
	Template *Entity

	// Aspects are those given in the unit of the declaration. Info.Aspects adds the body's.
	Aspects []*Aspect
	// Completion is set when the declaring unit completes the entity. Use Info.Completion.
	Completion *Completion

	// SparkMode applies to the declaration; PrivateMode to the private part of
	// a package, task or protected type, or to the full view of a private type.
	SparkMode, PrivateMode SparkMode

	Ghost        bool // by its own aspect or that of what encloses it
	Imported     bool
	Aliased      bool
	Abstract     bool // of a subprogram
	Inherited    bool // implicitly declared for a derived type; see Renamed
	Negation     bool // the "/=" that comes with the "=" in Renamed (RM 6.6)
	LibraryUnit  bool
	PrivateUnit  bool // a private child
	LibraryLevel bool // not within a subprogram, task, entry or block
	InGeneric    bool // part of a generic unit, as opposed to an instance of it
	Broken       bool // the declaration has an error, which is not reported under SPARK_Mode Off

	// Suffix follows Key in the ID: the profile, and what tells homographs apart.
	Suffix string
	// Region belongs to package resolve.
	Region any

	id atomic.Pointer[string]
}

// VariantChoice is one step into a variant part.
type VariantChoice struct {
	Discriminant *Entity
	Part         *syntax.VariantPart
	Variant      *syntax.Variant
}

// Instance describes an instance of a generic unit.
type Instance struct {
	Node    *syntax.Instantiation
	Generic *Entity
	// Copy is the analysed copy of the generic declaration. Copy.Item is the
	// instance's Decl. The copy of the body is its Completion, which only the
	// Info of the unit that holds the instantiation has.
	Copy *syntax.GenericDecl
	// Formals stand for the generic's formals, in order, and are elaborated
	// before the instance: a Constant with Init for an "in" object, a Variable with
	// RenamedExpr for an "in out" one, a subtype for a type, a renaming for the rest.
	Formals []*Entity
}

// Completion is the body of a program unit or the full declaration of a deferred constant.
type Completion struct {
	// Node is a SubprogramBody, PackageBody, ConcurrentBody, SubprogramDecl
	// (expression function or null procedure), SubprogramRenaming or ObjectDecl.
	// It is the entity's Decl when that needs no other, and nil when the subunit of Stub is missing.
	Node syntax.Node
	Stub *syntax.BodyStub // or nil
	Part Part             // where it stands in its scope
	// Aspects are those of the body and stub, unless the body is also the declaration.
	Aspects []*Aspect
	// Decls is what the body's declarative part declares, in order.
	Decls []*Entity
	// Renamed is the subprogram of a renaming-as-body, if it names one.
	Renamed *Entity
	// Type and Value are those of a deferred constant's full declaration.
	Type  *Type
	Value *constant.Value
	// SparkMode applies to the body; StatementsMode to a package body's statements.
	SparkMode, StatementsMode SparkMode
	// Broken is set when the body has an error, which is not reported under
	// SPARK_Mode Off. Its nodes may then have no annotations, or invalid ones.
	Broken bool
}

// Aspect is an aspect, however it was specified.
type Aspect struct {
	// Name is in lower case and is the aspect's: pragma Precondition gives "pre".
	// Aspects "dynamic_predicate", "static_predicate", "predicate" and
	// "ghost_predicate" stay apart; "invariant" becomes "type_invariant".
	Name  string
	Class bool
	// Value is resolved. It is nil when absent, as for most Boolean aspects.
	Value syntax.Expr
	// Level is the assertion level, in lower case, or "". An aspect that lists several levels is split.
	Level string
	// Args are the arguments of a pragma, or the items of an Annotate aspect.
	Args []*syntax.Assoc
	// Node is an Aspect, Pragma, RepresentationClause or RecordClause; for a state's option, an Ident or Assoc.
	Node syntax.Node
	// Part is where it was given: Private on the full view of a private type, Body on a body or stub.
	Part Part
}

// ID returns a lower-case name that is unique in the program and that edits to
// other declarations leave alone, such as "p.f(integer)boolean.i#2".
func (e *Entity) ID() string {
	if id := e.id.Load(); id != nil {
		return *id
	}
	id := e.Key + e.Suffix
	if scope := e.NamedScope(); scope != nil && scope.Scope != nil {
		id = scope.ID() + "." + id
	}
	e.id.Store(&id)
	return id
}

// FullName returns the expanded name as a user would write it.
func (e *Entity) FullName() string {
	if scope := e.NamedScope(); scope != nil && scope.Scope != nil {
		return scope.FullName() + "." + e.Name
	}
	return e.Name
}

// NamedScope returns the nearest enclosing scope that has a name.
func (e *Entity) NamedScope() *Entity {
	scope := e.Scope
	for scope != nil && scope.Key == "" {
		scope = scope.Scope
	}
	return scope
}

// Within reports whether e is scope or is declared inside it, child units included.
func (e *Entity) Within(scope *Entity) bool {
	for ; e != nil; e = e.Scope {
		if e == scope {
			return true
		}
	}
	return false
}

// Ultimate follows Renamed to its end. It does not follow a renaming-as-body.
func (e *Entity) Ultimate() *Entity {
	for e.Renamed != nil {
		e = e.Renamed
	}
	return e
}

// IsObject reports whether e is an object or a component of one.
func (e *Entity) IsObject() bool { return e.Kind >= Variable && e.Kind <= Discriminant }

// IsSubprogram reports whether e is a procedure, function, predefined operator or entry.
func (e *Entity) IsSubprogram() bool { return e.Kind >= Procedure && e.Kind <= Entry }

// IsOverloadable reports whether e can share its name with others in one region.
func (e *Entity) IsOverloadable() bool { return e.Kind >= Literal && e.Kind <= Entry }

// Aspect returns the first aspect of that name in e.Aspects, 'Class ones aside, or nil.
func (e *Entity) Aspect(name string) *Aspect { return findAspect(e.Aspects, name) }

func findAspect(aspects []*Aspect, name string) *Aspect {
	for _, a := range aspects {
		if a.Name == name && !a.Class {
			return a
		}
	}
	return nil
}
