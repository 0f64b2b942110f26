package resolve

import (
	"slices"
	"strings"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
)

// pragmaKind says what the arguments of a pragma are. One that is not listed has no effect here (RM 2.8(11)).
type pragmaKind uint8

const (
	ignored      pragmaKind = iota
	aboutSubject            // an aspect of the preceding declaration, or of the enclosing unit if there is none
	aboutUnit               // an aspect of the enclosing unit
	aboutNames              // a Boolean aspect of each entity named
	aboutFirst              // an aspect of the entity that the first argument names
	interfacing
	assertion
)

var pragmaKinds = tabulate(map[string]pragmaKind{
	`always_terminates async_readers async_writers constant_after_elaboration contract_cases default_initial_condition
	depends draft effective_reads effective_writes exceptional_cases exit_cases extensions_visible ghost global max_queue_length
	max_entry_queue_length modifies no_caching part_of post post_class postcondition pre pre_class precondition program_exit
	refined_depends refined_global refined_post side_effects spark_mode subprogram_variant test_case volatile_function`: aboutSubject,

	`abstract_state all_calls_remote cpu elaborate_body initial_condition initializes interrupt_priority lock_free
	no_elaboration_code_all preelaborate priority pure refined_state relative_deadline remote_call_interface
	remote_types secondary_stack_size shared_passive storage_size`: aboutUnit,

	`asynchronous atomic atomic_components discard_names independent independent_components inline inline_always
	interrupt_handler no_inline no_return pack preelaborable_initialization pure_function shared suppress_initialization
	thread_local_storage unchecked_union universal_aliasing unmodified unreferenced unreferenced_objects unused
	volatile volatile_components volatile_full_access`: aboutNames,

	"attach_handler invariant linker_section predicate predicate_failure type_invariant type_invariant_class": aboutFirst,

	"convention export external import interface": interfacing,

	"assert assert_and_cut assume check compile_time_error compile_time_warning loop_invariant": assertion,
})

// argument returns the argument of a pragma with that position or name, or nil.
func argument(p *syntax.Pragma, position int, name string) syntax.Expr {
	for i, a := range p.Args {
		if a.Choices == nil && i == position || a.Choices != nil && syntax.DottedKey(a.Choices[0]) == name {
			return a.Value
		}
	}
	return nil
}

// configurationPragma applies a pragma that comes before a compilation unit.
func (c *checker) configurationPragma(p *syntax.Pragma) {
	switch p.Name.Key {
	case "spark_mode":
		c.mode = c.explicitMode(argument(p, 0, "mode"))
	case "extensions_allowed":
		c.extensions = syntax.DottedKey(argument(p, 0, "")) != "off"
	case "allow_integer_address":
		c.integerAddresses = true
	}
}

// contextPragma resolves the units that an elaboration pragma names.
func (c *checker) contextPragma(p *syntax.Pragma) {
	if p.Name.Key != "elaborate" && p.Name.Key != "elaborate_all" {
		return
	}
	for _, a := range p.Args {
		if c.missingNamed(syntax.DottedKey(a.Value)) == nil {
			c.entityName(a.Value, "a library unit", func(e *entity.Entity) bool { return e.LibraryUnit })
		}
	}
}

// pragma resolves a pragma. The subject is the declaration before it or else the enclosing unit; nil among statements.
func (c *checker) pragma(p *syntax.Pragma, subject *entity.Entity) {
	if c.note(p).Entity != nil { // it is part of the contract of the body that it starts
		return
	}
	switch key := p.Name.Key; pragmaKinds[key] {
	case aboutSubject:
		c.contractPragma(p, subject)
	case aboutUnit:
		if c.frame.region.owner != nil && (len(p.Args) == 0 || aspectKinds[key] != booleanAspect) {
			subject = c.scope
		}
		c.contractPragma(p, subject)
	case aboutNames:
		for _, a := range p.Args {
			for _, e := range c.pragmaEntities(a.Value, key) {
				c.specifyByPragma(e, p, aspectName(key), nil)
			}
		}
	case aboutFirst:
		c.entityPragma(p)
	case interfacing:
		c.interfacingPragma(p)
	case assertion:
		c.assertionPragma(p)
	default:
		c.otherPragma(p, subject)
	}
}

func (c *checker) specifyByPragma(e *entity.Entity, p *syntax.Pragma, name string, value syntax.Expr) {
	c.note(p).Entity = e
	a := &entity.Aspect{Name: name, Class: strings.HasSuffix(p.Name.Key, "_class"), Value: value, Args: p.Args, Node: p}
	if e.Kind != entity.Generic || e.Renamed != nil || !c.owned[e] {
		c.specify(e, a)
		return
	}
	c.specify(e.Template, a)
	e.Imported, e.Ghost = e.Template.Imported, e.Template.Ghost
}

func (c *checker) contractPragma(p *syntax.Pragma, subject *entity.Entity) {
	key := p.Name.Key
	if key == "draft" && subject != nil {
		c.draftPragma(p, subject)
		return
	}
	if subject == nil {
		if key != "spark_mode" {
			c.errorf(p, "pragma %s must follow the declaration that it is about", p.Name.Name)
		}
		return
	}
	value := argument(p, 0, "check")
	switch {
	case aspectKinds[key] == booleanAspect && pragmaKinds[key] == aboutUnit:
		value = nil // the argument names the unit
	case value == nil && len(p.Args) > 0:
		value = &syntax.Aggregate{Base: p.Name.Base, Items: p.Args}
	}
	c.specifyByPragma(subject, p, aspectName(key), value)
	if message := argument(p, 1, "message"); message != nil && aspectName(key) != key {
		c.later(subject, func() { c.enterSubject(subject); c.expect(message, c.std.String) })
	}
}

// draftAspects are those that pragma Draft can give.
var draftAspects = tabulate(map[string]pragmaKind{
	"global refined_global depends refined_depends param refined_pre":        aboutSubject,
	"abstract_state refined_state initializes initialized initial_condition": aboutUnit,
})

// draftPragma resolves "pragma Draft (ASPECT => VALUE, ...)", which holds contracts that compilers would reject.
func (c *checker) draftPragma(p *syntax.Pragma, subject *entity.Entity) {
	if len(p.Args) == 0 {
		c.errorf(p, "pragma Draft needs an aspect and its value")
	}
	for _, arg := range p.Args {
		name, e := syntax.DottedKey(firstOf(arg.Choices)), subject
		kind, known := draftAspects[name]
		if kind == aboutUnit && c.scope.Kind == entity.Package && e.Kind != entity.Package && e.Kind != entity.Generic {
			e = c.scope
		}
		switch {
		case !known:
			c.errorf(arg, "pragma Draft takes ASPECT => VALUE here, where the aspect is a flow contract, Refined_Pre or Initial_Condition")
		case name == "abstract_state" && e != c.scope:
			c.errorf(arg, "a pragma that declares states must stand at the start of the package's visible part")
		case e.Kind == entity.Package && e != c.scope && regionOf(e) != nil:
			c.at(c.place, func() {
				c.enter(regionOf(e))
				c.specifyByPragma(e, p, name, arg.Value)
			})
		default:
			c.specifyByPragma(e, p, name, arg.Value)
		}
	}
}

// pragmaEntities returns the entities that a pragma's argument names: all the local overloads.
func (c *checker) pragmaEntities(name syntax.Expr, pragma string) []*entity.Entity {
	all := slices.DeleteFunc(c.local(simpleKey(name)), func(e *entity.Entity) bool { return e.Inherited || e.Negation })
	if _, expanded := name.(*syntax.Selected); len(all) > 0 && !expanded {
		c.denote(name, all[len(all)-1])
		return all
	}
	if pragma == "discard_names" || strings.HasPrefix(simpleKey(name), `"`) || c.missingNamed(syntax.DottedKey(name)) != nil {
		return nil
	}
	if e := c.entityName(name, "a declaration", func(*entity.Entity) bool { return true }); e.Kind != entity.Invalid {
		return []*entity.Entity{e}
	}
	return nil
}

func (c *checker) entityPragma(p *syntax.Pragma) {
	if len(p.Args) < 2 {
		c.errorf(p, "pragma %s needs two arguments", p.Name.Name)
		return
	}
	if e := c.localEntity(p.Args[0].Value); e.Kind != entity.Invalid {
		c.specifyByPragma(e, p, aspectName(p.Name.Key), p.Args[1].Value)
	}
}

func (c *checker) interfacingPragma(p *syntax.Pragma) {
	name := argument(p, 1, "entity")
	if name == nil {
		c.errorf(p, "pragma %s needs a convention and an entity", p.Name.Name)
		return
	}
	key := aspectName(p.Name.Key)
	for _, e := range c.pragmaEntities(name, key) {
		if key == "import" && (e.Imported || e.Renamed != nil || c.completionOf(e) != nil) {
			continue
		}
		if key != "convention" {
			c.specifyByPragma(e, p, key, nil)
		}
		c.specifyByPragma(e, p, "convention", argument(p, 0, "convention"))
		for i, text := range []string{"external_name", "link_name"} {
			if value := argument(p, 2+i, text); value != nil {
				c.specifyByPragma(e, p, text, value)
			}
		}
	}
}

func (c *checker) assertionPragma(p *syntax.Pragma) {
	args := p.Args
	if p.Name.Key == "check" && len(args) > 0 {
		args = args[1:]
	}
	if len(args) == 0 {
		c.errorf(p, "pragma %s needs a condition", p.Name.Name)
	}
	for i, a := range args {
		if a.Choices == nil && i > 0 || syntax.DottedKey(firstOf(a.Choices)) == "message" {
			c.expect(a.Value, c.std.String)
		} else {
			c.condition(a.Value)
		}
	}
	if p.Name.Key == "compile_time_error" && len(args) == 2 && !c.generic && c.note(args[0].Value).Value.IsTrue() {
		c.errorf(p, "pragma Compile_Time_Error holds: %s", syntax.Text(args[1].Value))
	}
}

func (c *checker) otherPragma(p *syntax.Pragma, subject *entity.Entity) {
	switch p.Name.Key {
	case "loop_variant":
		c.variants(p.Args)
	case "debug":
		for i, a := range p.Args {
			if i < len(p.Args)-1 && a.Choices == nil {
				c.condition(a.Value)
			} else {
				c.procedureCall(a.Value)
			}
		}
	case "annotate":
		c.annotatePragma(p, subject)
	case "warnings", "inspection_point":
		for _, a := range p.Args {
			if id, ok := a.Value.(*syntax.Ident); ok && id.Key != "on" && id.Key != "off" {
				if all := c.lookup(id.Key); len(all) > 0 && !all[0].entity.Broken {
					c.denote(id, all[0].entity)
				}
			}
		}
	case "provide_shift_operators":
		if name := argument(p, 0, "entity"); name != nil {
			c.provideShifts(p, c.subtypeMark(name))
		}
	case "extensions_allowed", "allow_integer_address":
		c.configurationPragma(p)
	}
}

// annotatePragma attaches the pragma to the entity that its last argument names, if it names one.
func (c *checker) annotatePragma(p *syntax.Pragma, subject *entity.Entity) {
	c.annotation(p.Args)
	if len(p.Args) < 3 {
		return
	}
	name := p.Args[len(p.Args)-1].Value
	e := c.note(name).Entity
	if subject != nil && subject.Key == selectorKey(name) {
		e = subject
	} else if all := c.local(selectorKey(name)); len(all) > 0 {
		e = all[len(all)-1]
	}
	if e != nil && e.Kind != entity.Invalid {
		c.denote(name, e)
		c.specifyByPragma(e, p, "annotate", nil)
	}
}

// provideShifts declares the intrinsic functions of GNAT's pragma Provide_Shift_Operators.
func (c *checker) provideShifts(p *syntax.Pragma, t *entity.Type) {
	for _, name := range []string{"Shift_Left", "Shift_Right", "Shift_Right_Arithmetic", "Rotate_Left", "Rotate_Right"} {
		e := c.newEntity(entity.Function, nil, p)
		e.Name, e.Key, e.Type, e.Imported = name, syntax.Fold(name), t, true
		value, amount := predefinedEntity(e, entity.Parameter, "Value"), predefinedEntity(e, entity.Parameter, "Amount")
		value.Type, amount.Type = t, c.std.Natural
		e.Params = []*entity.Entity{value, amount}
		e.Suffix = entity.ProfileID(e)
		intrinsic := &syntax.Ident{Base: p.Name.Base, Name: "Intrinsic", Key: "intrinsic"}
		e.Aspects = []*entity.Aspect{{Name: "import", Node: p}, {Name: "convention", Value: intrinsic, Node: p}, {Name: "static", Node: p}}
		c.declareOverloadable(e)
	}
}
