// Package semantics enforces those legality rules of Ada that need only the
// results of resolution. Proof relies on them: on choices that cover every
// value once, and on constants that nothing assigns.
package semantics

import (
	"fmt"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/resolve"
	"sparkcheck/frontend/syntax"
)

// Check adds to the diagnostics of a unit that is resolved. It passes
// over what is under SPARK_Mode Off or broken, and over instances, whose
// generic units are checked instead (RM 12.3(11)).
func Check(unit *resolve.Unit) {
	if !unit.Resolved() {
		return
	}
	c := &checker{Info: unit.Info, unit: unit, reported: map[syntax.Node]bool{}, expanding: map[*entity.Type]bool{}}
	c.visitor = c.visit
	for _, part := range []*syntax.CompilationUnit{unit.Spec, unit.Body} {
		if part != nil {
			c.visit(part.Item)
		}
	}
}

type checker struct {
	*entity.Info
	context
	unit     *resolve.Unit
	reported map[syntax.Node]bool
	visitor  func(syntax.Node)
	path     []syntax.Node // the current node and those around it, outermost first
	// expanding holds the subtypes whose predicates are being read, as one can name itself.
	expanding map[*entity.Type]bool
}

// context is what the constructs around a node say about it.
type context struct {
	scope    *entity.Entity // the innermost program unit
	mode     entity.SparkMode
	dead     bool // a static condition keeps it from being run
	inAspect bool
}

func (c *checker) errorf(at syntax.Node, format string, args ...any) {
	c.report(at, resolve.Illegal, format, args...)
}

func (c *checker) report(at syntax.Node, kind resolve.Kind, format string, args ...any) {
	if !c.reported[at] {
		c.reported[at] = true
		c.unit.Diagnostics = append(c.unit.Diagnostics, resolve.Diagnostic{Node: at, Kind: kind, Message: fmt.Sprintf(format, args...), Contained: true})
	}
}

func (c *checker) visit(n syntax.Node) {
	if _, isIdent := n.(*syntax.Ident); isIdent && c.Value(n) == nil && c.Form(n) != entity.Called {
		return // a third of all nodes, and no rule is about them
	}
	outer := c.context
	c.path = append(c.path, n)
	if d, ok := n.(syntax.Decl); !ok || c.enter(d) {
		if e, ok := n.(syntax.Expr); ok && c.Value(e) != nil {
			c.staticExpression(e)
			syntax.Inspect(e, c.staticPart)
		} else {
			c.check(n)
			c.children(n)
		}
	}
	c.context, c.path = outer, c.path[:len(c.path)-1]
}

// enter moves into a declaration, and reports whether it is to be checked.
func (c *checker) enter(d syntax.Decl) bool {
	switch d.(type) {
	case *syntax.Pragma, *syntax.RepresentationClause, *syntax.RecordClause, *syntax.UseClause, *syntax.GenericDecl:
		return true
	}
	e := c.Entity(d)
	if e == nil {
		e = c.Entity(syntax.DefiningName(d))
	}
	if e == nil || e.Broken {
		return false
	}
	if e.Template != nil {
		e = e.Template
	}
	if e.IsSubprogram() || e.Kind == entity.Package || syntax.IsBody(d) {
		c.scope = e
	}
	c.mode = e.SparkMode
	if completion := c.Completion(e); completion != nil && (completion.Node == d || completion.Stub == d) {
		c.mode = completion.SparkMode
		if completion.Broken {
			return false
		}
	}
	if c.mode != entity.Off {
		c.aspects(d, e)
	}
	return c.mode != entity.Off
}

func (c *checker) check(n syntax.Node) {
	switch n := n.(type) {
	case *syntax.ObjectDecl:
		c.objectDeclaration(n)
	case *syntax.SubprogramBody:
		c.subprogramBody(n)
		c.freezing(n.Decls)
	case *syntax.SubprogramDecl:
		if n.Expression != nil {
			c.staticallyTagged(n.Expression, c.scope.Type)
		}
	case *syntax.PackageDecl:
		c.freezing(n.Visible, n.Private)
	case *syntax.PackageBody:
		c.freezing(n.Decls)
	case *syntax.BlockStmt:
		c.freezing(n.Decls)
	case *syntax.RecordClause:
		c.recordClause(n)
	case *syntax.Instantiation:
		c.instantiation(n)
	case *syntax.GenericDecl:
		c.genericFormals(n)
	case *syntax.TypeDecl:
		c.typeDeclaration(n)
	case *syntax.ComponentDecl:
		c.componentDeclaration(n)
	case *syntax.ObjectRenaming:
		c.lasting(n.Renamed, "renamed")
	case *syntax.SubprogramSpec:
		c.specification(n)
	case *syntax.ArrayDef:
		c.indexSubtypes(n)
	case *syntax.Iterator:
		c.iterator(n)
	case *syntax.Sequence:
		c.handlers(n)
	case *syntax.GotoStmt:
		c.gotoStatement(n)
	case *syntax.DeclareExpr:
		c.declareExpression(n)
	case *syntax.Attribute:
		c.attribute(n)
	case *syntax.VariantPart:
		c.variantPart(n)
	case *syntax.SubtypeIndication:
		c.constraint(n)
	case *syntax.AssignStmt:
		c.assignment(n)
	case *syntax.ReturnStmt:
		c.returnStatement(n)
	case *syntax.CaseStmt:
		c.caseStatement(n)
	case *syntax.CaseExpr:
		c.caseExpression(n)
	case *syntax.Aggregate:
		c.aggregate(n)
	case *syntax.Qualified:
		c.fits(n.Operand, c.Type(n))
	case *syntax.Selected:
		c.selection(n)
	case *syntax.Apply:
		c.application(n)
	}
	if _, isExpr := n.(syntax.Expr); isExpr && c.Form(n) == entity.Called {
		c.call(n, c.Call(n))
	}
}

func (c *checker) application(n *syntax.Apply) {
	switch c.Form(n) {
	case entity.Conversion:
		c.conversion(n)
	case entity.Indexing, entity.Slice:
		c.indexes(n)
		c.predicateUses(n)
	}
}

// children visits what is below n, in the context that n gives each part.
func (c *checker) children(n syntax.Node) {
	switch n := n.(type) {
	case *syntax.Aspect:
		c.inAspect = true
	case *syntax.Pragma:
		c.inAspect = true
	case *syntax.PackageDecl:
		visitAll(c, n.Aspects)
		visitAll(c, n.Visible)
		if c.mode = c.scope.PrivateMode; c.mode != entity.Off {
			visitAll(c, n.Private)
		}
		return
	case *syntax.PackageBody:
		visitAll(c, n.Decls)
		if completion := c.Completion(c.scope); n.Body != nil && completion != nil && completion.StatementsMode != entity.Off {
			c.mode = completion.StatementsMode
			c.visit(n.Body)
		}
		return
	case *syntax.BodyStub:
		if completion := c.Completion(c.Entity(n)); completion != nil && completion.Node != nil {
			c.visit(completion.Node)
		}
	}
	if !c.branches(n) {
		syntax.EachChild(n, c.visitor)
	}
}

func visitAll[N syntax.Node](c *checker, nodes []N) {
	for _, n := range nodes {
		c.visit(n)
	}
}

// branches visits the parts of a conditional construct, and reports whether n is one.
func (c *checker) branches(n syntax.Node) bool {
	switch n := n.(type) {
	case *syntax.IfStmt:
		for _, arm := range n.Arms {
			c.guarded(arm.Cond, true, func() { visitAll(c, arm.Stmts) })
		}
		visitAll(c, n.Else)
	case *syntax.IfExpr:
		c.guarded(n.Cond, true, func() { c.visit(n.Then) })
		if n.Else != nil {
			c.visit(n.Else)
		}
	case *syntax.Binary:
		if n.Op != "and then" && n.Op != "or else" {
			return false
		}
		c.guarded(n.X, n.Op == "and then", func() { c.visit(n.Y) })
	case *syntax.CaseStmt:
		c.dead = c.dead || c.Value(n.Selector) != nil
		return false
	case *syntax.CaseExpr:
		c.dead = c.dead || c.Value(n.Selector) != nil
		return false
	default:
		return false
	}
	return true
}

// guarded visits a condition and what runs when it has the wanted value. It
// leaves the context of what runs otherwise.
func (c *checker) guarded(condition syntax.Expr, wanted bool, visit func()) {
	c.visit(condition)
	v, dead := c.Value(condition), c.dead
	c.dead = dead || v != nil && v.IsTrue() != wanted
	visit()
	c.dead = dead || v != nil && v.IsTrue() == wanted
}
