package rules

// The checks of Modifies, Program_Exit and Potentially_Invalid.
var (
	Modifies = check("VC_MODIFIES", "modifies contract",
		"A subprogram must leave unchanged every part of its outputs that no enabled clause of its Modifies names.",
		"unexpected part of output might be modified")
	ProgramExitPost = check("VC_PROGRAM_EXIT_POST", "program exit postcondition",
		"The condition of Program_Exit must hold when a call ends the whole program.")
	UnexpectedProgramExit = check("VC_UNEXPECTED_PROGRAM_EXIT", "absence of unexpected program exits",
		"A call may end the whole program only in a subprogram that has Program_Exit, and not from ghost code.",
		"call might exit the program")
	ValidityCheck = check("VC_VALIDITY_CHECK", "validity check",
		"Potentially invalid data must be valid when it is read.")
)
