package lower

import (
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
)

// Code outside SPARK is not lowered. What its text names bounds its effects,
// which is enough to generate the contracts that its callers need.

func (l *lowerer) outsideDeclarations(decls []syntax.Decl) {
	for _, d := range decls {
		l.outsideDeclaration(d)
	}
}

// outsideDeclaration adds what a declaration outside SPARK declares, and notes what its elaboration names.
func (l *lowerer) outsideDeclaration(d syntax.Decl) {
	e := l.declared(d)
	if l.noteGeneric(e); e == nil || e.Kind == entity.Invalid || isGeneric(e) || e.Renamed != nil {
		return
	}
	switch d := d.(type) {
	case *syntax.ObjectDecl:
		l.noteNames(d, l.code)
		for _, name := range d.Names {
			if object := l.info.Entity(name); object != nil && object.IsObject() {
				if id := l.objectID(object); l.objects[id].Initialized {
					l.code.Writes = appendNew(l.code.Writes, id)
				}
			}
		}
	case *syntax.PackageDecl:
		l.packageSpec(e)
		l.elaborate(e, false, d)
	case *syntax.Instantiation:
		if e.Instance != nil && e.Kind == entity.Package {
			l.instantiation(d, e)
		} else if e.Instance != nil {
			if l.checksHere() {
				l.checkActuals(e)
			}
			l.subprogramID(e)
		}
	case *syntax.ConcurrentDecl:
		if !d.IsType {
			l.objectID(l.singleObject(e.Type.Def.Entity))
		}
	case *syntax.PackageBody, *syntax.BodyStub, *syntax.SubprogramDecl, *syntax.SubprogramBody:
		if e.Kind == entity.Package {
			l.body(d, e)
		} else if e.IsSubprogram() {
			l.subprogramID(e)
		}
	}
}

func appendNew(ids []string, id string) []string {
	if slices.Contains(ids, id) {
		return ids
	}
	return append(ids, id)
}

// nameCollector finds the reads, writes and calls in a piece of text.
type nameCollector struct {
	*lowerer
	into *pb.Code
	// owner is the subprogram whose body it is, if any. Its own declarations are left out.
	owner *entity.Entity
	// iterated gives the array that each parameter of a "for ... of" loop is a view into.
	iterated map[*entity.Entity]syntax.Expr
	// formalNames holds the associations of calls, whose choices name parameters and read nothing.
	formalNames map[*syntax.Assoc]bool
}

func (l *lowerer) noteNames(n syntax.Node, into *pb.Code) {
	c := &nameCollector{lowerer: l, into: into, iterated: map[*entity.Entity]syntax.Expr{}, formalNames: map[*syntax.Assoc]bool{}}
	if e := l.info.Entity(n); e != nil && e.IsSubprogram() {
		c.owner = e
	}
	c.collect(n)
}

func (c *nameCollector) isLocal(e *entity.Entity) bool {
	if c.owner == nil {
		return !e.LibraryLevel && (e.Scope.Kind == entity.Block || e.Scope.Kind == entity.Loop)
	}
	return e != c.owner && e.Within(c.owner) && (e.Part != entity.Formal || e.Scope != c.owner)
}

func (c *nameCollector) collect(root syntax.Node) {
	syntax.Inspect(root, func(n syntax.Node) bool {
		switch n := n.(type) {
		case nil, *syntax.GenericDecl:
			return false
		case *syntax.Aspect:
			return !slices.Contains([]string{"global", "depends", "refined_global", "refined_depends"}, n.Name.Key)
		case *syntax.AssignStmt:
			c.write(n.Target)
			if c.info.Form(n.Target) == entity.Named && c.itemEntity(n.Target) == c.info.Entity(n.Target) {
				c.collect(n.Value)
				return false
			}
		case *syntax.Assoc:
			if c.formalNames[n] {
				c.collect(n.Value)
				return false
			}
		case *syntax.DelayStmt:
			if t := c.info.Type(n.Time); t != nil && t.Class() != entity.InvalidType {
				c.into.Calls = appendNew(c.into.Calls, c.delayID(t))
			}
		case *syntax.Attribute:
			c.attributeOf(n)
		case *syntax.Apply:
			for _, arg := range n.Args {
				c.formalNames[arg] = true
			}
		case *syntax.Iterator:
			if n.Of {
				c.writeThrough(n)
			}
		case *syntax.Instantiation, *syntax.BodyStub:
			c.elsewhere(n)
		}
		c.name(n)
		return true
	})
}

// attributeOf takes an object whose address escapes to be written.
func (c *nameCollector) attributeOf(n *syntax.Attribute) {
	switch n.Name.Key {
	case "address", "access", "unchecked_access", "unrestricted_access":
		c.write(n.Prefix)
	}
}

// writeThrough takes an array to be written if the parameter of a loop over it may be.
func (c *nameCollector) writeThrough(it *syntax.Iterator) {
	if parameter := c.info.Entity(it); parameter != nil {
		c.iterated[parameter] = it.Domain[0]
	}
}

// elsewhere follows a local instance or stub to its text.
func (c *nameCollector) elsewhere(n syntax.Node) {
	e := c.info.Entity(n)
	if e == nil {
		return
	}
	if e.Instance != nil && e.Decl != nil {
		c.collect(e.Decl)
	}
	if completion := c.info.Completion(e); completion != nil && completion.Node != nil {
		c.collect(completion.Node)
	}
}

func (c *nameCollector) name(n syntax.Node) {
	if call := c.info.Call(n); call != nil && call.Callee != nil {
		c.call(call)
		return
	}
	switch e := c.info.Entity(n); {
	case e == nil:
	case e.IsSubprogram() && e != c.owner && c.own(e):
		c.callsOf(e.Ultimate()).refused = true // its address may be taken
	case c.info.Form(n) != entity.Named || !e.IsObject():
	case e.RenamedExpr != nil && c.renamesVariable(e):
		c.collect(e.RenamedExpr)
	case c.isGlobal(e):
		c.into.Reads = c.withObject(c.into.Reads, e)
	}
}

// withObject adds a global. A variable that is hidden in a package with no
// Refined_State is part of one of its states, and nothing says which (SPARK RM 7.2.2).
func (c *nameCollector) withObject(ids []string, e *entity.Entity) []string {
	states := []*entity.Entity{e}
	if holder := c.unrefinedAround(e); holder != nil && c.owner != nil && e.Kind == entity.Variable && c.partOf(e) == "" {
		states = holder.States
	}
	for _, state := range states {
		ids = appendNew(ids, c.objectID(state))
	}
	return ids
}

// unrefinedAround returns the package with states and without Refined_State that hides e, or nil.
func (l *lowerer) unrefinedAround(e *entity.Entity) *entity.Entity {
	for ; e.Scope != nil && e.Scope.Kind == entity.Package && !e.LibraryUnit; e = e.Scope {
		if hidden := e.Part == entity.Private || e.Part == entity.Body; hidden && len(e.Scope.States) > 0 {
			if l.info.Aspect(e.Scope, "refined_state") != nil {
				return nil
			}
			return e.Scope
		}
	}
	return nil
}

// isInUnrefinedBody reports whether a subprogram's body can name the variables that withObject is about.
func (l *lowerer) isInUnrefinedBody(e *entity.Entity) bool {
	for ; !e.LibraryUnit && e.Scope != nil; e = e.Scope {
		if len(e.Scope.States) > 0 && l.info.Aspect(e.Scope, "refined_state") == nil {
			return true
		}
	}
	return false
}

func (c *nameCollector) isGlobal(e *entity.Entity) bool {
	return e.Kind != entity.Component && e.Kind != entity.Discriminant && e.Value == nil && !c.isLocal(e) && !e.InGeneric
}

func (c *nameCollector) call(call *entity.Call) {
	callee := call.Callee.Ultimate()
	for i, formal := range call.Callee.Params {
		switch given := call.Actuals[i]; {
		case given == nil && formal.Init != nil:
			c.collect(formal.Init)
		case given != nil && (formal.Mode != syntax.In || formal.Type.IsAccess()):
			c.write(given)
		}
	}
	if call.Target != nil && !call.Indirect && callee.Kind != entity.Function {
		c.write(call.Target)
	}
	if (callee.Kind == entity.Procedure || callee.Kind == entity.Function || concurrentOwner(callee) != nil) && !call.Indirect &&
		callee.RenamedExpr == nil && !c.isLocal(callee) && !callee.InGeneric {
		c.callsOf(callee).refused = true
		c.into.Calls = appendNew(c.into.Calls, c.subprogramID(callee))
	}
}

func (c *nameCollector) write(n syntax.Expr) {
	if c.info.Form(n) == entity.Conversion {
		n = n.(*syntax.Apply).Args[0].Value
	}
	switch e := c.rootObject(n); {
	case e == nil:
	case e.RenamedExpr != nil:
		c.write(e.RenamedExpr)
	case c.iterated[e] != nil:
		c.write(c.iterated[e])
	case c.isGlobal(e) && (e.Kind == entity.Variable || e.Mode != syntax.In || e.Type.IsAccess()):
		c.into.Writes = c.withObject(c.into.Writes, e)
	}
}
