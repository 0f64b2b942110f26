package syntax

// Op is an operator, spelled in lower case: "+", "/=", "mod", "and then".
type Op string

// Ident is an identifier, an operator symbol or, when defined or selected, a character literal.
type Ident struct {
	Base
	Name string // as written; an operator symbol or a character keeps its quotes
	Key  string // Name, case-folded unless it is a character literal
}

// Selected is Prefix.Selector.
type Selected struct {
	Base
	Prefix   Expr
	Selector *Ident
}

// Deref is Prefix.all.
type Deref struct {
	Base
	Prefix Expr
}

// Attribute is Prefix'Name. Its arguments, if any, are in an Apply around it.
type Attribute struct {
	Base
	Prefix Expr
	Name   *Ident
}

// Apply is Prefix (Args): a call, indexing, slice, conversion or attribute call.
type Apply struct {
	Base
	Prefix Expr
	Args   []*Assoc
}

// Qualified is Mark'Operand.
type Qualified struct {
	Base
	Mark    Expr
	Operand Expr // a Paren or an Aggregate
}

// NumberLit is a numeric literal.
type NumberLit struct {
	Base
	Text string // as written
	Real bool
}

// StringLit is a string literal. As the prefix of a name it is parsed as an Ident.
type StringLit struct {
	Base
	Value string // UTF-8, with doubled quotes undone
}

// CharLit is a character literal in an expression.
type CharLit struct {
	Base
	Value rune
}

// NullLit is the literal null.
type NullLit struct {
	Base
}

// TargetName is @ (RM 5.2.1).
type TargetName struct {
	Base
}

// Box is <>.
type Box struct {
	Base
}

// Others is the choice others.
type Others struct {
	Base
}

// BadExpr stands for text with a syntax error.
type BadExpr struct {
	Base
}

// Unary is Op X.
type Unary struct {
	Base
	Op Op
	X  Expr
}

// Binary is X Op Y, the short-circuit forms included.
type Binary struct {
	Base
	Op   Op
	X, Y Expr
}

// Membership is X [not] in Choices.
type Membership struct {
	Base
	X       Expr
	Not     bool
	Choices []Expr
}

// Paren is (X). It also surrounds conditional, quantified and declare expressions that have their own parentheses.
type Paren struct {
	Base
	X Expr
}

// Assoc is one association of a call, aggregate, constraint, pragma or instantiation.
type Assoc struct {
	Base
	Choices  []Expr    // empty when positional
	Iterator *Iterator // in an iterated association
	Key      Expr      // after "use" in an iterated association
	Value    Expr      // a Box for <>
	Guard    Expr      // after "when" in a Modifies contract, and nil elsewhere
}

// Aggregate is any aggregate.
type Aggregate struct {
	Base
	Bracket    bool
	Ancestor   Expr // before "with", in an extension aggregate
	Delta      Expr // before "with delta"
	NullRecord bool
	Items      []*Assoc
}

// Iterator is a loop parameter or iterator specification (RM 5.5, 5.5.2).
type Iterator struct {
	Base
	Name    *Ident
	Subtype Expr // after a colon, or nil
	Of      bool
	Reverse bool
	Domain  []Expr // one range or name; several choices only in an array aggregate
	Filter  Expr   // after "when", or nil
}

// IfExpr is an if expression. An elsif is an IfExpr directly in Else.
type IfExpr struct {
	Base
	Cond Expr
	Then Expr
	Else Expr // nil when absent
}

// CaseExpr is a case expression.
type CaseExpr struct {
	Base
	Selector     Expr
	Alternatives []*Assoc
}

// Quantified is a quantified expression.
type Quantified struct {
	Base
	All       bool
	Iterator  *Iterator
	Predicate Expr
}

// DeclareExpr is a declare expression (RM 4.5.9).
type DeclareExpr struct {
	Base
	Decls []Decl
	Body  Expr
}

// RaiseExpr is a raise expression.
type RaiseExpr struct {
	Base
	Exception Expr
	Message   Expr // or nil
}

// Allocator is new Subject.
type Allocator struct {
	Base
	Subpool Expr // or nil
	Subject Expr // a Qualified or a subtype indication
}

// Range is Low .. High.
type Range struct {
	Base
	Low, High Expr
}

// SubtypeIndication is a subtype mark with a null exclusion or a constraint. A bare mark is just a name.
type SubtypeIndication struct {
	Base
	NotNull   bool
	Mark      Expr
	Range     Expr // after "range": a Range, a range attribute, or a Box in an array definition
	Digits    Expr
	Delta     Expr
	Composite []*Assoc // an index or discriminant constraint
}

func (*Ident) expr()             {}
func (*Selected) expr()          {}
func (*Deref) expr()             {}
func (*Attribute) expr()         {}
func (*Apply) expr()             {}
func (*Qualified) expr()         {}
func (*NumberLit) expr()         {}
func (*StringLit) expr()         {}
func (*CharLit) expr()           {}
func (*NullLit) expr()           {}
func (*TargetName) expr()        {}
func (*Box) expr()               {}
func (*Others) expr()            {}
func (*BadExpr) expr()           {}
func (*Unary) expr()             {}
func (*Binary) expr()            {}
func (*Membership) expr()        {}
func (*Paren) expr()             {}
func (*Aggregate) expr()         {}
func (*IfExpr) expr()            {}
func (*CaseExpr) expr()          {}
func (*Quantified) expr()        {}
func (*DeclareExpr) expr()       {}
func (*RaiseExpr) expr()         {}
func (*Allocator) expr()         {}
func (*Range) expr()             {}
func (*SubtypeIndication) expr() {}
