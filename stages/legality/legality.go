// Package legality decides what is in SPARK and enforces SPARK's legality rules
// on resolved trees.
package legality

import (
	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/resolve"
	pb "sparkcheck/proto"
)

// Result is the outcome of checking one library unit. Its queries answer for
// any entity that the unit can see, and are not safe for concurrent use.
type Result struct {
	// Findings holds the errors, waivers and assumptions, and HasSpark. It
	// leaves out the resolver's diagnostics, and its version is not set.
	Findings *pb.Findings

	info *entity.Info
}

// Check applies SPARK's legality rules to a unit that has no diagnostics.
func Check(unit *resolve.Unit) *Result {
	r := &Result{Findings: &pb.Findings{Unit: unit.Name}, info: unit.Info}
	r.Findings.HasSpark = unit.Entity != nil && (unit.Entity.SparkMode == entity.On || r.BodyAnalysed(unit.Entity))
	return r
}

// Legal reports whether the unit has no error. One that has any must not be lowered.
func (r *Result) Legal() bool { return len(r.Findings.Findings) == 0 }

// InSpark reports whether an entity's first declaration, with its contracts, is in SPARK.
func (r *Result) InSpark(e *entity.Entity) bool { return e.SparkMode != entity.Off && !e.Broken }

// FullViewInSpark reports whether the full view of a private type, the private
// part of a package, task or protected type, or the value of a deferred constant is in SPARK.
func (r *Result) FullViewInSpark(e *entity.Entity) bool {
	return r.InSpark(e) && e.PrivateMode != entity.Off
}

// BodyInSpark reports whether this unit sees the entity's body and it is in
// SPARK, whatever its mode. For a package that is the body's declarations.
func (r *Result) BodyInSpark(e *entity.Entity) bool {
	c := r.info.Completion(e)
	return r.InSpark(e) && c != nil && c.Node != nil && !c.Broken && c.SparkMode != entity.Off
}

// BodyAnalysed reports whether the body is in SPARK and under SPARK_Mode On, so that it is to be verified.
func (r *Result) BodyAnalysed(e *entity.Entity) bool {
	return r.BodyInSpark(e) && r.info.Completion(e).SparkMode == entity.On
}

// StatementsInSpark is BodyInSpark for the statements of a package body.
func (r *Result) StatementsInSpark(pkg *entity.Entity) bool {
	return r.BodyInSpark(pkg) && r.info.Completion(pkg).StatementsMode != entity.Off
}
