package syntax

// EnumDef is an enumeration type definition.
type EnumDef struct {
	Base
	Literals []*Ident
}

// IntegerDef is a signed integer type definition.
type IntegerDef struct {
	Base
	Range *Range // nil in a formal type
}

// ModularDef is a modular type definition.
type ModularDef struct {
	Base
	Modulus Expr // a Box in a formal type
}

// RealDef is a floating point, ordinary fixed point or decimal type definition.
type RealDef struct {
	Base
	Digits, Delta Expr   // nil when absent; a Box in a formal type
	Range         *Range // or nil
}

// DiscreteDef is the formal type definition (<>).
type DiscreteDef struct {
	Base
}

// ArrayDef is an array type definition. It is an Expr as the type of an object.
type ArrayDef struct {
	Base
	Unconstrained bool
	Indexes       []Expr // if Unconstrained, each is a SubtypeIndication whose Range is a Box, or Low .. Box
	Aliased       bool
	Component     Expr
}

// RecordDef is a record type definition.
type RecordDef struct {
	Base
	Abstract, Tagged, Limited bool
	Components                *ComponentList // empty for a null record
}

// ComponentList is the components of a record or of one variant.
type ComponentList struct {
	Base
	Items   []Decl       // ComponentDecl, Pragma and RepresentationClause
	Variant *VariantPart // or nil
}

// VariantPart is the variant part of a record.
type VariantPart struct {
	Base
	Discriminant *Ident
	Variants     []*Variant
}

// Variant is one variant.
type Variant struct {
	Base
	Choices    []Expr
	Components *ComponentList
}

// AccessDef is an access type definition. It is an Expr as an anonymous type.
type AccessDef struct {
	Base
	NotNull, All, Constant, Protected bool
	Designated                        Expr     // nil for access to a subprogram
	Profile                           *Profile // nil for access to an object
}

// DerivedDef is a derived type, record extension, private extension or formal derived type.
type DerivedDef struct {
	Base
	Abstract, Limited, Synchronized bool
	Parent                          Expr
	Interfaces                      []Expr
	Extension                       *ComponentList // non-nil in a record extension
	Private                         bool           // "with private"
}

// PrivateDef is a private type definition.
type PrivateDef struct {
	Base
	Abstract, Tagged, Limited bool
}

// InterfaceDef is an interface type definition.
type InterfaceDef struct {
	Base
	Limited, Task, Protected, Synchronized bool
	Interfaces                             []Expr
}

// IncompleteDef marks an incomplete type declaration.
type IncompleteDef struct {
	Base
	Tagged bool
}

func (*EnumDef) typeDef()       {}
func (*IntegerDef) typeDef()    {}
func (*ModularDef) typeDef()    {}
func (*RealDef) typeDef()       {}
func (*DiscreteDef) typeDef()   {}
func (*ArrayDef) typeDef()      {}
func (*ArrayDef) expr()         {}
func (*RecordDef) typeDef()     {}
func (*AccessDef) typeDef()     {}
func (*AccessDef) expr()        {}
func (*DerivedDef) typeDef()    {}
func (*PrivateDef) typeDef()    {}
func (*InterfaceDef) typeDef()  {}
func (*IncompleteDef) typeDef() {}
