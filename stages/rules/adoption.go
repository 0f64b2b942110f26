package rules

import pb "sparkcheck/proto"

// The rules about what a repository demands, and what it has put off.
var (
	Policy = define(pb.Stage_PROGRAM, "POLICY", "breach of policy",
		"The code must meet the demands of the spark_policy that applies to its target. A pragma cannot justify a breach.")
	FixedInBaseline = define(pb.Stage_PROGRAM, "FIXED_IN_BASELINE", "fixed finding",
		"The baseline lists a finding that no longer occurs. Remove its line, so that the defect cannot come back unnoticed.")
)
