package flow

import (
	pb "sparkcheck/proto"
	"sparkcheck/stages/rules"
)

func isInputStream(o *pb.Object) bool { return o.Stream && !o.Volatility.GetAsyncReaders() }

// checkStreams checks that each stream is used only in its direction (PKG-7, PKG-8, PKG-31 in docs/draft.md).
func (a *analysis) checkStreams() {
	for _, v := range a.variables {
		if !v.Stream {
			continue
		}
		for _, write := range a.usage(v).writes {
			if isInputStream(v.Object) && !write.creation {
				a.unit.fail(rules.GlobalWrong, write.place, `"%s" is a volatile input, so it may not be written`, v.root.name)
			}
		}
		for _, read := range a.usage(v).reads {
			if !read.part.isShape() && (!v.Volatility.GetAsyncWriters() || a.isPureOutput(v)) {
				a.unit.fail(rules.GlobalWrong, read.place, `"%s" is only a volatile output of "%s", so it may not be read`, v.root.name, a.subject.name)
			}
		}
	}
}
