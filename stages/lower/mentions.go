package lower

import (
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
)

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
	// pointers are the globals that hold one. A write through a local pointer may reach their data.
	pointers             []*entity.Entity
	writesThroughPointer bool
}

func (l *lowerer) noteNames(n syntax.Node, into *pb.Code) {
	c := &nameCollector{lowerer: l, into: into, iterated: map[*entity.Entity]syntax.Expr{}, formalNames: map[*syntax.Assoc]bool{}}
	if e := l.info.Entity(n); e != nil && e.IsSubprogram() {
		c.owner = e
	}
	c.collect(n)
	if c.writesThroughPointer && c.mayWriteUnseen() {
		for _, e := range c.pointers {
			c.into.Writes = c.withObject(c.into.Writes, e)
		}
	}
}

// mayWriteUnseen is false for a function, which is taken to have only the side effects that it shows.
func (c *nameCollector) mayWriteUnseen() bool {
	return c.owner != nil && (c.owner.Kind != entity.Function || c.info.Has(c.owner, "side_effects"))
}

// holdsPointer reports whether data can be written through a constant of a type.
func holdsPointer(t *entity.Type) bool {
	switch t.Class() {
	case entity.Access:
		return !t.Def.AccessConstant
	case entity.Array:
		return holdsPointer(t.Component())
	case entity.Record:
		return slices.ContainsFunc(t.Components(), func(c *entity.Entity) bool { return holdsPointer(c.Type) })
	}
	return false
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
		case *syntax.CallStmt:
			if c.info.Call(n.Call) == nil {
				c.unresolvedCall(n.Call)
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
		case *syntax.SubprogramRenaming:
			if completion := c.completionOf(n); completion != nil && completion.Renamed != nil { // it stands for a body (RM 8.5.4(7.1))
				c.mayCall(completion.Renamed.Ultimate())
			}
		case *syntax.Instantiation, *syntax.BodyStub:
			c.elsewhere(n)
		}
		c.name(n)
		return true
	})
}

// unresolvedCall takes a procedure of which nothing is known to write its actuals, and the object before its name.
func (c *nameCollector) unresolvedCall(call syntax.Expr) {
	attribute, args := splitAttribute(call)
	if apply, ok := call.(*syntax.Apply); ok && attribute == nil {
		call = apply.Prefix
		for _, arg := range apply.Args {
			args = append(args, arg.Value)
		}
	}
	if attribute == nil || attribute.Name.Key == "read" {
		for _, written := range append(args, call) {
			c.write(written)
		}
	}
}

// attributeOf takes an object whose address escapes to be written, and a procedure to call such a subprogram.
func (c *nameCollector) attributeOf(n *syntax.Attribute) {
	switch n.Name.Key {
	case "address", "access", "unchecked_access", "unrestricted_access":
		c.write(n.Prefix)
		if e := c.info.Entity(n.Prefix); e != nil && e.IsSubprogram() && n.Name.Key != "address" && c.mayWriteUnseen() {
			c.mayCall(e.Ultimate())
		}
	}
}

// writeThrough takes an array to be written if the parameter of a loop over it may be.
func (c *nameCollector) writeThrough(it *syntax.Iterator) {
	if parameter := c.info.Entity(it); parameter != nil {
		c.iterated[parameter] = it.Domain[0]
	}
}

func (c *nameCollector) completionOf(n syntax.Node) *entity.Completion {
	if e := c.info.Entity(n); e != nil {
		return c.info.Completion(e)
	}
	return nil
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
	for _, e := range c.info.Guesses(n) {
		c.guessed(e)
	}
	switch e := c.info.Entity(n); {
	case e == nil:
	case e.IsSubprogram() && e != c.owner && c.own(e):
		c.callsOf(e.Ultimate()).refused = true // its address may be taken
	case c.info.Form(n) != entity.Named || !e.IsObject():
	case e.RenamedExpr != nil && c.renamesVariable(e):
		c.collect(e.RenamedExpr)
	case c.isGlobal(e):
		c.read(e)
	}
}

func (c *nameCollector) read(e *entity.Entity) {
	c.into.Reads = c.withObject(c.into.Reads, e)
	if holdsPointer(e.Type) {
		c.pointers = append(c.pointers, e)
	}
}

// guessed takes in what an unresolved name could denote.
func (c *nameCollector) guessed(e *entity.Entity) {
	switch {
	case e.IsSubprogram() && c.owner != nil:
		c.mayCall(e.Ultimate())
	case !e.IsObject() || e.Type == nil:
	case e.RenamedExpr != nil && c.follows(e):
		c.collect(e.RenamedExpr)
	case c.isGlobal(e):
		c.read(e)
	}
}

// writeGuessed takes in a write to a name that did not resolve.
func (c *nameCollector) writeGuessed(n syntax.Expr) {
	for _, e := range c.info.Guesses(n) {
		if e.RenamedExpr != nil && c.follows(e) {
			c.write(e.RenamedExpr)
		} else if e.Kind == entity.Variable && !c.info.Has(e, "constant_after_elaboration") {
			c.writeObject(e)
		}
	}
	switch n := n.(type) {
	case *syntax.Selected:
		c.writeGuessed(n.Prefix)
	case *syntax.Apply:
		c.writeGuessed(n.Prefix)
	case *syntax.Deref:
		c.writeGuessed(n.Prefix)
	}
}

// follows is false for a renaming whose own text is guessed to name it.
func (c *nameCollector) follows(renaming *entity.Entity) bool {
	return !contains(renaming.RenamedExpr, func(n syntax.Node) bool { return slices.Contains(c.info.Guesses(n), renaming) })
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
	if !call.Indirect {
		c.mayCall(callee)
	}
}

func (c *nameCollector) mayCall(callee *entity.Entity) {
	if (callee.Kind == entity.Procedure || callee.Kind == entity.Function || concurrentOwner(callee) != nil) &&
		callee.RenamedExpr == nil && !c.isLocal(callee) && !callee.InGeneric {
		c.callsOf(callee).refused = true
		c.into.Calls = appendNew(c.into.Calls, c.subprogramID(callee))
		c.useHiddenStates(callee)
	}
}

func (c *nameCollector) write(n syntax.Expr) {
	if c.info.Form(n) == entity.Conversion {
		n = n.(*syntax.Apply).Args[0].Value
	}
	e := c.rootObject(n)
	c.writesThroughPointer = c.writesThroughPointer || (e == nil || !c.isGlobal(e)) && c.goesThroughPointer(n)
	switch {
	case e == nil && c.mayWriteUnseen():
		c.writeGuessed(n)
	case e == nil:
	case e.RenamedExpr != nil:
		c.write(e.RenamedExpr)
	case c.iterated[e] != nil:
		c.write(c.iterated[e])
	default:
		c.writeObject(e)
	}
}

func (c *nameCollector) goesThroughPointer(name syntax.Expr) bool {
	var prefix syntax.Expr
	switch name := name.(type) {
	case *syntax.Deref:
		return true
	case *syntax.Selected:
		prefix = name.Prefix
	case *syntax.Apply:
		prefix = name.Prefix
	default:
		return false
	}
	return c.info.Dereferenced(prefix) || c.goesThroughPointer(prefix)
}

func (c *nameCollector) writeObject(e *entity.Entity) {
	if c.isGlobal(e) && (e.Kind == entity.Variable || e.Mode != syntax.In || e.Type.IsAccess() || holdsPointer(e.Type)) {
		c.into.Writes = c.withObject(c.into.Writes, e)
	}
}
