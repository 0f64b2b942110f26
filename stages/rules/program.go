package rules

import pb "sparkcheck/proto"

// The rules that are checked over a whole program.
var (
	ElaborationCycle = define(pb.Stage_PROGRAM, "ELABORATION_CYCLE", "elaboration cycle",
		"The units of a program must have an order of elaboration.")
	CallBeforeElaboration = define(pb.Stage_PROGRAM, "CALL_BEFORE_ELABORATION", "elaboration check",
		"In every order of elaboration, a body must be elaborated before it is called or instantiated.")
	ReadBeforeElaboration = define(pb.Stage_PROGRAM, "READ_BEFORE_ELABORATION", "read during elaboration",
		"In every order of elaboration, state must be initialized before another unit reads it or promises that it is.")
	ConcurrentAccess = define(pb.Stage_PROGRAM, "CONCURRENT_ACCESS", "access by several tasks",
		"Only one task may use an unsynchronized variable or wait on a suspension object, and no more may call an entry than its queue holds.",
		`possible data race when accessing variable "%s"`, `multiple tasks might suspend on suspension object "%s"`,
		`more tasks than allowed might queue on protected entry "%s"`)
	CeilingProtocol = define(pb.Stage_PROGRAM, "VC_CEILING_PRIORITY_PROTOCOL", "ceiling priority",
		"Whoever calls a protected object must not have a priority above its ceiling.",
		`ceiling priority protocol might not be respected for "%s"`)
	MissingConstituent = define(pb.Stage_PROGRAM, "MISSING_CONSTITUENT", "constituent left out",
		"A Refined_State aspect must name all that private child units declare to be Part_Of its states.")
	MissingBody = define(pb.Stage_PROGRAM, "MISSING_BODY", "missing body",
		"Each unit that a main subprogram needs must have its body, if it requires one.")
)
