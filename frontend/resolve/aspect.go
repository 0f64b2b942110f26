package resolve

import (
	"slices"
	"strings"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
)

// aspectKind says how the value of an aspect is resolved.
type aspectKind uint8

const (
	uninterpreted aspectKind = iota
	booleanAspect
	conditionAspect // a Boolean expression on entry, or about a type or package
	postAspect      // a Boolean expression on exit
	casesAspect
	flowAspect
	integerAspect
	stringAspect
	addressAspect
	valueAspect // of any type
	subtypeAspect
	subprogramAspect
	operationsAspect // an aggregate that names subprograms
	ownAspect        // has code of its own
)

func tabulate[K any](groups map[string]K) map[string]K {
	table := map[string]K{}
	for names, kind := range groups {
		for _, name := range strings.Fields(names) {
			table[name] = kind
		}
	}
	return table
}

var aspectKinds = tabulate(map[string]aspectKind{
	`all_calls_remote async_readers async_writers asynchronous atomic atomic_components constant_after_elaboration
	discard_names effective_reads effective_writes elaborate_body exclusive_functions export extensions_visible
	first_controlling_parameter full_access_only import independent independent_components inline inline_always
	interrupt_handler lock_free no_caching no_elaboration_code_all no_inline no_return no_tagged_streams nonblocking pack
	preelaborable_initialization preelaborate pure pure_function remote_call_interface remote_types shared_passive
	side_effects static suppress_initialization thread_local_storage unchecked_union universal_aliasing unmodified
	unreferenced unreferenced_objects volatile volatile_components volatile_full_access volatile_function yield`: booleanAspect,

	`pre refined_pre predicate static_predicate dynamic_predicate ghost_predicate type_invariant
	default_initial_condition initial_condition always_terminates`: conditionAspect,

	"post refined_post program_exit":              postAspect,
	"contract_cases exceptional_cases exit_cases": casesAspect,

	`global refined_global depends refined_depends initializes initialized refined_state part_of param
	modifies relaxed_initialization potentially_invalid`: flowAspect,

	`alignment component_size cpu interrupt_priority machine_radix max_entry_queue_length max_queue_length object_size
	priority secondary_stack_size size storage_size stream_size value_size attach_handler`: integerAspect,

	"external_name link_name linker_section external_tag predicate_failure": stringAspect,
	"address": addressAspect,
	"bit_order scalar_storage_order storage_pool relative_deadline dispatching_domain": valueAspect,
	"iterator_element": subtypeAspect,

	`constant_indexing variable_indexing default_iterator integer_literal real_literal string_literal
	read write input output put_image`: subprogramAspect,

	"iterable aggregate": operationsAspect,
	"abstract_state annotate default_value default_component_value enum_rep small subprogram_variant": ownAspect,
})

// aspectNames maps the other spellings of aspects and their pragmas.
var aspectNames = map[string]string{
	"precondition": "pre", "postcondition": "post", "pre_class": "pre", "post_class": "post",
	"invariant": "type_invariant", "type_invariant_class": "type_invariant", "shared": "atomic",
	"interface": "import", "external": "export",
}

func aspectName(key string) string {
	if name, ok := aspectNames[key]; ok {
		return name
	}
	return key
}

// aspects handles an aspect specification of e.
func (c *checker) aspects(e *entity.Entity, list []*syntax.Aspect) {
	for i, a := range list {
		name := aspectName(a.Name.Key)
		if name != "annotate" && name != "test_case" && name != "warnings" &&
			slices.ContainsFunc(list[:i], func(b *syntax.Aspect) bool { return aspectName(b.Name.Key) == name && b.Class == a.Class }) {
			c.breach(a, "aspect %s is given twice", quoted(a.Name.Name))
		}
		aspect := &entity.Aspect{Name: name, Class: a.Class, Value: a.Value, Node: a}
		if items, ok := a.Value.(*syntax.Aggregate); ok && name == "annotate" {
			aspect.Args = items.Items
		}
		c.specify(e, aspect)
	}
}

// specify gives e an aspect, and resolves its value now or at the end of the list of declarations.
func (c *checker) specify(e *entity.Entity, a *entity.Aspect) {
	if levels := c.assertionLevels(a); levels != nil {
		for _, item := range levels {
			one := *a
			one.Value, one.Level = item.Value, syntax.DottedKey(item.Choices[0])
			c.specify(e, &one)
		}
		return
	}
	a.Part = c.part
	if c.completion != nil && c.completion == c.completionOf(e) {
		a.Part = entity.Body
	}
	kind := aspectKinds[a.Name]
	switch {
	case a.Value == nil:
		if kind > booleanAspect && !mayLackValue[a.Name] && a.Name != "annotate" {
			c.errorf(a.Node, "this aspect needs a value")
		}
	case a.Name == "abstract_state":
		c.contained(func() { c.abstractStates(e, a.Value) })
	case a.Name == "small":
		c.small(e, a.Value)
	case kind == booleanAspect || c.isBooleanForm(e, a):
		c.condition(a.Value)
	case a.Name == "ghost":
		if c.isPlainName(a.Value) && len(c.lookup(simpleKey(a.Value))) == 0 {
			a.Level, a.Value = syntax.DottedKey(a.Value), nil
		} else {
			c.condition(a.Value)
		}
	case kind != uninterpreted:
		c.waiting[a] = c.later(e, func() { c.resolveAspect(e, a, kind) })
		c.waiting[a].layout = e.Kind == entity.TypeName && (layoutAttributes[a.Name] != nil || a.Name == "enum_rep")
	}
	c.attach(e, a)
	if a.Value != nil && c.sizesFixedType(e, a) && c.isDeclaredYet(a.Value) {
		c.run(c.waiting[a]) // its bounds depend on it
	}
}

var mayLackValue = map[string]bool{
	"default_initial_condition": true, "always_terminates": true, "program_exit": true,
	"relaxed_initialization": true, "potentially_invalid": true, "interrupt_priority": true,
}

// isBooleanForm reports whether an aspect that lists objects on a subprogram is just True or False here.
func (c *checker) isBooleanForm(e *entity.Entity, a *entity.Aspect) bool {
	return (a.Name == "relaxed_initialization" || a.Name == "potentially_invalid") && !e.IsSubprogram()
}

// assertionLevels returns the items of "(Level => Value, ...)", or nil if the aspect has not that form.
func (c *checker) assertionLevels(a *entity.Aspect) []*syntax.Assoc {
	list, ok := a.Value.(*syntax.Aggregate)
	kind := aspectKinds[a.Name]
	if !ok || a.Level != "" || kind != conditionAspect && kind != postAspect && kind != casesAspect && a.Name != "subprogram_variant" {
		return nil
	}
	for _, item := range list.Items {
		if len(item.Choices) != 1 || !c.isPlainName(item.Choices[0]) {
			return nil
		}
		if _, nested := item.Value.(*syntax.Aggregate); !nested && kind != conditionAspect && kind != postAspect {
			return nil
		}
	}
	if a.Name == "exit_cases" && slices.ContainsFunc(list.Items, func(item *syntax.Assoc) bool {
		return syntax.DottedKey(firstChoice(item.Value)) == "exception_raised"
	}) {
		return nil
	}
	return list.Items
}

func firstChoice(e syntax.Expr) syntax.Expr {
	if list, ok := e.(*syntax.Aggregate); ok && len(list.Items) > 0 && len(list.Items[0].Choices) > 0 {
		return list.Items[0].Choices[0]
	}
	return nil
}

// attach stores an aspect with its entity, or apart from it if that is shared.
func (c *checker) attach(e *entity.Entity, a *entity.Aspect) {
	switch {
	case c.completion != nil && c.completion == c.completionOf(e):
		c.completion.Aspects = append(c.completion.Aspects, a)
		return
	case !c.owned[e]:
		c.added[e] = append(c.added[e], a)
		return
	}
	e.Aspects = append(e.Aspects, a)
	if a.Value != nil && c.note(a.Value).Value != nil && !c.note(a.Value).Value.IsTrue() {
		return
	}
	switch a.Name {
	case "import":
		e.Imported = true
	case "ghost":
		e.Ghost = true
		for _, inner := range slices.Concat(e.Params, e.States) {
			inner.Ghost = true
		}
		if e.Instance != nil {
			for _, formal := range e.Instance.Formals {
				formal.Ghost = true
			}
		}
		c.ghost = c.ghost || c.scope == e
	}
}

// resolveAspect resolves the value of an aspect, with the parameters or components of e visible (RM 13.1.1(12)).
func (c *checker) resolveAspect(e *entity.Entity, a *entity.Aspect, kind aspectKind) {
	c.enterSubject(e)
	switch kind {
	case conditionAspect:
		c.postOf = nil
		if _, none := a.Value.(*syntax.NullLit); !none || a.Name != "default_initial_condition" {
			c.condition(a.Value)
		}
	case postAspect:
		c.condition(a.Value)
	case casesAspect:
		c.cases(a)
	case flowAspect:
		if a.Name == "modifies" {
			c.flowContract(a)
		} else {
			c.contained(func() { c.flowContract(a) })
		}
	case integerAspect:
		if a.Name != "size" || syntax.DottedKey(a.Value) != "auto" {
			c.expectClass(a.Value, c.isInteger, "an integer value")
		}
		if c.sizesFixedType(e, a) {
			c.fitFixed(e.Type)
		}
	case stringAspect:
		c.expect(a.Value, c.std.String)
	case addressAspect:
		c.expect(a.Value, c.predefinedType(a.Value, "system", "address"))
	case valueAspect:
		c.expectAny(a.Value)
	case subtypeAspect:
		c.subtypeMark(a.Value)
	case subprogramAspect:
		c.operationOf(e, a.Value)
	case operationsAspect:
		for _, item := range items(a.Value) {
			c.operationOf(e, item.Value)
		}
	default:
		c.resolveOwnAspect(e, a)
	}
}

func (c *checker) enterSubject(e *entity.Entity) {
	switch {
	case e.Kind == entity.TypeName && e.Type.Class() == entity.AccessSubprogram:
		c.open(e, c.part)
		c.enter(regionOf(e.Type.Profile()))
		c.postOf = e.Type.Profile()
	case e.Kind == entity.TypeName:
		c.open(e, c.part)
		c.frame.self = e.Type
	case e.Kind == entity.Variable && e.Type.Def.Anonymous && isConcurrent(e.Type):
		c.enter(regionOf(e.Type.Def.Entity))
	case e.IsSubprogram() && regionOf(e) != nil:
		c.enter(regionOf(e))
		c.scope, c.postOf, c.ghost = e, e, c.ghost || e.Ghost
	}
}

func (c *checker) resolveOwnAspect(e *entity.Entity, a *entity.Aspect) {
	switch {
	case a.Name == "annotate":
		c.annotation(a.Args)
	case a.Name == "subprogram_variant":
		c.postOf = nil
		c.variants(items(a.Value))
	case e.Kind != entity.TypeName:
		c.errorf(a.Node, "only a type can have this aspect")
	case a.Name == "default_value":
		c.expect(a.Value, e.Type)
	case a.Name == "default_component_value" && e.Type.Class() == entity.Array:
		c.expect(a.Value, e.Type.Component())
	case a.Name == "enum_rep":
		for _, item := range items(a.Value) {
			c.choices(item.Choices, e.Type)
			c.staticNumber(item.Value, false, "the code of a literal")
		}
	default:
		c.errorf(a.Node, "only an array type can have this aspect")
	}
}

// items returns the associations of an aggregate, or anything else as one positional association.
func items(e syntax.Expr) []*syntax.Assoc {
	if list, ok := e.(*syntax.Aggregate); ok {
		return list.Items
	}
	return []*syntax.Assoc{{Base: *e.Header(), Value: syntax.Unparen(e)}}
}

func (c *checker) small(e *entity.Entity, value syntax.Expr) {
	small := c.staticNumber(value, true, "a small").Rat()
	switch {
	case small == nil || e.Type == nil || isInvalid(e.Type):
	case !c.owned[e] || e.Kind != entity.TypeName || e.Type.Def.Entity != e || e.Type.Def.Class != entity.Fixed:
		c.report(value, Unsupported, "a small is only supported for a fixed point type that is not derived")
	case small.Sign() <= 0 || !c.layOutFixed(e.Type, small):
		c.errorf(value, "no type of the target has this small and range")
	}
}

// operationOf resolves the name of a subprogram that an aspect of a type gives, preferring one that operates on it.
func (c *checker) operationOf(e *entity.Entity, name syntax.Expr) {
	c.at(c.place, func() {
		if c.frame.self != nil {
			c.frame = c.frame.outer
		}
		c.denotations(name)
	})
	all := c.denotations(name)
	if all[0].isInvalid() || e.Type == nil {
		return
	}
	own := func(t *entity.Type) bool { return t != nil && c.covers(t, e.Type) }
	all = prefer(all, func(m *meaning) bool {
		return m.entity != nil && (own(m.entity.Type) || slices.ContainsFunc(m.entity.Params, func(p *entity.Entity) bool { return own(p.Type) }))
	})
	c.commitView(name, c.unhidden(all)[0])
}

// resolvedAspect returns an aspect of a type with its value resolved, or nil.
func (c *checker) resolvedAspect(t *entity.Type, name string) *entity.Aspect {
	a, _ := t.Aspect(name)
	if a == nil || a.Value == nil {
		return nil
	}
	c.run(c.waiting[a])
	return a
}

// aspectOperation returns the subprogram that a type's Iterable or Aggregate aspect names for a role, or nil.
func (c *checker) aspectOperation(t *entity.Type, aspect, role string) *entity.Entity {
	if a := c.resolvedAspect(t, aspect); a != nil {
		for _, item := range items(a.Value) {
			if len(item.Choices) == 1 && syntax.DottedKey(item.Choices[0]) == role {
				return c.note(item.Value).Entity
			}
		}
	}
	return nil
}

// localEntity resolves the local name of a representation item: the latest declaration of that name.
func (c *checker) localEntity(name syntax.Expr) *entity.Entity {
	if a, ok := name.(*syntax.Attribute); ok && a.Name.Key == "class" {
		name = a.Prefix
	}
	if all := c.local(simpleKey(name)); len(all) > 0 {
		c.denote(name, all[len(all)-1])
		return all[len(all)-1]
	}
	return c.entityName(name, "a declaration", func(*entity.Entity) bool { return true })
}

func (c *checker) representationClause(d *syntax.RepresentationClause) {
	subject, name := d.Subject, "enum_rep"
	if a, ok := subject.(*syntax.Attribute); ok {
		subject, name = a.Prefix, a.Name.Key
	} else if d.At {
		name = "address"
	}
	if e := c.localEntity(subject); e.Kind != entity.Invalid {
		c.note(d).Entity = e
		a := &entity.Aspect{Name: name, Value: d.Value, Node: d}
		c.specify(e, a)
		c.run(c.waiting[a])
	}
}

func (c *checker) recordClause(d *syntax.RecordClause) {
	e := c.localEntity(d.Subject)
	if e.Kind != entity.TypeName {
		return
	}
	c.note(d).Entity = e
	c.attach(e, &entity.Aspect{Name: "record_representation", Node: d, Part: c.part})
	if d.Alignment != nil {
		c.staticNumber(d.Alignment, false, "an alignment")
	}
	for _, clause := range d.Components {
		if id, ok := clause.Name.(*syntax.Ident); ok {
			component := c.component(e.Type, id.Key)
			if c.denote(id, component); component == nil && !isInvalid(e.Type) {
				c.report(id, UnknownName, "%s has no component %s", typeName(e.Type), quoted(id.Name))
			}
		}
		for _, number := range []syntax.Expr{clause.Position, clause.Bits.Low, clause.Bits.High} {
			c.expectClass(number, c.isInteger, "an integer value")
		}
	}
}
