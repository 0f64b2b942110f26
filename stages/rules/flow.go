package rules

import pb "sparkcheck/proto"

func flow(id, title, meaning string, aliases ...string) string {
	return define(pb.Stage_FLOW, id, title, meaning, aliases...)
}

// The checks of flow analysis.
var (
	Uninitialized = flow("UNINITIALIZED", "initialization",
		"Every part of a variable must have a value before it is read, and so must every output on return.",
		`"%s" is not initialized in "%s"`, `"%s" might not be initialized in "%s"`,
		`"%s" constituent of "%s" is not initialized in "%s"`, `"%s" constituent of "%s" might not be initialized in "%s"`,
		`"%s" is not set in "%s"`, `"%s" might not be set in "%s"`,
		`"%s" is not written in "%s"`, `"%s" might not be written in "%s"`)
	Aliasing = flow("ALIASING", "aliasing",
		"A call may not reach one object by two names if it writes through either of them.",
		`formal parameters "%s" and "%s" are aliased`, `formal parameters "%s" and "%s" might be aliased`,
		`formal parameter "%s" and global "%s" are aliased`, `formal parameter "%s" and global "%s" might be aliased`,
		`result of "%s" and formal parameter "%s" are aliased`, `result of "%s" and global "%s" might be aliased`)
	GlobalMissing = flow("GLOBAL_MISSING", "listed global",
		"A Global or Depends aspect must name everything outside the subprogram that its body uses.",
		`"%s" must be listed in the Global aspect of "%s"`, `"%s" must be listed in the Refined_Global aspect of "%s"`,
		`"%s" must be listed in the Depends aspect of "%s"`, `"%s" must be listed in the Refined_Depends aspect of "%s"`)
	GlobalWrong = flow("GLOBAL_WRONG", "global mode",
		"The mode of each global must say how the body uses it, and a constant can be a global only if it has variable inputs.",
		`"%s" must be a global output of "%s"`, `"%s" must be a global Input of "%s"`, `global Input "%s" of "%s" not read`,
		`"%s" is not an input in the Global contract of subprogram "%s"`,
		`"%s" must be a Proof_In as it is only used in assertions`, `constant without variable input "%s" cannot appear in`)
	UnusedGlobal = flow("UNUSED_GLOBAL", "use of a global",
		"A contract may name only the globals that the body uses.",
		`unused global "%s" constituent of "%s"`)
	ProofInRead = flow("EXPORT_DEPENDS_ON_PROOF_IN", "use of a Proof_In global",
		"Only assertions may read a global of mode Proof_In.",
		`Proof_In global "%s" can only be used in assertions`)
	DependsMissing = flow("DEPENDS_MISSING", "listed dependency",
		"A Depends aspect must give, for each output, every input that can affect it.",
		`missing dependency "%s => %s"`, `missing self-dependency "%s => %s"`, `missing dependency "%s => %s constituent of %s"`,
		`expected to see "%s" on the left-hand-side of a dependency relation`)
	DependsWrong = flow("DEPENDS_WRONG", "Depends aspect",
		"A Depends aspect may give an output only the inputs that can affect it.",
		`incorrect dependency "%s => %s"`, `incorrect dependency "%s => %s constituent of %s"`)
	InitializesWrong = flow("INITIALIZES_WRONG", "Initializes aspect",
		"An Initializes aspect must name just what the package's elaboration initializes, each with the inputs that it depends on.",
		`initialization of "%s" must be mentioned in the Initializes contract of "%s"`,
		`initialization of "%s" must not depend on "%s"`, `initialization of "%s" does not depend on "%s"`,
		`"%s" must be mentioned as an input of the Initializes aspect of "%s"`)
	HiddenState = flow("HIDDEN_UNEXPOSED_STATE", "hidden state",
		"In a package with an Abstract_State aspect, all hidden state must be a constituent of some abstraction.",
		`"%s" needs to be a constituent of some state abstraction`)
	LateUpdate = flow("ELABORATE_BODY", "late update",
		"A library package needs Elaborate_Body if its body changes a variable that its specification has initialized.")
	IllegalUpdate = flow("ILLEGAL_UPDATE", "update during elaboration",
		"The elaboration of a package may write only that package's own variables.",
		`cannot write "%s" during elaboration of "%s"`)
	NotConstantAfterElaboration = flow("NOT_CONSTANT_AFTER_ELABORATION", "constant after elaboration",
		"Only elaboration may write a variable that is Constant_After_Elaboration.",
		`constant after elaboration "%s" must not be an output of subprogram "%s"`)
	GhostWrong = flow("GHOST_WRONG", "ghost output",
		"A ghost subprogram or call may be compiled away, so it may write only ghost globals that then go too.",
		`cannot have non-ghost global output "%s"`)
	MissingReturn = flow("MISSING_RETURN", "return",
		"A function must return on every path, and a procedure that is not No_Return on some path.",
		`all paths in "%s" raise exceptions or do not terminate normally`, `function "%s" does not return on some paths`)
	Termination = flow("SUBPROGRAM_TERMINATION", "termination",
		"Functions, elaboration and subprograms with Always_Terminates must end: loops and recursion need variants, and callees must end too.",
		`implicit aspect Always_Terminates on "%s" could be incorrect, loop might be nonterminating`,
		`implicit aspect Always_Terminates on "%s" could be incorrect, subprogram is recursive`,
		`implicit aspect Always_Terminates on "%s" could be incorrect, call to "%s" might be nonterminating`,
		`"%s" and "%s" are mutually recursive`,
		`implicit aspect Always_Terminates on "%s" could be incorrect, dispatching call to "%s" might be nonterminating`,
		"call via access-to-function might not terminate", "call might not terminate")
	CallInTypeInvariant = flow("CALL_IN_TYPE_INVARIANT", "call in a type invariant",
		"A type invariant may not call a visible subprogram of its package that takes a value of the type.",
		`cannot call boundary subprogram "%s" for type "%s" in its own invariant`)
	PotentiallyBlocking = flow("POTENTIALLY_BLOCKING_IN_PROTECTED", "potentially blocking operation",
		"A protected operation may not delay, call an entry, do input or output, or lock its own object again.",
		`call to potentially blocking subprogram "%s" in protected operation "%s"`,
		`call to potentially blocking predefined subprogram "%s" in protected operation "%s"`,
		"potentially blocking delay statement in protected operation", "potentially blocking entry call in protected operation",
		`external call to "%s"`)
	CallToCurrentTask = flow("CALL_TO_CURRENT_TASK", "call of Current_Task",
		"An entry body or an interrupt handler may not call Current_Task.",
		`Current_Task should not be called from an entry body "%s"`, `Current_Task should not be called from an interrupt handler "%s"`)
	VariableInPrecondition = flow("REFERENCE_TO_NON_CAE_VARIABLE", "variable in a protected precondition",
		"The precondition of a protected operation may read only the globals that are constant after elaboration.",
		`variable "%s" cannot be referenced in precondition of protected operation "%s"`)
)

// The warnings of flow analysis.
var (
	Ineffective = flow("INEFFECTIVE", "code without effect",
		"Nothing uses the result of this statement, initialization or subprogram.",
		"statement has no effect", "unused assignment", `unused assignment to "%s"`, `initialization of "%s" has no effect`,
		`subprogram "%s" has no effect`, `"%s" is set by "%s" but not used after the call`)
	UnusedVariable = flow("UNUSED_VARIABLE", "unused variable",
		"The variable or parameter is neither read nor written.", `unused variable "%s"`)
	UnusedInitialValue = flow("UNUSED_INITIAL_VALUE", "unused initial value",
		"The value of an input on entry affects no output.", `unused initial value of "%s"`)
	DeadCode = flow("DEAD_CODE", "dead code",
		"No path leads to this statement.", "this statement is never reached", "unreachable code")
	OnlyRead = flow("INOUT_ONLY_READ", "mode too wide",
		"A parameter or global that may be written is only read.",
		`"%s" is not modified, could be INPUT`, `"%s" constituent of "%s" is not modified, could be INPUT`)
	StableCondition = flow("STABLE", "stable condition",
		"The loop changes nothing that its condition reads.", "loop condition is stable")
	UninitializableState = flow("IMPOSSIBLE_TO_INITIALIZE_STATE", "state that cannot be initialized",
		"Elaboration does not initialize this state, and no subprogram has it as an Output.",
		`no subprogram exists that can initialize abstract state "%s"`)
	FlowIncomplete = flow("FLOW_INCOMPLETE", "flow analysis cut short",
		"The other flow checks of a subprogram need its globals, so they wait until those are right.")
)

// The legality rules that need generated Globals, which flow analysis checks.
var (
	VariableInput = define(pb.Stage_LEGALITY, "VARIABLE_INPUT", "variable input",
		"Constraints, defaults, predicates, renamed indexes and generic actuals may not read a variable, even through calls.")
	FunctionGlobals = define(pb.Stage_LEGALITY, "FUNCTION_GLOBALS", "globals of a function",
		"A function writes globals only with Side_Effects, and reads volatile ones only with Volatile_Function.")
	ContractRefinement = define(pb.Stage_LEGALITY, "CONTRACT_REFINEMENT", "refinement of a flow contract",
		"Refined_Global and Refined_Depends must say what Global and Depends say, with constituents in place of states.")
	DesignatedGlobals = define(pb.Stage_LEGALITY, "ACCESS_TO_SUBPROGRAM_GLOBALS", "globals of a designated subprogram",
		"The Access attribute applies only to a subprogram without globals, since calls through the value are taken to have none.")
	OverridingContract = define(pb.Stage_LEGALITY, "OVERRIDING_FLOW_CONTRACT", "flow contract of an overriding",
		"An overriding may use only the globals, and have only the dependencies, of the operation that it overrides.")
	ConstantPartOf = define(pb.Stage_LEGALITY, "CONSTANT_PART_OF", "Part_Of on a constant",
		"A constant with variable inputs is state, so it needs Part_Of wherever a variable would.")
)
