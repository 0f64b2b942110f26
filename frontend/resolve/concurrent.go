package resolve

import (
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
)

// concurrentDecl declares a task or protected type. A single object is a variable of an
// anonymous type; the type's entity has the same name, and owns the members and the body.
func (c *checker) concurrentDecl(d *syntax.ConcurrentDecl) {
	defer c.restore(c.place)
	c.mode = c.modeOf(d)
	var e, subject *entity.Entity
	if d.IsType {
		e = c.typeToDefine(d.Name, d)
		subject = e
	} else {
		e = c.newEntity(entity.TypeName, d.Name, d)
		e.Suffix += "'type"
		e.Type = newType(e, entity.Opaque, d)
		e.Type.Def.Anonymous = true
		subject = c.declared(entity.Variable, d.Name, d)
		subject.Type = e.Type
		c.declare(subject)
	}
	def := e.Type.Def
	def.Class, def.Node, def.Limited, def.Synchronized = entity.Protected, d, true, true
	if d.Kind == syntax.Task {
		def.Class = entity.Task
	}
	c.progenitors(e.Type, d.Interfaces)
	if len(def.Interfaces) > 0 {
		setTagged(e.Type, true)
	}
	c.aspects(subject, d.Aspects)
	c.inherit(e.Type, d)

	c.reopen(e, entity.Visible)
	c.discriminants(e.Type, d.Discriminants)
	c.declarationList(d.Visible)
	c.part, c.mode = entity.Private, c.leadingMode(pragmasOf(d.Private))
	e.PrivateMode = c.mode
	c.declarationList(d.Private)
	e.Decls = regionOf(e).list
	c.checkParts(e.Type, d.Name)
	if subject != e { // either entity answers for the aspects
		e.Aspects = slices.Concat(subject.Aspects, e.Aspects)
		subject.Aspects = slices.Clone(e.Aspects)
	}
}

// concurrentToComplete returns the task or protected type of this region that a body or stub names.
func (c *checker) concurrentToComplete(name *syntax.Ident) *entity.Entity {
	for _, e := range c.local(name.Key) {
		if e.Type == nil || e.IsSubprogram() {
			continue
		}
		if _, ok := e.Type.Def.Node.(*syntax.ConcurrentDecl); ok {
			return e.Type.Def.Entity
		}
	}
	c.report(name, UnknownName, "%s is not a task or protected unit of this region", quoted(name.Name))
	return nil
}

func (c *checker) concurrentBody(d *syntax.ConcurrentBody) {
	e := c.concurrentToComplete(d.Name)
	if e == nil {
		return
	}
	defer c.restore(c.place)
	done := c.startBody(e, d)
	c.note(d.Name).Entity = e
	mark := len(c.deferred)
	c.aspects(e, d.Aspects)
	c.flush(mark)
	c.callable = nil
	c.enter(regionOf(e))
	r := c.open(e, entity.Body)
	c.declarations(d.Decls)
	done.Decls = r.list
	c.checkCompletions(e.Decls, d.Name)
	c.checkCompletions(r.list, d.Name)
	if d.Body != nil {
		c.bodyStatements(d.Body)
	}
}

// members returns the visible entries and protected subprograms called key.
func (c *checker) members(t *entity.Type, key string) []*entity.Entity {
	owner := t.Root().Entity
	if !isConcurrent(t) || !c.isOpen(t) || regionOf(owner) == nil {
		return nil
	}
	var all []*entity.Entity
	for _, b := range regionOf(owner).names[key] {
		if b.entity.IsSubprogram() && (b.entity.Part != entity.Private || c.seesPrivatePart(owner)) {
			all = append(all, b.entity)
		}
	}
	return all
}

func (c *checker) acceptStmt(s *syntax.AcceptStmt) {
	defer c.restore(c.place)
	repeat := c.newEntity(entity.Entry, nil, s)
	repeat.Key = s.Entry.Key
	c.profile(repeat, s.Params, nil)
	all := c.lookup(s.Entry.Key)
	i := slices.IndexFunc(all, func(f found) bool { return f.entity.Kind == entity.Entry && c.typeConformant(f.entity, repeat) })
	if i < 0 {
		c.report(s.Entry, UnknownName, "no entry of the task matches this accept statement")
		return
	}
	entry := all[i].entity
	c.denote(s.Entry, entry)
	c.note(s).Entity = entry
	for i, p := range repeat.Params {
		c.note(p.Ident).Entity = entry.Params[i]
	}
	if s.Index != nil && entry.Family != nil {
		c.expect(s.Index, entry.Family)
	}
	if s.Body != nil {
		c.enter(regionOf(entry))
		c.openBlock(s)
		c.callable = entry
		c.bodyStatements(s.Body)
	}
}

func (c *checker) requeueStmt(s *syntax.RequeueStmt) {
	for _, m := range c.denotations(s.Entry) {
		if m.isInvalid() {
			return
		}
		if m.isCallable() && (len(m.formals()) == 0 || c.callable != nil && c.sameProfile(m.formals(), nil, c.callable)) {
			c.commitView(s.Entry, m)
			return
		}
	}
	c.report(s.Entry, WrongType, "this is not an entry with a suitable profile")
}

func (c *checker) selectStmt(s *syntax.SelectStmt) {
	for _, arm := range s.Arms {
		if arm.Guard != nil {
			c.condition(arm.Guard)
		}
		c.statements(arm.Stmts)
	}
	c.statements(s.Else)
	c.statements(s.Abortable)
}
