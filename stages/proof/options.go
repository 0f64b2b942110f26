package proof

import (
	"time"

	pb "sparkcheck/proto"
	"sparkcheck/stages/proof/solver"
)

// MaxLevel is the highest level of effort.
const MaxLevel = 4

// Options are the settings of one call of Prove.
type Options struct {
	// Level, from 0 to MaxLevel, sets the resources that a solver may spend on a check.
	Level       int
	NoInlining  bool
	NoUnrolling bool
	// Cache, if set, remembers the answers of solvers.
	Cache Cache
	// Proofs, if set, keeps under ProofsKey the proofs that succeeded, so that an edit to one
	// body leaves the others proved. The key must change with the solvers and the checker.
	Proofs    Cache
	ProofsKey string
	// Analyses, if set, says whether to prove the subprogram or package declared at a place.
	Analyses func(declaration, body *pb.Place) bool
	// Checks, if set, says whether to attempt and report the check at a place.
	Checks func(*pb.Place) bool
	// Dump, if set, receives each query, under a file name that depends only on its text.
	Dump func(name string, query []byte) error
	// Timed, if set, is told the time of each query that is not cached and, with
	// no solver, the time that the obligations of a subprogram or package took to make.
	Timed func(subject string, by solver.Kind, took time.Duration)
	// Naive is a baseline for benchmarks: intervals settle nothing, queries are not
	// pruned, and each has a solver process of its own.
	Naive bool
}

// Cache stores answers under a hexadecimal hash of the query. It must be safe
// for concurrent use, and may forget or fail in silence.
type Cache interface {
	Get(key string) (value []byte, ok bool)
	Put(key string, value []byte)
}
