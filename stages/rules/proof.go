package rules

import pb "sparkcheck/proto"

// The checks that the proof stage derives from loops, calls and elaboration.
var (
	LoopInvariantInit = check("VC_LOOP_INVARIANT_INIT", "loop invariant in the first iteration",
		"A loop invariant must hold when it is first reached.", "loop invariant might fail in first iteration")
	LoopInvariantPreserved = check("VC_LOOP_INVARIANT_PRESERV", "loop invariant in a later iteration",
		"A loop invariant that held in one iteration must hold in the next.",
		"loop invariant might not be preserved by an arbitrary iteration", "loop invariant might fail after first iteration")
	LoopVariant = check("VC_LOOP_VARIANT", "loop variant",
		"A Loop_Variant must move in its direction from each iteration to the next.")
	SubprogramVariant = check("VC_SUBPROGRAM_VARIANT", "subprogram variant",
		"A Subprogram_Variant must move in its direction at each recursive call.")
	TerminationCheck = check("VC_TERMINATION_CHECK", "termination check",
		"A call or loop must end whenever Always_Terminates says that its subprogram does.",
		"call might not terminate", "loop might not terminate")
	MainPrecondition = check("VC_PRECONDITION_MAIN", "precondition of the main subprogram",
		"The precondition of a main subprogram must follow from the initial conditions of the packages that it withs.",
		"precondition of main program might fail")
)

// Vacuous warns of a contradiction.
var Vacuous = define(pb.Stage_PROOF, "CONTRADICTORY_CONDITION", "contradictory condition",
	"A precondition, assumption or loop invariant can never hold, so the checks after it pass whatever the code does.",
	"precondition is always False", "pragma Assume is always False")
