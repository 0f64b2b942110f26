package report

import (
	"fmt"
	"slices"

	pb "sparkcheck/proto"
	"sparkcheck/stages/rules"
)

// settleProvisional keeps one answer to each question of aliasing that both flow
// analysis and proof take up: that of proof, where it closes what flow analysis left open.
func settleProvisional(all []*pb.Findings) []*pb.Findings {
	isSecond := func(f *pb.Finding) bool { return f.Rule == rules.Aliasing && f.Stage == pb.Stage_PROOF }
	proved, asked := map[string]bool{}, map[string]bool{}
	for _, unit := range all {
		for _, f := range unit.GetFindings() {
			if isSecond(f) {
				proved[placeKey(f.Place)] = f.Verdict == pb.Verdict_PROVED
			} else if f.Provisional {
				asked[placeKey(f.Place)] = true
			}
		}
	}
	if len(proved) == 0 {
		return all
	}
	settled := make([]*pb.Findings, len(all))
	for i, unit := range all {
		settled[i] = &pb.Findings{Unit: unit.GetUnit(), HasSpark: unit.GetHasSpark(), Assumptions: unit.GetAssumptions()}
		settled[i].Findings = slices.DeleteFunc(slices.Clone(unit.GetFindings()), func(f *pb.Finding) bool {
			return f.Provisional && proved[placeKey(f.Place)] || isSecond(f) && (f.Verdict != pb.Verdict_PROVED || !asked[placeKey(f.Place)])
		})
	}
	return settled
}

func placeKey(p *pb.Place) string {
	if p == nil {
		return ""
	}
	return fmt.Sprint(p.Unit, "\x00", p.Declaration, "\x00", p.Node, "\x00", placeKey(p.Instance))
}
