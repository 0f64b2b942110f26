package program

import (
	"fmt"
	"testing"

	pb "sparkcheck/proto"
)

// chain returns packages that each call and read the one before during elaboration.
func chain(units int) []*pb.FlowSummary {
	var list []*pb.FlowSummary
	for i := range units {
		name := fmt.Sprint("p", i)
		s := &pb.FlowSummary{
			Unit: name, Name: name, HasBody: true, NeedsBody: true, InitializedByBody: []string{name + ".v"},
			Spec: &pb.FlowSummary_Half{Checked: true}, Body: &pb.FlowSummary_Half{Checked: true},
			Bodies: []*pb.FlowSummary_Body{{Id: name + ".f"}},
		}
		if i > 0 {
			previous := list[i-1].Unit
			s.Withs = []*pb.With{{Unit: previous, InBody: true, ElaborateAll: true}}
			s.Bodies[0].Calls = []string{previous + ".f"}
			s.Body.Calls, s.Body.Reads = []*reference{{Id: previous + ".f"}}, []*reference{{Id: previous + ".v"}}
		}
		list = append(list, s)
	}
	return list
}

func BenchmarkCheck(b *testing.B) {
	for _, gnat := range []bool{false, true} {
		for _, units := range []int{1_000, 10_000} {
			b.Run(fmt.Sprintf("gnat=%v/units=%d", gnat, units), func(b *testing.B) {
				summaries := chain(units)
				b.ReportAllocs()
				for b.Loop() {
					if findings, err := Check(summaries, Options{GNAT: gnat}); err != nil || len(findings.Findings) != 2*(units-1) {
						b.Fatal(len(findings.GetFindings()), err)
					}
				}
			})
		}
	}
}
