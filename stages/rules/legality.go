package rules

import pb "sparkcheck/proto"

func legality(id, title, meaning string) string { return define(pb.Stage_LEGALITY, id, title, meaning) }

// Errors in the Ada text, whatever its SPARK_Mode.
var (
	IllegalAda = legality("ILLEGAL_ADA", "illegal Ada",
		"The text breaks one of Ada's own legality rules.")
	UnknownName = legality("UNKNOWN_NAME", "unknown name",
		"The name is not declared, or is not visible here.")
	WrongType = legality("WRONG_TYPE", "wrong type",
		"No meaning of the expression has the type that its context needs.")
	AmbiguousName = legality("AMBIGUOUS_NAME", "ambiguous name",
		"Several meanings of the name or expression fit its context.")
	MissingUnit = legality("MISSING_UNIT", "missing unit",
		"A unit that this one depends on is not among the sources, the libraries or the predefined units.")
	LimitExceeded = legality("LIMIT_EXCEEDED", "limit exceeded",
		"The text goes beyond one of sparkcheck's stated limits.")
	CertainFailure = legality("CERTAIN_FAILURE", "certain failure",
		"The construct raises an exception whenever it is reached.")
)

// SPARK's legality rules.
var (
	OutsideSpark = legality("OUTSIDE_SPARK", "construct outside SPARK",
		"The construct is legal Ada, but SPARK excludes it. Rewrite it, or move it under SPARK_Mode Off.")
	NonSparkEntity = legality("NON_SPARK_ENTITY", "use of an entity outside SPARK",
		"SPARK code may name only entities whose declarations are in SPARK.")
	SparkModeUse = legality("SPARK_MODE", "misuse of SPARK_Mode",
		"SPARK_Mode On applies only to library-level units, and never inside or after a part that is Off. "+
			"Auto is a value for configuration pragmas only.")
	Misplaced = legality("MISPLACED", "misplaced aspect, pragma or attribute",
		"The aspect, pragma or attribute cannot stand here or apply to this entity.")
	TypeRestriction = legality("TYPE_RESTRICTION", "type outside SPARK's subset",
		"SPARK restricts discriminants, derivations, predicates, invariants and the ranges of real types.")
	TaggedRestriction = legality("TAGGED_RESTRICTION", "restriction on tagged types",
		"SPARK restricts type extensions and dispatching operations so that a call's contract holds for every tag.")
	TaskingRestriction = legality("TASKING_RESTRICTION", "restriction on tasking",
		"Tasks and protected objects are in SPARK only within the Ravenscar and Jorvik profiles.")
	AccessRestriction = legality("ACCESS_RESTRICTION", "restriction on access types",
		"SPARK restricts where access types, allocators and 'Access occur, and how access values are compared.")
	IllegalTransfer = legality("ILLEGAL_TRANSFER", "illegal move, borrow or update",
		"What is moved, borrowed or written must be a part of one variable that the text names.")
	Ownership = legality("OWNERSHIP", "breach of ownership",
		"Allocated data has one owner. What is moved or borrowed cannot be used, and what is observed cannot be modified.")
	SideEffectUse = legality("SIDE_EFFECT", "side effect in an expression",
		"Only a function with Side_Effects may have outputs, and a call to one cannot be part of a larger expression.")
	VolatileUse = legality("VOLATILITY", "misuse of volatility",
		"Volatile data is declared at library level with consistent properties, "+
			"and is read only where the order of evaluation cannot matter.")
	GhostUse = legality("GHOST", "misuse of ghost code",
		"Removing ghost code must leave a legal program that behaves the same.")
	AssertionLevelUse = legality("ASSERTION_LEVEL", "misuse of an assertion level or policy",
		"Assertion levels are declared once, as configuration pragmas, and code depends only on levels at or below its own.")
	InitializationForm = legality("INITIALIZATION_RESTRICTION", "restriction on initialization",
		"Only data with full default initialization or Relaxed_Initialization may be left without an explicit value.")
	ContractForm = legality("MALFORMED_CONTRACT", "malformed contract",
		"The contract does not have the form that its aspect or pragma needs.")
	FlowContractForm = legality("MALFORMED_FLOW_CONTRACT", "malformed flow contract",
		"Global, Depends, Initializes and their refinements name each entire object or state once, in a role that it can have.")
	StateForm = legality("STATE_ABSTRACTION", "misuse of state abstraction",
		"Each piece of a package's hidden state is a constituent of exactly one of its abstract states.")
	EarlyUse = legality("EARLY_USE", "use before elaboration",
		"Within one compilation unit, a body must come before any elaboration code that calls or instantiates it.")
	AnnotationForm = legality("MALFORMED_ANNOTATION", "malformed annotation",
		"An Annotate aspect or pragma for GNATprove has the wrong arguments, place or subject.")
)

// DefaultInitializationMismatch is the flow check on a type's declaration.
var DefaultInitializationMismatch = define(pb.Stage_FLOW, "DEFAULT_INITIALIZATION_MISMATCH", "default initialization",
	"A private type with a Default_Initial_Condition other than null must give all its parts a default value.",
	`type "%s" is not fully initialized`)
