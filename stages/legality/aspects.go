package legality

import (
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	"sparkcheck/stages/rules"
)

// subject is a set of the places where an aspect may be given.
type subject uint16

const (
	onObject subject = 1 << iota
	onType           // a first subtype
	onSubtype
	onFunction
	onProcedure // or entry
	onTask
	onPackage
	onPackageBody
	onSubprogramBody // or task body

	onSubprogram = onFunction | onProcedure
)

// aspectRule says how an aspect is checked.
type aspectRule struct {
	on           subject // 0 for anywhere
	assertion    bool    // its value holds assertion expressions
	evaluated    bool    // its value is an ordinary expression
	flowContract bool
	static       bool // its value must be static
	excluded     bool // it is outside SPARK
}

var (
	contractRule = aspectRule{assertion: true}
	valueRule    = aspectRule{evaluated: true}
	propertyRule = aspectRule{on: onObject | onType, static: true}
	excludedRule = aspectRule{excluded: true}
)

var aspectRules = map[string]aspectRule{
	"pre": contractRule, "post": contractRule, "contract_cases": contractRule,
	"predicate": contractRule, "static_predicate": contractRule, "dynamic_predicate": contractRule,
	"ghost_predicate": contractRule, "type_invariant": contractRule, "modifies": contractRule,
	"default_initial_condition": {on: onType, assertion: true},
	"initial_condition":         {on: onPackage, assertion: true},
	"refined_post":              {on: onSubprogramBody, assertion: true},
	"refined_pre":               {on: onSubprogramBody, assertion: true},
	"subprogram_variant":        {on: onSubprogram, assertion: true},
	"exceptional_cases":         {on: onSubprogram, assertion: true},
	"exit_cases":                {on: onSubprogram, assertion: true},
	"program_exit":              {on: onSubprogram, assertion: true},
	"always_terminates":         {on: onSubprogram | onPackage, assertion: true},

	"global":          {on: onSubprogram | onTask, flowContract: true},
	"depends":         {on: onSubprogram | onTask, flowContract: true},
	"refined_global":  {on: onSubprogramBody, flowContract: true},
	"refined_depends": {on: onSubprogramBody, flowContract: true},
	"abstract_state":  {on: onPackage, flowContract: true},
	"initializes":     {on: onPackage, flowContract: true},
	"param":           {on: onSubprogram, flowContract: true},
	"initialized":     {on: onPackage, flowContract: true},
	"refined_state":   {on: onPackageBody, flowContract: true},
	"part_of":         {on: onObject | onPackage},

	"async_readers": propertyRule, "async_writers": propertyRule,
	"effective_reads": propertyRule, "effective_writes": propertyRule, "no_caching": propertyRule,
	"constant_after_elaboration": {static: true},
	"volatile_function":          {on: onFunction, static: true},
	"side_effects":               {on: onFunction, static: true},
	"extensions_visible":         {on: onSubprogram, static: true},

	"address": valueRule, "cpu": valueRule, "default_component_value": valueRule, "default_value": valueRule,
	"interrupt_priority": valueRule, "max_entry_queue_length": valueRule, "max_queue_length": valueRule,
	"priority": valueRule, "storage_size": valueRule, "secondary_stack_size": valueRule, "relative_deadline": valueRule,

	"dispatching_domain": excludedRule, "external_tag": excludedRule, "finalizable": excludedRule,
	"storage_pool": excludedRule, "simple_storage_pool": excludedRule,
}

// aspectsWithoutPragma are those of Ada, SPARK and GNAT that knownPragmas lacks.
var aspectsWithoutPragma = setOf(`address aggregate alignment allows_exit bit_order component_size constant_indexing
	constructor default_component_value default_iterator default_value designated_storage_model destructor dimension
	dimension_system disable_controlled dynamic_predicate exclusive_functions extended_access external_initialization
	external_name external_tag finalizable first_controlling_parameter full_access_only ghost_predicate
	implicit_dereference initialized input integer_literal iterable iterator_element iterator_view link_name
	local_restrictions machine_radix no_controlled_parts no_task_parts nonblocking object_size output parallel_calls
	param potentially_invalid put_image read real_literal refined_pre relaxed_finalization relaxed_initialization
	scalar_storage_order simple_storage_pool size small stable_properties static static_predicate storage_model_type
	storage_pool stream_size string_literal synchronization unsigned_base_range use_formal user_aspect value_size
	variable_indexing write yield`)

// subjectOf returns the kinds of place that an aspect of e stands at.
func subjectOf(e *entity.Entity, a *entity.Aspect, completion *entity.Completion) subject {
	onBody := completion != nil && slices.Contains(completion.Aspects, a)
	switch {
	case e.Kind == entity.Package && onBody:
		return onPackageBody
	case e.Kind == entity.Package:
		return onPackage
	case onBody && e.Kind != entity.Constant:
		return onSubprogramBody
	case e.Kind == entity.Function:
		return onFunction
	case e.IsSubprogram():
		return onProcedure
	}
	found := onSubtype
	if d, ok := e.Decl.(*syntax.ConcurrentDecl); e.IsObject() || ok && !d.IsType {
		found = onObject
	} else if e.Type != nil && e.Type.Def.Entity == e {
		found = onType
	}
	if e.Type.Class() == entity.Task {
		found |= onTask
	}
	return found
}

// checkAspect checks one aspect of the walker's entity.
func (w *walker) checkAspect(e *entity.Entity, a *entity.Aspect) {
	rule := aspectRules[a.Name]
	switch {
	case e.Part == entity.Formal && (!e.IsSubprogram() || w.info.Completion(e) == nil):
		return
	case is[*syntax.Aspect](a.Node) && !knownPragmas[a.Name] && !aspectsWithoutPragma[a.Name]:
		w.violate(a.Node, rules.OutsideSpark, "aspect %s is unknown, so its effect cannot be taken into account", aspectName(a))
		return
	case rule.on != 0 && rule.on&subjectOf(e, a, w.info.Completion(e)) == 0:
		w.reject(a.Node, rules.Misplaced, "aspect %s cannot be given here for %q", aspectName(a), e.Name)
		return
	case rule.excluded:
		w.violate(a.Node, rules.OutsideSpark, "aspect %s is not in SPARK", aspectName(a))
		return
	case rule.static && a.Value != nil && w.info.Value(a.Value) == nil:
		w.reject(a.Value, rules.ContractForm, "the value of aspect %s must be static", aspectName(a))
	}
	outer := w.aspect
	w.aspect = a
	if rule.assertion || rule.evaluated {
		w.under(a.Node, a.Value)
	}
	w.aspectForm(e, a)
	w.aspect = outer
}

// aspectForm applies the rules that are particular to one aspect.
func (w *walker) aspectForm(e *entity.Entity, a *entity.Aspect) {
	switch a.Name {
	case "address":
		w.overlay(e, a)
	case "constant_after_elaboration":
		w.constantAfterElaboration(e, a)
	case "type_invariant":
		w.typeInvariant(e, a)
	case "iterable":
		w.iterable(e, a)
	case "storage_size":
		if e.Type.IsAccess() {
			w.violate(e.Decl, rules.AccessRestriction, "an access type cannot have a Storage_Size in SPARK")
		}
	case "volatile_components", "atomic_components":
		w.volatileComponents(e, a)
	case "async_readers", "async_writers", "effective_reads", "effective_writes", "no_caching":
		w.externalProperty(e, a)
	case "relaxed_initialization":
		w.relaxedProfile(e, a)
	case "potentially_invalid":
		w.potentiallyInvalid(e, a)
		w.invalidScalars(e, a)
	case "global", "refined_global":
		w.global(e, a)
	case "depends", "refined_depends":
		w.depends(e, a)
	case "abstract_state":
		w.abstractState(e, a)
	case "initializes", "initialized":
		w.initializes(e, a)
	case "param":
		w.param(e, a)
	case "refined_pre":
		w.refinedPre(e, a)
	case "part_of":
		w.partOfIndicator(e, a)
	default:
		w.contractForm(e, a)
	}
}

// aspectName returns an aspect's name as written.
func aspectName(a *entity.Aspect) string {
	switch n := a.Node.(type) {
	case *syntax.Aspect:
		return n.Name.Name
	case *syntax.Pragma:
		if i := slices.IndexFunc(n.Args, func(arg *syntax.Assoc) bool { return choiceKey(arg) == a.Name }); i >= 0 && n.Name.Key == "draft" {
			return syntax.Text(n.Args[i].Choices[0])
		}
		return n.Name.Name
	}
	return a.Name
}
