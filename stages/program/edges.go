package program

import pb "sparkcheck/proto"

// Edges returns the direct constraints on the order of elaboration. A main that is not a unit gives none.
func Edges(summaries []*pb.FlowSummary, options Options) []*pb.Report_Edge {
	p, _, err := load(summaries, options)
	if err != nil {
		return nil
	}
	return p.edges()
}

func (p *program) edges() (edges []*pb.Report_Edge) {
	add := func(before, after *half, reason string) {
		edges = append(edges, &pb.Report_Edge{Before: before.String(), After: after.String(), Reason: reason})
	}
	for _, h := range p.halves() {
		if h.body && len(h.step.halves) > 1 {
			add(h.unit.first(), h, "Elaborate_Body")
		}
		for _, e := range h.step.needs {
			for _, from := range e.sources(h) {
				add(from, h, e.reason)
			}
		}
	}
	return edges
}
