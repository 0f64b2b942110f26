package syntax

// Mode is the mode of a parameter or formal object.
type Mode uint8

// The modes. An absent mode is In.
const (
	In Mode = iota
	InOut
	Out
)

// UnitKind tells apart the declarations that share a node type.
type UnitKind uint8

// The kinds of program unit.
const (
	Procedure UnitKind = iota
	Function
	Entry
	Package
	Task
	Protected
)

// CompilationUnit is a library item or subunit with its context.
type CompilationUnit struct {
	Base
	Context  []Decl // WithClause, UseClause and Pragma, configuration pragmas included
	Private  bool
	Separate Expr      // the parent of a subunit, or nil
	Item     Decl      // nil in a file that holds only pragmas
	Pragmas  []*Pragma // those that follow the item
	Damaged  bool      // it has a syntax error, so parts of it are missing
}

// WithClause is a with clause.
type WithClause struct {
	Base
	Limited, Private bool
	Names            []Expr
}

// UseClause is a use clause.
type UseClause struct {
	Base
	Type, All bool
	Names     []Expr
}

// Pragma is a pragma.
type Pragma struct {
	Base
	Name *Ident
	Args []*Assoc
}

// Aspect is one aspect of an aspect specification.
type Aspect struct {
	Base
	Name  *Ident
	Class bool
	Value Expr // or nil. In a Depends, "=>+ X" is an association whose value is the Unary +X
}

// ObjectDecl declares objects or, with no Type, named numbers.
type ObjectDecl struct {
	Base
	Names             []*Ident
	Aliased, Constant bool
	Type              Expr // a subtype indication, an ArrayDef or an AccessDef
	Init              Expr // or nil
	Aspects           []*Aspect
}

// ComponentDecl declares components of a record or protected type.
type ComponentDecl struct {
	Base
	Names   []*Ident
	Aliased bool
	Type    Expr
	Default Expr // or nil
	Aspects []*Aspect
}

// Param specifies parameters, discriminants or generic formal objects.
type Param struct {
	Base
	Names   []*Ident
	Aliased bool
	Mode    Mode
	Type    Expr
	Default Expr // or nil
	Aspects []*Aspect
}

// ExceptionDecl declares exceptions.
type ExceptionDecl struct {
	Base
	Names   []*Ident
	Aspects []*Aspect
}

// TypeDecl declares a type or a generic formal type.
type TypeDecl struct {
	Base
	Name                 *Ident
	Discriminants        []*Param
	UnknownDiscriminants bool
	Def                  TypeDef
	Default              Expr // after "or use" in a formal type
	Aspects              []*Aspect
}

// SubtypeDecl declares a subtype.
type SubtypeDecl struct {
	Base
	Name    *Ident
	Subtype Expr
	Aspects []*Aspect
}

// Profile is a parameter list with a result type.
type Profile struct {
	Base
	Params []*Param
	Result Expr // nil unless it is a function's
}

// SubprogramSpec specifies a subprogram or an entry.
type SubprogramSpec struct {
	Base
	Kind                      UnitKind
	Overriding, NotOverriding bool
	Parent                    Expr // the parent unit of a child, or nil
	Name                      *Ident
	Family                    Expr   // the index subtype of an entry family, or nil
	FamilyIndex               *Ident // its index in an entry body, or nil
	Profile                   *Profile
}

// SubprogramDecl declares a subprogram or entry: plain, abstract, null, expression function or generic formal.
type SubprogramDecl struct {
	Base
	Spec           *SubprogramSpec
	Formal         bool
	Abstract, Null bool
	Expression     Expr // of an expression function: a Paren or an Aggregate
	Default        Expr // of a formal subprogram: a name, a Box or nil
	Aspects        []*Aspect
}

// SubprogramBody is the body of a subprogram or entry.
type SubprogramBody struct {
	Base
	Spec     *SubprogramSpec
	Aspects  []*Aspect
	Barrier  Expr // of an entry
	Decls    []Decl
	Body     *Sequence
	NamedEnd bool // the name is repeated after "end"
}

// PackageDecl is a package specification.
type PackageDecl struct {
	Base
	Parent     Expr // the parent unit of a child, or nil
	Name       *Ident
	Aspects    []*Aspect
	Visible    []Decl
	HasPrivate bool
	Private    []Decl
	NamedEnd   bool // the name is repeated after "end"
}

// PackageBody is a package body.
type PackageBody struct {
	Base
	Parent   Expr // the parent unit of a child, or nil
	Name     *Ident
	Aspects  []*Aspect
	Decls    []Decl
	Body     *Sequence // or nil
	NamedEnd bool      // the name is repeated after "end"
}

// ConcurrentDecl declares a task or protected type, or a single such object.
type ConcurrentDecl struct {
	Base
	Kind             UnitKind
	IsType           bool
	Name             *Ident
	Discriminants    []*Param
	Aspects          []*Aspect
	Interfaces       []Expr
	Visible, Private []Decl
}

// ConcurrentBody is a task or protected body.
type ConcurrentBody struct {
	Base
	Kind    UnitKind
	Name    *Ident
	Aspects []*Aspect
	Decls   []Decl
	Body    *Sequence // nil in a protected body
}

// BodyStub is a body that "is separate".
type BodyStub struct {
	Base
	Kind    UnitKind
	Name    *Ident          // nil for a subprogram
	Spec    *SubprogramSpec // nil unless it is a subprogram
	Aspects []*Aspect
}

// GenericDecl is a generic declaration.
type GenericDecl struct {
	Base
	Formals []Decl // Param, TypeDecl, SubprogramDecl, Instantiation, UseClause and Pragma
	Item    Decl   // a PackageDecl or a SubprogramDecl
}

// Instantiation instantiates a generic, or declares a formal package.
type Instantiation struct {
	Base
	Kind                      UnitKind
	Formal                    bool // "(<>)" is one positional association whose value is a Box
	Overriding, NotOverriding bool
	Parent                    Expr // the parent unit of a child, or nil
	Name                      *Ident
	Generic                   Expr
	Args                      []*Assoc
	Aspects                   []*Aspect
}

// ObjectRenaming renames an object or an exception.
type ObjectRenaming struct {
	Base
	Name      *Ident
	Exception bool
	Type      Expr // or nil
	Renamed   Expr
	Aspects   []*Aspect
}

// SubprogramRenaming renames a subprogram.
type SubprogramRenaming struct {
	Base
	Spec    *SubprogramSpec
	Renamed Expr
	Aspects []*Aspect
}

// UnitRenaming renames a package or a generic unit.
type UnitRenaming struct {
	Base
	Kind    UnitKind
	Generic bool
	Parent  Expr // the parent unit of a child, or nil
	Name    *Ident
	Renamed Expr
	Aspects []*Aspect
}

// RepresentationClause is an attribute definition, enumeration representation or address clause.
type RepresentationClause struct {
	Base
	Subject Expr // an Attribute in an attribute definition clause
	At      bool // "use at"
	Value   Expr
}

// RecordClause is a record representation clause.
type RecordClause struct {
	Base
	Subject    Expr
	Alignment  Expr // after "at mod", or nil
	Components []*ComponentClause
}

// ComponentClause places one component.
type ComponentClause struct {
	Base
	Name     Expr
	Position Expr
	Bits     *Range
}

func (*WithClause) decl()           {}
func (*UseClause) decl()            {}
func (*Pragma) decl()               {}
func (*Pragma) stmt()               {}
func (*ObjectDecl) decl()           {}
func (*ComponentDecl) decl()        {}
func (*Param) decl()                {}
func (*ExceptionDecl) decl()        {}
func (*TypeDecl) decl()             {}
func (*SubtypeDecl) decl()          {}
func (*SubprogramDecl) decl()       {}
func (*SubprogramBody) decl()       {}
func (*PackageDecl) decl()          {}
func (*PackageBody) decl()          {}
func (*ConcurrentDecl) decl()       {}
func (*ConcurrentBody) decl()       {}
func (*BodyStub) decl()             {}
func (*GenericDecl) decl()          {}
func (*Instantiation) decl()        {}
func (*ObjectRenaming) decl()       {}
func (*SubprogramRenaming) decl()   {}
func (*UnitRenaming) decl()         {}
func (*RepresentationClause) decl() {}
func (*RecordClause) decl()         {}
