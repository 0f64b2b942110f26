package resolve

import (
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
)

func subprogramKind(kind syntax.UnitKind) entity.Kind {
	switch kind {
	case syntax.Function:
		return entity.Function
	case syntax.Entry:
		return entity.Entry
	}
	return entity.Procedure
}

// profile gives e its parameters and result subtype.
func (c *checker) profile(e *entity.Entity, params []*syntax.Param, result syntax.Expr) {
	if result != nil {
		e.Type = c.subtype(result)
		adopt(e.Type, e)
	}
	types := make([]*entity.Type, len(params))
	for i, p := range params {
		types[i] = c.subtype(p.Type)
	}
	defer c.restore(c.place)
	c.reopen(e, entity.Visible)
	for i, p := range params {
		if p.Default != nil {
			c.expect(p.Default, types[i])
			if p.Mode != syntax.In {
				c.breach(p.Default, "only a parameter of mode in can have a default")
			}
		}
	}
	for i, p := range params {
		e.Params = append(e.Params, c.declareAll(entity.Parameter, p.Names, p, p.Aspects, func(formal *entity.Entity) {
			formal.Type, formal.Mode, formal.Init, formal.Aliased = types[i], p.Mode, p.Default, p.Aliased
			adopt(formal.Type, formal)
		})...)
	}
}

// specification gives e the profile of spec, and the ID that goes with it.
func (c *checker) specification(e *entity.Entity, spec *syntax.SubprogramSpec) {
	faults := c.faults
	if spec.Family != nil {
		e.Family = c.discreteRange(spec.Family, nil)
	}
	c.profile(e, spec.Profile.Params, spec.Profile.Result)
	e.Suffix = entity.ProfileID(e) + e.Suffix
	e.Broken = c.faults > faults
	c.note(spec).Entity, c.note(spec.Name).Entity = e, e
}

// declareSubprogram declares the subprogram that d, which completes nothing, specifies.
func (c *checker) declareSubprogram(spec *syntax.SubprogramSpec, d syntax.Decl, aspects []*syntax.Aspect) *entity.Entity {
	defer c.restore(c.place)
	c.mode = c.modeOf(d)
	e := c.note(spec).Entity // made while looking for a declaration to complete
	if e == nil {
		e = c.newEntity(subprogramKind(spec.Kind), spec.Name, d)
		c.specification(e, spec)
	}
	e.SparkMode, e.PrivateMode = c.mode, c.mode
	c.note(d).Entity = e
	if decl, ok := d.(*syntax.SubprogramDecl); ok {
		e.Abstract = decl.Abstract
	}
	c.declareOverloadable(e)
	c.checkOverriding(e, spec.Overriding, spec.NotOverriding)
	c.aspects(e, aspects)
	return e
}

// declareOverloadable declares an explicit subprogram, with all that follows from that.
func (c *checker) declareOverloadable(e *entity.Entity) {
	c.declare(e)
	c.addPrimitive(e)
	if e.Key == `"="` && e.Type != nil && e.Type.Def == c.std.Boolean.Def && !e.LibraryUnit { // RM 6.6(6)
		negation := c.newEntity(entity.Function, nil, e.Decl)
		negation.Name, negation.Key, negation.Suffix = `"/="`, `"/="`, e.Suffix
		negation.Params, negation.Type, negation.Abstract = e.Params, e.Type, e.Abstract
		negation.Renamed, negation.Negation = e, true
		c.declare(negation)
		c.addPrimitive(negation)
	}
}

func (c *checker) subprogramDecl(d *syntax.SubprogramDecl) {
	hasBody := d.Expression != nil || d.Null
	if hasBody {
		if e := c.subprogramToComplete(d.Spec, d); e != nil {
			c.shortBody(c.keepGenericBody(e, d), d)
			return
		}
	}
	e := c.declareSubprogram(d.Spec, d, d.Aspects)
	if hasBody {
		c.shortBody(e, d)
	}
}

// shortBody analyses an expression function or null procedure as the body of e.
func (c *checker) shortBody(e *entity.Entity, d *syntax.SubprogramDecl) {
	defer c.restore(c.place)
	c.startBody(e, d)
	if e.Decl != syntax.Node(d) {
		c.aspects(e, d.Aspects)
	}
	if d.Expression != nil && e.Type != nil {
		c.enter(regionOf(e))
		c.open(e, entity.Body)
		c.expect(d.Expression, e.Type)
	}
}

// subprogramToComplete returns the subprogram or generic of this region that spec repeats, or nil.
func (c *checker) subprogramToComplete(spec *syntax.SubprogramSpec, d syntax.Decl) *entity.Entity {
	candidates := c.local(spec.Name.Key)
	if len(candidates) == 1 && candidates[0].Kind == entity.Generic && candidates[0].Template.IsSubprogram() {
		if _, stub := d.(*syntax.BodyStub); stub || !syntax.IsBody(d) {
			c.repeatSpecification(candidates[0].Template, spec, d)
		}
		return candidates[0]
	}
	repeat := c.repetition(spec, d)
	guide := c.guide(spec.Name)
	var match *entity.Entity
	for _, e := range candidates {
		_, plain := e.Decl.(*syntax.SubprogramDecl)
		if plain && e.Kind == repeat.Kind && !e.Inherited && !e.Negation && e.Part != entity.Formal && e.Instance == nil &&
			c.completionOf(e) == nil && c.typeConformant(e, repeat) && (guide == nil || guide.Entity == nil || sameOrigin(e, guide.Entity)) {
			match = e
			break
		}
	}
	if match != nil {
		c.conform(match, repeat, spec)
	}
	return match
}

// repetition analyses a specification that may be the second of its subprogram.
func (c *checker) repetition(spec *syntax.SubprogramSpec, d syntax.Decl) *entity.Entity {
	defer c.restore(c.place)
	c.mode = c.modeOf(d)
	e := c.newEntity(subprogramKind(spec.Kind), spec.Name, d)
	c.specification(e, spec)
	return e
}

// repeatSpecification analyses the specification of a body that can only complete e.
func (c *checker) repeatSpecification(e *entity.Entity, spec *syntax.SubprogramSpec, d syntax.Decl) {
	defer c.restore(c.place)
	if e.Instance != nil || e.InGeneric && regionOf(e) != nil { // the generic formals are visible
		c.frame = &frame{outer: c.frame, region: regionOf(e), limit: formalCount(regionOf(e))}
	}
	c.conform(e, c.repetition(spec, d), spec)
}

// formalCount returns how much of a generic subprogram's region comes before its parameters.
func formalCount(r *region) int {
	for _, e := range r.list {
		if e.Kind == entity.Parameter {
			return r.names[e.Key][0].order
		}
	}
	return unlimited
}

// conform checks that a body repeats the profile of e (RM 6.3.1(18)), and makes its names denote e's.
func (c *checker) conform(e, repeat *entity.Entity, spec *syntax.SubprogramSpec) {
	c.note(spec).Entity, c.note(spec.Name).Entity = e, e
	if e.Kind != repeat.Kind || !c.typeConformant(e, repeat) {
		c.errorf(spec.Name, "this body does not match the declaration, which is %s", signature(e))
		return
	}
	if e.Type != nil && !c.staticallyMatch(e.Type, repeat.Type) {
		c.breach(spec.Profile.Result, "the declaration's result subtype is %s", quoted(e.Type.String()))
	}
	for i, p := range repeat.Params {
		first := e.Params[i]
		c.note(p.Ident).Entity = first
		if c.note(p.Decl).Entity == p {
			c.note(p.Decl).Entity = first
		}
		switch {
		case p.Key != first.Key:
			c.errorf(p.Ident, "the declaration calls this parameter %s", quoted(first.Name))
		case p.Mode != first.Mode:
			c.errorf(p.Ident, "%s has another mode in the declaration", quoted(p.Name))
		case !c.staticallyMatch(p.Type, first.Type):
			c.breach(p.Ident, "%s has subtype %s in the declaration", quoted(p.Name), quoted(first.Type.String()))
		case (p.Init == nil) != (first.Init == nil) || p.Init != nil && c.differentValues(p.Init, first.Init):
			c.breach(p.Ident, "%s has another default in the declaration", quoted(p.Name))
		}
	}
}

func (c *checker) subprogramBody(d *syntax.SubprogramBody) {
	switch e := c.subprogramToComplete(d.Spec, d); {
	case e == nil:
		if d.Spec.Kind == syntax.Entry {
			c.errorf(d.Spec.Name, "this body matches no entry of the protected unit")
		}
		c.subprogramBodyOf(c.declareByBody(d), d)
	case e.Kind == entity.Generic:
		c.properBody(e, d)
	default:
		if e.Imported {
			c.breach(d.Spec.Name, "%s is imported, so it cannot have a body", quoted(e.Name))
		}
		c.subprogramBodyOf(e, d)
	}
}

// declareByBody declares the subprogram of a body that is its own declaration.
func (c *checker) declareByBody(d *syntax.SubprogramBody) *entity.Entity {
	mark := len(c.deferred)
	e := c.declareSubprogram(d.Spec, d, d.Aspects)
	c.at(c.place, func() {
		c.mode = e.SparkMode
		c.contractPragmas(e, d.Decls)
	})
	c.flush(mark)
	return e
}

// contractPragmas handles the pragmas at the start of a body that stand for aspects of e.
func (c *checker) contractPragmas(e *entity.Entity, decls []syntax.Decl) {
	for _, p := range pragmasOf(decls) {
		if pragmaKinds[p.Name.Key] == aboutSubject {
			c.pragma(p, e)
		}
	}
}

// subprogramCompletion analyses a body that can only complete e.
func (c *checker) subprogramCompletion(e *entity.Entity, d *syntax.SubprogramBody) {
	c.repeatSpecification(e, d.Spec, d)
	c.subprogramBodyOf(e, d)
}

// subprogramBodyOf analyses all of a body but its specification.
func (c *checker) subprogramBodyOf(e *entity.Entity, d *syntax.SubprogramBody) {
	for i := 0; i < len(c.deferred); i++ {
		if c.deferred[i].owner == e {
			c.run(c.deferred[i])
		}
	}
	defer c.restore(c.place)
	done := c.startBody(e, d)
	if e.Decl != syntax.Node(d) {
		mark := len(c.deferred)
		c.aspects(e, d.Aspects)
		c.contractPragmas(e, d.Decls)
		c.flush(mark)
	}
	c.callable = e
	c.enter(regionOf(e))
	r := c.open(e, entity.Body)
	if index := d.Spec.FamilyIndex; index != nil {
		constant := c.newEntity(entity.Constant, index, d.Spec)
		constant.Type = c.note(d.Spec.Family).Type
		c.declare(constant)
	}
	if d.Barrier != nil {
		c.condition(d.Barrier)
	}
	c.declarations(d.Decls)
	c.checkCompletions(r.list, d.Spec.Name)
	done.Decls = r.list
	c.bodyStatements(d.Body)
}

func (c *checker) subprogramRenaming(d *syntax.SubprogramRenaming) {
	e := c.subprogramToComplete(d.Spec, d)
	if e != nil && e.Kind != entity.Generic {
		c.note(d).Entity = e
		c.complete(e, d).Renamed = c.callableName(d.Renamed, e, e)
		return
	}
	if e != nil {
		c.report(d, Unsupported, "a renaming as the body of a generic subprogram is not supported")
		return
	}
	e = c.note(d.Spec).Entity
	c.renameSubprogram(e, d.Renamed, c.callableName(d.Renamed, e, nil))
	c.declareSubprogram(d.Spec, d, d.Aspects)
}

// renameSubprogram makes e a view of target, whose subtypes it takes (RM 8.5.4(7)).
func (c *checker) renameSubprogram(e *entity.Entity, name syntax.Expr, target *entity.Entity) {
	e.Renamed, e.RenamedExpr = target, name
	if target == nil || len(target.Params) != len(e.Params) {
		return
	}
	e.Ghost, e.Abstract = e.Ghost || target.Ghost, target.Abstract
	if e.Type != nil && target.Type != nil && c.same(e.Type, target.Type) {
		e.Type = target.Type
	}
	for i, p := range e.Params {
		if c.same(p.Type, target.Params[i].Type) {
			p.Type = target.Params[i].Type
		}
	}
}

// callableName resolves a name that must denote something callable with the
// profile of want, other than except. It returns nil for what is not just an
// entity: an attribute, a dereference, a prefixed view or an entry of an object.
func (c *checker) callableName(name syntax.Expr, want, except *entity.Entity) *entity.Entity {
	if a, ok := name.(*syntax.Attribute); ok {
		c.attributeAsSubprogram(a)
		return nil
	}
	var all []meaning
	key, scope := c.operatorName(name)
	switch lit, isCharacter := name.(*syntax.CharLit); {
	case isCharacter && want.Type != nil:
		c.expect(lit, want.Type)
		return nil
	case key != "":
		all = c.named(name, c.operatorsNamed(key, scope))
	default:
		all = c.denotations(name)
	}
	m, ok := c.selectCallable(name, key, slices.DeleteFunc(slices.Clone(all), func(m meaning) bool { return except != nil && m.entity == except }), want)
	if !ok {
		return nil
	}
	c.commitView(name, m)
	if m.form != entity.Named || m.inner != nil {
		return nil
	}
	return m.entity
}

// selectCallable picks the view with the profile of want. If key is an operator symbol, it may be a predefined one.
func (c *checker) selectCallable(at syntax.Node, key string, all []meaning, want *entity.Entity) (meaning, bool) {
	var fitting []meaning
	for _, m := range all {
		if m.isInvalid() {
			return m, false
		}
		if m.entity != nil && m.entity.IsOverloadable() && c.sameProfile(m.formals(), m.entity.Type, want) {
			fitting = append(fitting, m)
		}
	}
	if op := c.predefinedOperator(key, want); op != nil && !slices.ContainsFunc(fitting, func(m meaning) bool { return m.entity == op }) {
		fitting = append(fitting, meaning{form: entity.Named, entity: op, rank: useRank})
	}
	if len(fitting) == 0 {
		fitting = c.classWideActuals(all, want)
	}
	if fitting = c.unhidden(fitting); len(fitting) == 0 {
		if !hasInvalidProfile(want) {
			c.report(at, WrongType, "no visible subprogram matches %s", signature(want))
		}
		c.fault()
		return meaning{}, false
	}
	if len(fitting) > 1 && c.site == nil && !hasInvalidProfile(want) {
		c.ambiguous(at, fitting)
	}
	m := fitting[0]
	if !slices.EqualFunc(m.formals(), want.Params, func(p, q *entity.Entity) bool { return p.Mode == q.Mode }) {
		c.errorf(at, "the parameter modes of %s are not those required", quoted(m.entity.Name))
	}
	return m, true
}

// classWideActuals returns the primitives of T that can stand for a profile with T'Class (RM 12.5.1(23)).
func (c *checker) classWideActuals(all []meaning, want *entity.Entity) []meaning {
	alike := func(a, b *entity.Type) bool {
		return c.sameInProfile(a, b) || a != nil && b != nil && c.same(a, specific(b))
	}
	return slices.DeleteFunc(slices.Clone(all), func(m meaning) bool {
		return m.entity == nil || m.entity.Controlling == nil || !alike(m.entity.Type, want.Type) ||
			!slices.EqualFunc(m.formals(), want.Params, func(p, q *entity.Entity) bool { return alike(p.Type, q.Type) })
	})
}
