package pipeline

import (
	"sync"

	pb "sparkcheck/proto"
	"sparkcheck/stages/effects"
	"sparkcheck/stages/flow"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/program"
)

// View returns a unit as flow analysis and its summary read it.
func View(unit *pb.Unit, slice *pb.EffectsSlice) (*ir.Unit, *effects.View) {
	indexed := ir.Index(unit)
	return indexed, effects.NewView(indexed, slice)
}

func (r *run) summarize() error { return r.analyseFlow(func(*unit) bool { return false }) }

func (r *run) checkFlow() error { return r.analyseFlow(func(u *unit) bool { return u.checked }) }

// analyseFlow summarizes every unit, and checks those that are wanted.
func (r *run) analyseFlow(wanted func(*unit) bool) error {
	return each(r.scheduler, "flow", r.needed, func(u *unit) (err error) {
		inputs := sync.OnceValues(func() (*ir.Unit, *effects.View) { return View(r.irOf(u), u.slice.get()) })
		if r.Mode == Flow && r.ArtifactFolder == "" {
			defer func() { u.ir = held[*pb.Unit]{} }() // nothing else needs it, and it is half of what is held
		}
		key := []any{u.analysisKey}
		u.summary, err = remembered(r.memory, "summary", key, func() (*pb.FlowSummary, error) { return program.Summarize(inputs()), nil })
		if err != nil || !wanted(u) {
			return err
		}
		u.flow, err = remembered(r.memory, "flow", key, func() (*pb.Findings, error) { return flow.Check(inputs()), nil })
		u.flow = r.Mode.keep(u.flow)
		return err
	})
}
