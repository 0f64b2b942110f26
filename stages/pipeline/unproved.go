package pipeline

import (
	"context"

	pb "sparkcheck/proto"
	"sparkcheck/stages/proof"
	"sparkcheck/stages/proof/solver"
)

// Unproved reports that a unit was not proved, since there is no proof stage.
func Unproved(context.Context, *pb.Unit, *pb.EffectsSlice, *solver.Pool, proof.Options) (*pb.Findings, error) {
	return refusal("proof is not available"), nil
}
