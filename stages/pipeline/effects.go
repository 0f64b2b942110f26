package pipeline

import (
	pb "sparkcheck/proto"
	"sparkcheck/stages/effects"
)

func (r *run) solveEffects() error {
	key := collect(r.needed, func(u *unit) any { return r.memory.digest(u.skeleton.data) })
	all, err := remembered(r.memory, "effects", key, r.sliceEffects)
	for i, data := range all.GetSlices() {
		u := r.needed[i]
		u.slice.data, u.analysisKey = data, u.analysed.GetIrDigest()+r.memory.digest(data)
	}
	return err
}

func (r *run) sliceEffects() (*pb.Slices, error) {
	var solved *pb.Effects
	skeletons := make(map[*unit]*pb.Skeleton, len(r.needed))
	err := r.once("effects", "the program", func() error {
		for _, u := range r.needed {
			skeletons[u] = u.skeleton.get()
		}
		solved = effects.Solve(collect(r.needed, func(u *unit) *pb.Skeleton { return skeletons[u] }), nil)
		return r.saveEffects(solved)
	})
	if err != nil {
		return nil, err
	}
	err = each(r.scheduler, "effects", r.needed, func(u *unit) (err error) {
		u.slice, err = hold(r.memory, effects.Slice(solved, skeletons[u]))
		return err
	})
	return &pb.Slices{Slices: collect(r.needed, func(u *unit) []byte { return u.slice.data })}, err
}
