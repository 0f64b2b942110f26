package rules

import pb "sparkcheck/proto"

// The rules about the source files themselves.
var (
	SyntaxError = define(pb.Stage_LEGALITY, "SYNTAX_ERROR", "syntax error",
		"The text does not follow the grammar of Ada 2022, so its unit was not checked.")
	DuplicateUnit = define(pb.Stage_LEGALITY, "DUPLICATE_UNIT", "duplicate unit",
		"Each declaration and each body of a unit may be defined only once, whatever the files are called.")
	UndeclaredDependency = define(pb.Stage_LEGALITY, "UNDECLARED_DEPENDENCY", "undeclared dependency",
		"Under Bazel, a with clause may name only a unit of its own target or of one in that target's deps.")
	OrphanSubunit = define(pb.Stage_LEGALITY, "ORPHAN_SUBUNIT", "subunit without a parent",
		"A subunit is checked as a part of the body that it names, which must be among the same sources.")
)
