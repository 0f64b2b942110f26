package legality

import (
	"slices"
	"strings"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	"sparkcheck/stages/rules"
)

func setOf(words string) map[string]bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(words) {
		set[word] = true
	}
	return set
}

var assertionPragmas = setOf(`assert assert_and_cut assume check loop_invariant loop_variant`)

var assertionArguments = setOf("check message increases decreases structural")

// knownPragmas are those of Ada, SPARK and GNAT, and Draft, which holds an aspect of the draft dialect.
var knownPragmas = setOf(`abort_defer abstract_state ada_05 ada_12 ada_2005 ada_2012 ada_2020 ada_2022 ada_83 ada_95
	aggregate_individually_assign all_calls_remote allow_integer_address always_terminates annotate assert
	assert_and_cut assertion_level assertion_policy assume assume_no_invalid_values async_readers async_writers
	asynchronous atomic atomic_components attach_handler attribute_definition c_pass_by_copy check
	check_float_overflow check_name check_policy comment common_object compile_time_error compile_time_warning
	compiler_unit compiler_unit_warning complete_representation complex_representation component_alignment
	conflict_check_policy constant_after_elaboration contract_cases controlled convention convention_identifier
	cpp_class cpp_constructor cpp_virtual cpp_vtable cpu cuda_device cuda_execute cuda_global deadline_floor debug
	debug_policy default_initial_condition default_scalar_storage_order default_storage_pool depends detect_blocking
	disable_atomic_synchronization discard_names dispatching_domain draft effective_reads effective_writes elaborate
	elaborate_all elaborate_body elaboration_checks eliminate enable_atomic_synchronization exceptional_cases
	exit_cases export export_function export_object export_procedure export_valued_procedure extend_system
	extensions_allowed extensions_visible external external_name_casing fast_math favor_top_level
	finalize_storage_only generate_deadlines ghost global gnat_annotate ident ignore_pragma implementation_defined
	implemented implicit_packing import import_function import_object import_procedure import_valued_procedure
	independent independent_components initial_condition initialize_scalars initializes inline inline_always
	inline_generic inspection_point interface interface_name interrupt_handler interrupt_priority interrupt_state
	interrupts_system_by_default invariant keep_names license link_with linker_alias linker_constructor
	linker_destructor linker_options linker_section list lock_free locking_policy loop_invariant loop_optimize
	loop_variant machine_attribute main main_storage max_entry_queue_depth max_entry_queue_length max_queue_length
	memory_size modifies no_body no_caching no_component_reordering no_elaboration_code_all no_heap_finalization
	no_inline no_raise no_return no_run_time no_strict_aliasing no_tagged_streams normalize_scalars obsolescent
	optimize optimize_alignment ordered overflow_mode overriding_renamings pack page part_of
	partition_elaboration_policy passive persistent_bss polling post post_class postcondition pre pre_class
	precondition predicate predicate_failure preelaborable_initialization preelaborate prefix_exception_messages
	priority priority_specific_dispatching profile profile_warnings program_exit propagate_exceptions
	provide_shift_operators psect_object pure pure_function queuing_policy rational ravenscar refined_depends
	refined_global refined_post refined_state relative_deadline remote_access_type remote_call_interface
	remote_types rename_pragma restricted_run_time restriction_warnings restrictions reviewable
	secondary_stack_size share_generic shared shared_passive short_circuit_and_or short_descriptors side_effects
	simple_storage_pool_type source_file_name source_file_name_project source_reference spark_mode
	static_elaboration_desired storage_size storage_unit stream_convert style_checks subprogram_variant subtitle
	suppress suppress_all suppress_debug_info suppress_exception_locations suppress_initialization system_name
	task_dispatching_policy task_info task_name task_storage test_case thread_local_storage time_slice title
	type_invariant type_invariant_class unchecked_union unevaluated_use_of_old unimplemented_unit
	universal_aliasing unmodified unreferenced unreferenced_objects unreserve_all_interrupts unsuppress unused
	use_vads_size user_aspect_definition validity_checks volatile volatile_components volatile_full_access
	volatile_function warning_as_error warnings weak_external wide_character_encoding`)

// pragma checks a pragma in its place. One that specifies an aspect is checked with its entity.
func (w *walker) pragma(p *syntax.Pragma) {
	switch key := p.Name.Key; {
	case !knownPragmas[key]:
		w.violate(p, rules.OutsideSpark, "pragma %s is unknown, so its effect cannot be taken into account", p.Name.Name)
	case key == "default_storage_pool":
		w.violate(p, rules.AccessRestriction, "storage pools are not in SPARK")
	case key == "assertion_policy":
		w.assertionPolicy(p)
		w.policyInGhostCode(p)
	case key == "assertion_level":
		w.reject(p, rules.AssertionLevelUse, "pragma Assertion_Level must be a configuration pragma")
	case key == "restrictions" && slices.ContainsFunc(p.Args, func(arg *syntax.Assoc) bool { return draftRestrictions[keyOf(arg.Value)] }):
		w.reject(p, rules.Misplaced, "this pragma Restrictions must stand before the unit, or in a configuration file")
	case key == "overflow_mode":
		w.setting(p)
	case key == "annotate":
		w.annotatePragma(p)
	case key == "provide_shift_operators":
		w.shiftOperators(p)
	case assertionPragmas[key]:
		w.assertion(p)
	}
}

func (w *walker) assertion(p *syntax.Pragma) {
	args := p.Args
	switch key := p.Name.Key; {
	case key == "check" && len(args) > 0:
		args = args[1:]
	case key == "assert_and_cut" && statementsAround(w.parent(), p) == nil:
		w.violate(p, rules.Misplaced, "pragma Assert_And_Cut must stand among statements")
	case isLoopPragma(p) && !w.directlyInLoop():
		w.reject(p, rules.Misplaced, "pragma %s must stand directly in a loop, or in a block that does", p.Name.Name)
	case key == "loop_variant":
		w.variant(args, func(e *entity.Entity) bool { return e.Kind == entity.Variable && isAnonymousAccess(e.Type) },
			"a variable of an anonymous access type")
	}
	for i, arg := range args {
		switch name := choiceKey(arg); {
		case name == "" && i > 0 && w.isLevel(choiceKey(args[i-1])):
			w.reject(arg, rules.AssertionLevelUse, "this needs an assertion level, as the condition before it has one")
		case name != "" && !w.isLevel(name) && !assertionArguments[name]:
			w.reject(arg, rules.AssertionLevelUse, "%s is not an assertion level", syntax.Text(arg.Choices[0]))
		}
		w.under(p, arg)
	}
}

// inAssertion reports whether the current node is in an assertion expression (SPARK RM 11.4.2(2)).
func (w *walker) inAssertion() bool {
	if w.aspect != nil {
		return aspectRules[w.aspect.Name].assertion
	}
	return enclosing[*syntax.Pragma](w) != nil
}

// settingValues lists the arguments of the configuration pragmas that change what is verified.
var settingValues = map[string][]string{
	"spark_mode":    {"On", "Off", "Auto"},
	"overflow_mode": {"Strict", "Minimized", "Eliminated"},
}

func (w *walker) setting(p *syntax.Pragma) {
	allowed := settingValues[p.Name.Key]
	for _, arg := range p.Args {
		if !slices.ContainsFunc(allowed, func(value string) bool { return syntax.Fold(value) == keyOf(arg.Value) }) {
			w.reject(arg, rules.IllegalAda, "the argument of pragma %s is one of %s", p.Name.Name, strings.Join(allowed, ", "))
		}
	}
}
