package resolve

import (
	"cmp"
	"slices"
	"strings"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
)

// attributeRule gives the types of an attribute's parameters and result, a letter each:
//
//	T  the prefix's base subtype     I  any integer type, or universal_integer as a result
//	B  Boolean                       R  any real type, or universal_real as a result
//	A  System.Address                S, W, Z  String, Wide_String, Wide_Wide_String
//	N  Integer                       ?  any type; as a result, none
type attributeRule struct {
	params string
	result byte
}

// attributeRules covers the attributes that need no code of their own (RM K.2, and GNAT's).
var attributeRules = func() map[string]attributeRule {
	rules := map[string]attributeRule{}
	for profile, names := range map[string]string{
		":I": `address_size aft alignment bit bit_position component_size count descriptor_size digits emax
			finalization_size first_bit fore last_bit machine_emax machine_emin machine_mantissa machine_radix machine_size
			mantissa max_alignment_for_allocation max_integer_size max_interrupt_priority max_priority
			max_size_in_storage_elements maximum_alignment model_emin model_mantissa modulus object_size partition_id position mechanism_code
			range_length safe_emax scale size small_denominator small_numerator storage_size storage_unit stream_size
			system_allocator_alignment vads_size value_size wchar_t_size wide_wide_width wide_width width word_size`,
		":R": "delta epsilon large model_epsilon model_small safe_first safe_large safe_last safe_small small",
		":B": `atomic_always_lock_free callable constrained definite denorm elaborated enabled fast_math has_access_values
			has_discriminants has_tagged_values initialized library_level lock_free machine_overflows machine_rounds
			passed_by_reference preelaborable_initialization signed_zeros terminated unconstrained_array valid valid_scalars`,
		":S":   "body_version compiler_version external_tag img target_name type_key version",
		":A":   "address code_address pool_address",
		":T":   "first_valid last_valid invalid_value null_parameter",
		":N":   "priority",
		"T:T":  "ceiling floor fraction machine machine_rounding model pred rounding succ truncation unbiased_rounding",
		"TT:T": "adjacent copy_sign max min remainder",
		"TI:T": "compose leading_part scaling",
		"I:T":  "enum_val fixed_value mod val",
		"?:T":  "input integer_value",
		"R:T":  "round",
		"A:T":  "deref",
		"T:I":  "enum_rep exponent pos",
		"T:S":  "image", "T:W": "wide_image", "T:Z": "wide_wide_image",
		"S:T": "value", "W:T": "wide_value", "Z:T": "wide_wide_value",
		"S:B":  "valid_value",
		"I:A":  "to_address",
		"?:B":  "has_same_storage overlaps_storage",
		":?":   "elab_body elab_spec",
		"?T:?": "output put_image read write",
	} {
		params, result, _ := strings.Cut(profile, ":")
		for _, name := range strings.Fields(names) {
			rules[name] = attributeRule{params, result[0]}
		}
	}
	return rules
}()

// takesArguments reports whether an Apply around the attribute holds its arguments, as opposed to indexes of its value.
func (c *checker) takesArguments(a *syntax.Attribute) bool {
	switch key := a.Name.Key; key {
	case "first", "last", "length", "range", "update", "reduce", "at", "loop_index":
		return true
	case "loop_entry":
		return false
	case "image", "wide_image", "wide_wide_image", "enum_rep":
		return c.denotations(a.Prefix)[0].form == entity.Subtype
	default:
		return attributeRules[key].params != ""
	}
}

// readAttribute is the first pass over an attribute, with the Apply that holds its arguments or nil.
// Only 'Access and 'Old depend on their context; the others are resolved here and now.
func (c *checker) readAttribute(a *syntax.Attribute, apply *syntax.Apply) []meaning {
	var args []*syntax.Assoc
	form := entity.Plain
	if apply != nil {
		args, form = apply.Args, entity.AttributeCall
	}
	if c.denotesNothing(a) {
		return c.invalid()
	}
	var t *entity.Type
	switch key := a.Name.Key; key {
	case "access", "unchecked_access", "unrestricted_access":
		return c.readAccess(a)
	case "abort_signal":
		return []meaning{{form: entity.Named, entity: c.std.abortSignal}}
	case "old", "loop_entry":
		return c.transparent(a.Prefix)
	case "base", "class":
		return []meaning{{form: entity.Subtype, typ: c.relatedSubtype(a)}}
	case "range":
		return []meaning{{form: entity.Subtype, typ: c.rangeAttribute(a, apply)}}
	case "first", "last", "length":
		if t, _ = c.rangeOf(a, args); key == "length" && !isInvalid(t) {
			t = c.std.UniversalInteger
		}
		t = t.Base()
	default:
		if t = c.specialAttribute(a, args); t == nil {
			t = c.regularAttribute(a, args)
		}
	}
	return []meaning{{form: form, typ: t}}
}

func (c *checker) denotesNothing(a *syntax.Attribute) bool {
	if _, aggregate := a.Prefix.(*syntax.Aggregate); aggregate || a.Name.Key == "result" || a.Name.Key == "enabled" {
		return false
	}
	return c.denotations(a.Prefix)[0].isInvalid()
}

// specialAttribute resolves an attribute whose type follows no pattern. It returns nil for the others.
func (c *checker) specialAttribute(a *syntax.Attribute, args []*syntax.Assoc) *entity.Type {
	switch a.Name.Key {
	case "result":
		return c.resultAttribute(a)
	case "update":
		return c.updateAttribute(a, args)
	case "reduce":
		return c.reduceAttribute(a, args)
	case "at":
		return c.atAttribute(a, args)
	case "loop_index":
		return c.loopIndexAttribute(a, args)
	case "enabled":
		return c.std.Boolean
	case "super":
		if t, _ := c.dereferenced(c.expectAny(a.Prefix)); specific(t).Def.Parent != nil {
			return specific(t).Def.Parent
		}
		c.errorf(a, "the prefix of 'Super must have a derived type")
		return c.std.invalid
	case "storage_pool", "simple_storage_pool":
		c.attributePrefix(a)
		return cmp.Or(c.predefinedType(a, "system.storage_pools", "root_storage_pool").Def.ClassWide, c.std.invalid)
	case "tag":
		c.attributePrefix(a)
		return c.predefinedType(a, "ada.tags", "tag")
	case "bit_order", "scalar_storage_order", "default_scalar_storage_order":
		c.attributePrefix(a)
		return c.predefinedType(a, "system", "bit_order")
	case "default_bit_order":
		c.attributePrefix(a)
		return c.std.UniversalInteger
	case "identity", "caller":
		if c.attributePrefix(a); c.note(a.Prefix).Entity != nil && c.note(a.Prefix).Entity.Kind == entity.Exception {
			return c.predefinedType(a, "ada.exceptions", "exception_id")
		}
		return c.predefinedType(a, "ada.task_identification", "task_id")
	}
	return nil
}

// attributePrefix resolves a prefix without a context. It returns its subtype, or nil if it has none.
func (c *checker) attributePrefix(a *syntax.Attribute) *entity.Type {
	m := c.denotations(a.Prefix)[0]
	switch {
	case m.form == entity.Subtype && !c.prefixIsInstance(a, m):
		return c.subtypeMark(a.Prefix)
	case c.possibleValues(a.Prefix) != nil && (!m.isCallable() || attributeRules[a.Name.Key].result != 'A'):
		return c.expectAny(a.Prefix)
	}
	c.commitView(a.Prefix, m)
	return nil
}

// prefixIsInstance reports whether the name of a type stands for its current instance before an attribute.
func (c *checker) prefixIsInstance(a *syntax.Attribute, m meaning) bool {
	if !c.hasCurrentInstance(m.entity) {
		return false
	}
	switch a.Name.Key {
	case "first", "last", "length", "range":
		return !m.typ.IsScalar()
	case "address", "constrained", "initialized", "valid", "valid_scalars", "img", "tag", "identity", "callable", "terminated":
		return true
	}
	return false
}

func (c *checker) regularAttribute(a *syntax.Attribute, args []*syntax.Assoc) *entity.Type {
	rule, known := attributeRules[a.Name.Key]
	if !known {
		c.report(a.Name, UnknownName, "attribute %s is not known", quoted(a.Name.Name))
		return c.std.invalid
	}
	prefix := c.attributePrefix(a)
	if !c.takesArguments(a) {
		rule.params = ""
	}
	needsType := strings.Contains(rule.params, "T") || rule.result == 'T'
	switch {
	case prefix != nil && isInvalid(prefix):
		return prefix
	case needsType && c.note(a.Prefix).Form != entity.Subtype:
		c.errorf(a.Prefix, "the prefix of '%s must be a subtype", a.Name.Name)
		return c.std.invalid
	case len(args) != len(rule.params):
		c.errorf(a, "'%s takes %d arguments", a.Name.Name, len(rule.params))
		return c.std.invalid
	case !c.suitsPrefix(a.Name.Key, prefix):
		c.breach(a.Prefix, "'%s is not defined for this prefix", a.Name.Name)
	}
	for i, arg := range args {
		switch letter := rule.params[i]; letter {
		case 'I':
			c.expectClass(arg.Value, c.isInteger, "an integer value")
		case 'R':
			c.expectClass(arg.Value, c.isReal, "a real value")
		case '?':
			c.expectAny(arg.Value)
		default:
			c.resolve(arg.Value, c.attributeType(a, letter, prefix))
		}
	}
	return c.attributeType(a, rule.result, prefix)
}

func (c *checker) suitsPrefix(key string, t *entity.Type) bool {
	switch key {
	case "succ", "pred", "min", "max", "value":
		return c.isScalar(t)
	case "pos", "val", "enum_val":
		return c.isDiscrete(t)
	case "mod", "modulus":
		return t != nil && c.class(t) == entity.Modular
	case "floor", "ceiling", "rounding", "truncation", "copy_sign", "remainder", "adjacent":
		return c.class(t) == entity.Float
	}
	return true
}

func (c *checker) attributeType(at syntax.Node, letter byte, prefix *entity.Type) *entity.Type {
	switch letter {
	case 'T':
		return prefix.Base()
	case 'I':
		return c.std.UniversalInteger
	case 'R':
		return c.std.UniversalReal
	case 'B':
		return c.std.Boolean
	case 'N':
		return c.std.Integer
	case 'S':
		return c.std.String
	case 'W':
		return c.std.WideString
	case 'Z':
		return c.std.WideWideString
	case 'A':
		return c.predefinedType(at, "system", "address")
	}
	return nil
}

// attributeAsSubprogram resolves an attribute that is renamed or passed as a generic actual.
func (c *checker) attributeAsSubprogram(a *syntax.Attribute) {
	if c.denotesNothing(a) {
		return
	}
	if c.attributePrefix(a); attributeRules[a.Name.Key].params == "" && a.Name.Key != "img" {
		c.report(a, WrongType, "'%s is not a subprogram", a.Name.Name)
	}
}

func (c *checker) relatedSubtype(a *syntax.Attribute) *entity.Type {
	t := c.subtypeMark(a.Prefix)
	switch {
	case a.Name.Key == "base":
		return t.Base()
	case t.Def.ClassWide == nil && t.Def.Class == entity.Incomplete && c.owned[t.Def.Entity]:
		addClassWide(t)
	case t.Def.ClassWide == nil:
		c.errorf(a.Prefix, "%s is not tagged, so it has no 'Class", typeName(t))
		return c.std.invalid
	}
	return t.Def.ClassWide
}

// rangeOf resolves the prefix of 'First, 'Last, 'Length or 'Range. It returns the
// scalar subtype or the index subtype, and whether that is the prefix's very range.
func (c *checker) rangeOf(a *syntax.Attribute, args []*syntax.Assoc) (t *entity.Type, exact bool) {
	if t = c.attributePrefix(a); t == nil {
		c.errorf(a.Prefix, "the prefix of '%s must be a scalar subtype or an array", a.Name.Name)
		return c.std.invalid, false
	}
	isSubtype := c.note(a.Prefix).Form == entity.Subtype
	if designated, deref := c.dereferenced(t); deref && !isSubtype {
		t, c.note(a.Prefix).Dereferenced = designated, true
	}
	switch {
	case isInvalid(t):
		return t, false
	case c.isScalar(t) && isSubtype && args == nil && a.Name.Key != "length":
		return t, true
	case !c.isArray(t):
		c.errorf(a.Prefix, "the prefix of '%s must be a scalar subtype or an array", a.Name.Name)
		return c.std.invalid, false
	}
	if len(args) > 0 {
		c.staticNumber(args[0].Value, false, "a dimension")
	}
	i := c.dimension(args)
	switch constraint := t.IndexConstraint(); {
	case i < 0 || i >= len(t.IndexTypes()):
		c.errorf(a, "the array has no such dimension")
		return c.std.invalid, false
	case constraint != nil:
		return constraint[i], true
	case isSubtype && t.FixedLower == nil:
		c.breach(a.Prefix, "%s is unconstrained, so it has no '%s", quoted(t.String()), a.Name.Name)
	}
	return t.IndexTypes()[i], false
}

// dimension returns the index from 0 that an array attribute's argument selects, or -1.
func (c *checker) dimension(args []*syntax.Assoc) int {
	if len(args) == 0 {
		return 0
	}
	if n := c.note(args[0].Value).Value.Int(); n != nil && n.IsInt64() && len(args) == 1 {
		return int(n.Int64()) - 1
	}
	return -1
}

func (c *checker) rangeAttribute(a *syntax.Attribute, apply *syntax.Apply) *entity.Type {
	var node syntax.Expr = a
	var args []*syntax.Assoc
	if apply != nil {
		node, args = apply, apply.Args
	}
	index, _ := c.rangeOf(a, args)
	if isInvalid(index) || c.typeOf(a.Prefix).IsScalar() {
		return index
	}
	t := &entity.Type{Def: index.Def, Node: node, Parent: index.Base()}
	t.Range = &entity.Range{Attribute: node, Owner: t}
	if bounds := c.staticBounds(a, args); bounds != nil {
		t.Range.LowValue, t.Range.HighValue = bounds.LowValue, bounds.HighValue
	}
	return t
}

func (c *checker) resultAttribute(a *syntax.Attribute) *entity.Type {
	f, key := c.postOf, simpleKey(a.Prefix)
	if f == nil || f.Type == nil || key != f.Key && f.Key != "all" && (f.Instance == nil || key != f.Instance.Generic.Key) {
		c.errorf(a, "'Result can only be used in a postcondition of the function that it names")
		return c.std.invalid
	}
	c.denote(a.Prefix, f)
	c.note(a).Entity = f
	return c.full(f.Type)
}

func (c *checker) updateAttribute(a *syntax.Attribute, args []*syntax.Assoc) *entity.Type {
	t := c.expectAny(a.Prefix)
	if len(args) == 0 || !c.isArray(t) && c.class(t) != entity.Record {
		c.errorf(a, "'Update needs an array or record, and the components to change")
		return c.std.invalid
	}
	changes := &syntax.Aggregate{Base: a.Base, Items: args}
	if given, ok := args[0].Value.(*syntax.Aggregate); ok && args[0].Choices == nil {
		changes = given
		c.note(given).Type = t
	}
	c.deltaItems(changes, t)
	return t
}

// reduceAttribute resolves a reduction expression (RM 4.5.10), whose type is that of the reducer's accumulator.
func (c *checker) reduceAttribute(a *syntax.Attribute, args []*syntax.Assoc) *entity.Type {
	defer c.restore(c.place)
	if len(args) != 2 {
		c.errorf(a, "'Reduce takes a reducer and an initial value")
		return c.std.invalid
	}
	var element *entity.Type
	if values, ok := a.Prefix.(*syntax.Aggregate); ok && len(values.Items) == 1 && values.Items[0].Iterator != nil {
		c.at(c.place, func() {
			c.openBlock(values)
			c.iterator(values.Items[0].Iterator, nil)
			element = c.expectAny(values.Items[0].Value)
		})
	} else {
		element, _ = c.elementsOf(a.Prefix)
	}
	accumulator := element
	if types := c.candidateTypes(args[1].Value); len(types) == 1 && !isUniversal(types[0]) {
		accumulator = types[0]
	}
	if key, _ := c.operatorName(args[0].Value); key == "" && c.isPlainName(args[0].Value) {
		if m := c.denotations(args[0].Value)[0]; m.isCallable() && len(m.formals()) == 2 {
			c.commitView(args[0].Value, m)
			c.expect(args[1].Value, m.formals()[0].Type)
			return m.formals()[0].Type
		}
	}
	reducer := c.newOperator(`"reducer"`, []*entity.Type{accumulator, element}, accumulator)
	c.callableName(args[0].Value, reducer, nil)
	c.expect(args[1].Value, accumulator)
	return accumulator.Base()
}

func (c *checker) isPlainName(e syntax.Expr) bool { return syntax.DottedName(e) != "" }

func (c *checker) readAccess(a *syntax.Attribute) []meaning {
	m := meaning{what: "an access value", fits: func(t *entity.Type) bool { return len(c.accessed(a, t)) > 0 }}
	if all := c.possibleValues(a.Prefix); len(all) == 1 && all[0].fits == nil { // for a conversion, or GNAT's X'Unrestricted_Access.all
		m.typ = anonymousAccess(a, all[0].typ)
	}
	return []meaning{m}
}

// accessed returns the meanings of the prefix of 'Access that an access type can designate.
func (c *checker) accessed(a *syntax.Attribute, t *entity.Type) []meaning {
	switch c.class(t) {
	case entity.Access:
		return keep(c.possibleValues(a.Prefix), func(m *meaning) bool { return c.fitsType(m, t.Designated()) })
	case entity.AccessSubprogram:
		return keep(c.denotations(a.Prefix), func(m *meaning) bool {
			return m.isCallable() && c.sameProfile(m.formals(), m.entity.Type, t.Profile())
		})
	}
	return nil
}

// commitAttribute is the second pass over the attributes that depend on their context.
func (c *checker) commitAttribute(a *syntax.Attribute, m meaning, want *entity.Type) *entity.Type {
	switch a.Name.Key {
	case "access", "unchecked_access", "unrestricted_access":
		prefix := c.choose(a.Prefix, c.accessed(a, want), nil)
		if prefix.isCallable() {
			c.commitView(a.Prefix, prefix)
		} else {
			c.commit(a.Prefix, prefix, want.Designated())
		}
		return want
	case "old":
		if c.postOf == nil {
			c.errorf(a, "'Old can only be used in a postcondition")
		}
		return c.resolveAs(a.Prefix, m, want)
	case "loop_entry":
		if c.note(a).Entity == nil {
			loop := c.enclosingLoop(a, nil)
			c.note(a).Entity = loop
		}
		return c.resolveAs(a.Prefix, m, want)
	}
	return m.typ
}

// readNamedLoopEntry handles X'Loop_Entry (Name). It returns nil if the argument is an index instead.
func (c *checker) readNamedLoopEntry(a *syntax.Attribute, e *syntax.Apply) []meaning {
	if a.Name.Key != "loop_entry" || len(e.Args) != 1 || !c.isPlainName(e.Args[0].Value) {
		return nil
	}
	if m := c.denotations(e.Args[0].Value)[0]; m.entity == nil || m.entity.Kind != entity.Loop {
		return nil
	}
	loop := c.enclosingLoop(e, e.Args[0].Value)
	c.note(a).Entity, c.note(e).Entity = loop, loop
	all := slices.Clone(c.transparent(a.Prefix))
	for i := range all {
		all[i].form = entity.AttributeCall
	}
	return all
}

// atAttribute resolves X'At (Label), the value that X had at a label.
func (c *checker) atAttribute(a *syntax.Attribute, args []*syntax.Assoc) *entity.Type {
	if len(args) != 1 {
		c.errorf(a, "'At takes a label")
		return c.std.invalid
	}
	label := c.entityName(args[0].Value, "a label", func(e *entity.Entity) bool { return e.Kind >= entity.Label && e.Kind <= entity.Block })
	c.note(a).Entity = label
	return c.expectAny(a.Prefix)
}

// loopIndexAttribute resolves E'Loop_Index, the index or cursor of the element E in a "for of" loop.
func (c *checker) loopIndexAttribute(a *syntax.Attribute, args []*syntax.Assoc) *entity.Type {
	e := c.entityName(a.Prefix, "a loop parameter", func(e *entity.Entity) bool { return e.Kind == entity.LoopParameter })
	if it, ok := e.Decl.(*syntax.Iterator); ok && it.Of {
		t, _ := c.dereferenced(c.typeOf(it.Domain[0]))
		if first := c.aspectOperation(t, "iterable", "first"); first != nil && first.Type != nil {
			return first.Type
		}
		if len(args) > 0 {
			c.staticNumber(args[0].Value, false, "a dimension")
		}
		if i := c.dimension(args); i >= 0 && i < len(t.IndexTypes()) {
			return t.IndexTypes()[i]
		}
	}
	c.errorf(a, "the prefix of 'Loop_Index must be the parameter of a loop over an array or an iterable type")
	return c.std.invalid
}
