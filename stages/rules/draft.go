package rules

import pb "sparkcheck/proto"

// The rules for the contracts of SPARK's 2012 drafts.
var (
	DraftDialect = define(pb.Stage_LEGALITY, "DRAFT_DIALECT", "rule of the draft dialect",
		"The draft dialect refuses some code that today's SPARK allows.")
	DraftRestriction = define(pb.Stage_LEGALITY, "DRAFT_RESTRICTION", "restriction of the drafts",
		"A unit must keep the restrictions of the drafts that are set for it.")
	PartMode = flow("PART_MODE", "mode of a part",
		"A body reads and writes just the components that its Param, Global and Depends aspects list, each in its mode.")
	StrictMode = flow("STRICT_MODE", "strict mode",
		"Under the restriction Strict_Modes, each input parameter affects an output, and each in out parameter is written.")
	InitializedTwice = define(pb.Stage_PROGRAM, "INITIALIZED_TWICE", "second initialization",
		"Only one package of a program may initialize a variable or state.")
	ModeRefinement = define(pb.Stage_PROOF, "VC_MODE_REFINEMENT", "refined mode",
		"A body reads and writes only the elements that its contracts list, and only when their guards held on entry. It writes each such output.")
	GuardedDependency = define(pb.Stage_PROOF, "VC_GUARDED_DEPENDENCY", "guarded dependency",
		"An input that Depends guards affects the output only when the guard held on entry.")
	RefinedPre = define(pb.Stage_PROOF, "VC_REFINED_PRE", "refined precondition",
		"The precondition of a subprogram must imply its Refined_Pre.")
)
