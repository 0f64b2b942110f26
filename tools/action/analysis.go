package action

import (
	"errors"
	"slices"

	pb "sparkcheck/proto"
	"sparkcheck/stages/artifact"
	"sparkcheck/stages/effects"
)

type analyser struct{}

func (q *request) effects() error {
	dependencies, err := artifact.Read[*pb.Effects](q.flags["effects"]...)
	if err = errors.Join(err, q.parallel("skeleton", "slice-out")); err != nil {
		return err
	}
	byStem := make([][]*pb.Skeleton, len(q.flags["skeleton"]))
	for i, path := range q.flags["skeleton"] {
		if byStem[i], err = artifact.Read[*pb.Skeleton](path); err != nil {
			return err
		}
	}
	solved := effects.Solve(slices.Concat(byStem...), dependencies)
	for i, skeletons := range byStem {
		var cut []*pb.EffectsSlice
		for _, skeleton := range skeletons {
			cut = append(cut, effects.Slice(solved, skeleton))
		}
		if err := artifact.Write(q.flags["slice-out"][i], cut...); err != nil {
			return err
		}
	}
	return artifact.Write(q.one("effects-out"), solved)
}
