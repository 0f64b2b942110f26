package syntax

// Sequence is a handled sequence of statements.
type Sequence struct {
	Base
	Stmts    []Stmt
	Handlers []*Handler
	Finally  []Stmt // GNAT's extension
}

// Handler is an exception handler.
type Handler struct {
	Base
	Parameter *Ident // or nil
	Choices   []Expr
	Stmts     []Stmt
}

// Label is <<Name>>.
type Label struct {
	Base
	Name *Ident
}

// NullStmt is the null statement.
type NullStmt struct {
	Base
}

// AssignStmt is Target := Value.
type AssignStmt struct {
	Base
	Target, Value Expr
}

// CallStmt is a procedure or entry call, or a code statement.
type CallStmt struct {
	Base
	Call Expr
}

// IfStmt is an if statement.
type IfStmt struct {
	Base
	Arms []*IfArm // the if and each elsif
	Else []Stmt
}

// IfArm is one condition of an if statement with its statements.
type IfArm struct {
	Base
	Cond  Expr
	Stmts []Stmt
}

// CaseStmt is a case statement.
type CaseStmt struct {
	Base
	Selector Expr
	Arms     []*CaseArm
}

// CaseArm is one alternative of a case statement.
type CaseArm struct {
	Base
	Choices []Expr
	Stmts   []Stmt
}

// LoopStmt is a loop, with at most one of While and Iterator.
type LoopStmt struct {
	Base
	Name     *Ident // or nil
	While    Expr
	Iterator *Iterator
	Stmts    []Stmt
}

// BlockStmt is a block statement.
type BlockStmt struct {
	Base
	Name  *Ident // or nil
	Decls []Decl
	Body  *Sequence
}

// ExitStmt is an exit statement, or GNAT's continue statement.
type ExitStmt struct {
	Base
	Continue bool
	Loop     Expr // or nil
	When     Expr // or nil
}

// GotoStmt is a goto statement.
type GotoStmt struct {
	Base
	Label Expr
}

// ReturnStmt is a simple return statement.
type ReturnStmt struct {
	Base
	Value Expr // or nil
}

// ExtendedReturn is an extended return statement.
type ExtendedReturn struct {
	Base
	Object *ObjectDecl
	Body   *Sequence // or nil
}

// RaiseStmt is a raise statement.
type RaiseStmt struct {
	Base
	Exception Expr // nil to raise again
	Message   Expr // or nil
}

// DelayStmt is a delay statement.
type DelayStmt struct {
	Base
	Until bool
	Time  Expr
}

// AcceptStmt is an accept statement.
type AcceptStmt struct {
	Base
	Entry  *Ident
	Index  Expr // or nil
	Params []*Param
	Body   *Sequence // or nil
}

// RequeueStmt is a requeue statement.
type RequeueStmt struct {
	Base
	Entry     Expr
	WithAbort bool
}

// AbortStmt is an abort statement.
type AbortStmt struct {
	Base
	Tasks []Expr
}

// SelectStmt is any of the four select statements (RM 9.7).
type SelectStmt struct {
	Base
	Arms      []*SelectArm
	Else      []Stmt
	Abortable []Stmt // after "then abort"
}

// SelectArm is one alternative of a select statement.
type SelectArm struct {
	Base
	Guard     Expr // or nil
	Terminate bool
	Stmts     []Stmt
}

// DeclStmt is a declaration among statements, which GNAT allows as an extension.
type DeclStmt struct {
	Base
	Decl Decl
}

func (*Label) stmt()          {}
func (*NullStmt) stmt()       {}
func (*AssignStmt) stmt()     {}
func (*CallStmt) stmt()       {}
func (*IfStmt) stmt()         {}
func (*CaseStmt) stmt()       {}
func (*LoopStmt) stmt()       {}
func (*BlockStmt) stmt()      {}
func (*ExitStmt) stmt()       {}
func (*GotoStmt) stmt()       {}
func (*ReturnStmt) stmt()     {}
func (*ExtendedReturn) stmt() {}
func (*RaiseStmt) stmt()      {}
func (*DelayStmt) stmt()      {}
func (*AcceptStmt) stmt()     {}
func (*RequeueStmt) stmt()    {}
func (*AbortStmt) stmt()      {}
func (*SelectStmt) stmt()     {}
func (*DeclStmt) stmt()       {}
