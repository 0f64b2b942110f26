// Package resolve binds the names of Ada 2022 to entities, gives expressions
// their types and static values, and enforces Ada's own legality rules.
package resolve

import (
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
)

// Lookup returns the unit with a key such as "p.q%s" or "p.q%b" (a body or a
// subunit), or nil. It must be safe for concurrent use.
type Lookup func(key string) *syntax.CompilationUnit

// Kind classifies a diagnostic.
type Kind uint8

// The kinds of diagnostic.
const (
	Illegal        Kind = iota // any other breach of Ada's rules
	UnknownName                // a name that is not declared or not visible
	WrongType                  // no interpretation fits
	Ambiguous                  // several interpretations fit
	MissingUnit                // a withed or parent unit is not there
	Limit                      // beyond a stated limit of the tool
	Unsupported                // Ada that the resolver does not model
	CertainFailure             // a check that is known to fail, under SPARK_Mode On
	IllegalUnit                // a unit that this one needs has errors, which its own check reports
)

// Diagnostic is an error at a node.
type Diagnostic struct {
	Node    syntax.Node
	Kind    Kind
	Message string
	// Contained is set if the error leaves the tree resolved, flow contracts aside, so that further rules can be checked.
	Contained bool
}

// Unit is a checked library unit.
type Unit struct {
	Name string
	// Entity is nil when the unit does not exist or its parent is missing.
	Entity *entity.Entity
	// Spec is nil for a subprogram body that is its own declaration; Body is nil when there is none.
	Spec, Body *syntax.CompilationUnit
	Subunits   []*syntax.CompilationUnit
	Info       *entity.Info
	// Config holds the configuration pragmas that apply to the unit; Lookup is the library's.
	Config []*syntax.Pragma
	Lookup Lookup
	// Diagnostics are the errors in the unit and its instances, and one for each
	// with clause that names an illegal unit. A unit that has any must not be lowered.
	Diagnostics []Diagnostic
	// Tolerated are the errors under SPARK_Mode Off. What holds them is marked Broken.
	Tolerated []Diagnostic
}

// Resolved reports whether no error keeps later passes from relying on the unit's annotations.
func (u *Unit) Resolved() bool {
	return u.Entity != nil && !slices.ContainsFunc(u.Diagnostics, func(d Diagnostic) bool { return !d.Contained })
}
