package rules

// The checks on code that looks at the representation of values, and on annotations.
var (
	SuitableSource = check("VC_UC_SOURCE", "check for unused bits",
		"The source of an Unchecked_Conversion or overlay must have no bits that are not part of its value.",
		"type is unsuitable as a source for unchecked conversion")
	SuitableTarget = check("VC_UC_TARGET", "check for invalid bit patterns",
		"Every bit pattern must be a valid value of the target of an Unchecked_Conversion or overlay.",
		"type is unsuitable as a target for unchecked conversion", "object is unsuitable for aliasing via address clause")
	SameSize = check("VC_UC_SAME_SIZE", "size check",
		"The two sides of an Unchecked_Conversion or overlay must have the same size.",
		"types used for unchecked conversion do not have the same size", "types of aliased objects do not have the same size")
	OverlayAlignment = check("VC_UC_ALIGN_OVERLAY", "alignment check",
		"The address of an object must be a multiple of its alignment.",
		"address in address clause might not be an integral multiple of alignment of object")
	ConversionAlignment = check("VC_UC_ALIGN_UC", "alignment check of a conversion",
		"The source of an Unchecked_Conversion must be aligned at least as strictly as its target.",
		"alignment of source type of unchecked conversion might not be an integral multiple of alignment of target type")
	UnionRestriction = check("VC_UNCHECKED_UNION_RESTRICTION", "check on an unchecked union",
		"An operation that needs the discriminants of an Unchecked_Union must find them in a constraint.",
		"operation on unchecked union type will raise Program_Error")
	IterableCheck = check("VC_ITERABLE_CHECK", "check of Iterable_For_Proof",
		"An Element function for proof must return what the container's Constant_Reference designates.",
		"Iterable_For_Proof annotation might be incorrect")
	ContainerCheck = check("VC_CONTAINER_AGGR_CHECK", "check of Container_Aggregates",
		"The subprograms that build a container's aggregates must make the sequence, set or map that its annotations describe.",
		"Container_Aggregates annotation might be incorrect")
	InlineCheck = check("VC_INLINE_CHECK", "check of Inline_For_Proof or Logical_Equal",
		"A function must return exactly the value that its annotation gives to callers.",
		"Inline_For_Proof or Logical_Equal annotation might be incorrect")
)
