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
	MissingBody = define(pb.Stage_PROGRAM, "MISSING_BODY", "missing body",
		"Each unit that a main subprogram needs must have its body, if it requires one.")
)
