// Package syntax defines the syntax tree of Ada 2022.
//
// Names stay ambiguous here: an Apply is a call, an indexing, a slice or a
// conversion until resolution decides. A tree is immutable once numbered, and
// what later phases learn about it lives in side tables indexed by Base.ID.
package syntax

// Node is any node of a syntax tree.
type Node interface {
	Header() *Base
}

// Base is embedded in every node.
type Base struct {
	Tree *Tree
	ID   int32 // dense within Tree, from 0
}

// Header returns the node's identity.
func (b *Base) Header() *Base { return b }

// Tree is one compilation unit, or one instance's copy of a generic.
type Tree struct {
	// Unit is the lower-case unit name followed by "%s" for a declaration and
	// "%b" for a body or subunit.
	Unit string
	// Places holds the stable name of each node, by ID.
	Places []Place
	// Instance is the instantiation that this copy was made for, or nil.
	Instance Node
}

// Place names a node so that an edit to another declaration leaves it alone.
type Place struct {
	Declaration string // key of the innermost declaration around the node
	Node        int32  // preorder number within it, nested declarations aside
}

// Expr is an expression, a name, a range, a choice or a subtype indication.
type Expr interface {
	Node
	expr()
}

// Stmt is a statement, a label or a pragma among statements.
type Stmt interface {
	Node
	stmt()
}

// Decl is a declaration, a body, a clause or a pragma among declarations.
type Decl interface {
	Node
	decl()
}

// TypeDef is what follows "is" in a type declaration.
type TypeDef interface {
	Node
	typeDef()
}
