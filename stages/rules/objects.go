package rules

// The checks on pointers, tagged types and tasks.
var (
	NullDereference = check("VC_NULL_POINTER_DEREFERENCE", "pointer dereference check",
		"An access value that is dereferenced or called must not be null.")
	NullExclusion = check("VC_NULL_EXCLUSION", "null exclusion check",
		"A value of a subtype that excludes null must not be null.")
	AccessibilityCheck = check("VC_DYNAMIC_ACCESSIBILITY_CHECK", "dynamic accessibility check",
		"The result of a traversal function must not have the accessibility level of one of its local objects.")
	ResourceLeak = check("VC_RESOURCE_LEAK", "absence of leaks",
		"What is allocated must stay within reach of something that can free it.", "resource or memory leak might occur")
	LeakAtEndOfScope = check("VC_RESOURCE_LEAK_AT_END_OF_SCOPE", "absence of leaks at end of scope",
		"An object must own nothing when its scope ends.", "resource or memory leak might occur at end of scope")
	ReclamationCheck = check("VC_RECLAMATION_CHECK", "consistency of reclamation",
		"What the Ownership annotations of a private type call reclaimed must own nothing in its full view.",
		"reclamation entity might not be consistent with reclamation on the full view")
	WeakerAccessPre = check("VC_WEAKER_PRE_ACCESS", "precondition of the designated subprogram",
		"The precondition of an access-to-subprogram type must imply that of what its values designate.",
		"precondition of target might not be strong enough to imply precondition of source")
	StrongerAccessPost = check("VC_STRONGER_POST_ACCESS", "postcondition of the access type",
		"The postcondition of a designated subprogram must imply that of the access-to-subprogram type.",
		"postcondition of source might not be strong enough to imply postcondition of target")
	Feasible = check("VC_FEASIBLE_POST", "feasibility of the contract",
		"Some result must satisfy the contract of an abstract function, or of an access-to-function type.",
		"contract of function might not be feasible")

	TagCheck = check("VC_TAG_CHECK", "tag check",
		"A tag must be in the class that is converted to, and equal to that of the target or of the other controlling operands.")
	WeakerPre = check("VC_WEAKER_PRE", "precondition against the class-wide one",
		"An operation's Pre'Class, which is True by default, must imply its Pre.",
		"precondition might be stronger than class-wide precondition",
		"precondition is stronger than the default class-wide precondition of True")
	StrongerPost = check("VC_STRONGER_POST", "postcondition against the class-wide one",
		"An operation's Post must imply its Post'Class.", "postcondition might be weaker than class-wide postcondition")
	WeakerClassWidePre = check("VC_WEAKER_CLASSWIDE_PRE", "class-wide precondition against the overridden one",
		"The Pre'Class of an overridden operation must imply that of the overriding.",
		"class-wide precondition might be stronger than overridden one")
	StrongerClassWidePost = check("VC_STRONGER_CLASSWIDE_POST", "class-wide postcondition against the overridden one",
		"The Post'Class of an overriding must imply that of the overridden operation.",
		"class-wide postcondition might be weaker than overridden one")

	TaskTermination = check("VC_TASK_TERMINATION", "nontermination of task",
		"The body of a task must never reach its end.", "the task might terminate, which is not allowed in SPARK")
	CeilingInterrupt = check("VC_CEILING_INTERRUPT", "ceiling priority of an interrupt handler",
		"A protected type with an interrupt handler must have a ceiling in Interrupt_Priority.",
		"ceiling priority might not be in Interrupt_Priority")
	InterruptReserved = check("VC_INTERRUPT_RESERVED", "availability of interrupt",
		"A handler must not be attached to a reserved interrupt. Only the run-time system knows which are, so this needs a justification.",
		"this interrupt might be reserved")
)
