package rules

import pb "sparkcheck/proto"

func check(id, title, meaning string, aliases ...string) string {
	return define(pb.Stage_PROOF, id, title, meaning, append(aliases, title+" might fail")...)
}

// The checks that lowering spells out in the IR.
var (
	DivisionCheck = check("VC_DIVISION_CHECK", "division check",
		"The right operand of /, mod or rem must not be zero.", "divide by zero might fail")
	IndexCheck = check("VC_INDEX_CHECK", "index check",
		"An index must lie within the bounds of the array.", "array index check might fail")
	OverflowCheck = check("VC_OVERFLOW_CHECK", "overflow check",
		"The result of an integer or fixed point operation must fit the base type.")
	FloatOverflowCheck = check("VC_FP_OVERFLOW_CHECK", "float overflow check",
		"The result of a floating point operation must be finite.")
	RangeCheck = check("VC_RANGE_CHECK", "range check",
		"A scalar value, or a range that is not null, must lie within the expected subtype.")
	LengthCheck = check("VC_LENGTH_CHECK", "length check",
		"An array value must have the length of its target.")
	DiscriminantCheck = check("VC_DISCRIMINANT_CHECK", "discriminant check",
		"A record's discriminants must match the constraint, or select the variant that is used.")
	PredicateCheck = check("VC_PREDICATE_CHECK", "predicate check",
		"A value must satisfy the predicates of its subtype.")
	DefaultPredicateCheck = check("VC_PREDICATE_CHECK_ON_DEFAULT_VALUE", "predicate check on default value",
		"The default value of a subtype must satisfy its predicates.", "predicate check might fail on default value")
	InvariantCheck = check("VC_INVARIANT_CHECK", "invariant check",
		"A value that leaves its package must satisfy the invariant of its type.")
	DefaultInvariantCheck = check("VC_INVARIANT_CHECK_ON_DEFAULT_VALUE", "invariant check on default value",
		"The default value of a type must satisfy its invariant.", "invariant check might fail on default value")
	InitializationCheck = check("VC_INITIALIZATION_CHECK", "initialization check",
		"Data with Relaxed_Initialization must be initialized when it is read.", `"%s" might not be initialized`)
	DefaultInitialCondition = check("VC_DEFAULT_INITIAL_CONDITION", "default initial condition",
		"The default value of a type must satisfy its Default_Initial_Condition.")
	InitialCondition = check("VC_INITIAL_CONDITION", "initial condition",
		"A package's Initial_Condition must hold after its elaboration.")
	Precondition = check("VC_PRECONDITION", "precondition",
		"A call must establish the precondition of the subprogram.")
	Postcondition = check("VC_POSTCONDITION", "postcondition",
		"A subprogram must establish its postcondition whenever it returns.")
	RefinedPost = check("VC_REFINED_POST", "refined post",
		"A body must establish its Refined_Post whenever it returns.")
	ContractCase = check("VC_CONTRACT_CASE", "contract case",
		"The consequence of the contract case whose guard held on entry must hold on return.")
	DisjointCases = check("VC_DISJOINT_CASES", "disjointness of cases",
		"No two guards of Contract_Cases or Exit_Cases may hold together.", "contract or exit cases might not be disjoint",
		"contract cases might not be disjoint")
	CompleteCases = check("VC_COMPLETE_CASES", "completeness of cases",
		"Some guard of Contract_Cases must hold whenever the precondition does.", "contract cases might not be complete")
	ExceptionalCase = check("VC_EXCEPTIONAL_CASE", "exceptional case",
		"The consequence in Exceptional_Cases must hold when its exception is propagated.")
	ExitCase = check("VC_EXIT_CASE", "exit case",
		"A subprogram must end in the way that the exit case whose guard held on entry says.")
	Assertion = check("VC_ASSERT", "assertion",
		"The condition of an assertion pragma must hold.")
	UnexpectedException = check("VC_RAISE", "absence of unexpected exceptions",
		"An exception may be raised only where a handler or Exceptional_Cases expects it.",
		"unexpected exception might be raised", "exception might be raised")
)

// LoopInvariant marks a condition that proof reports twice, for the first iteration and for the later ones.
const LoopInvariant = "VC_LOOP_INVARIANT"
