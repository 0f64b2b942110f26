package flow

import (
	"strconv"
	"strings"

	pb "sparkcheck/proto"
	"sparkcheck/stages/rules"
)

// report collects findings. Code that is inlined is seen more than once, so it
// drops repeats.
type report struct {
	findings []*pb.Finding
	seen     map[string]*pb.Finding
	failures int // counts repeats too
}

// add reports a finding. The message has a "%s" for each of its first subjects;
// further subjects serve the aliases of the rule.
func (r *report) add(verdict pb.Verdict, rule string, place *pb.Place, message string, subjects ...string) *pb.Finding {
	var text strings.Builder
	for i, piece := range strings.Split(message, "%s") {
		if i > 0 {
			text.WriteString(subjects[i-1])
		}
		text.WriteString(piece)
	}
	if verdict != pb.Verdict_PROVED && verdict != pb.Verdict_WARNING {
		r.failures++
	}
	key := text.String()
	for p := place; p != nil; p = p.Instance {
		key += "\x00" + p.Unit + "\x00" + p.Declaration + "\x00" + strconv.Itoa(int(p.Node))
	}
	if r.seen[key] != nil {
		return &pb.Finding{}
	}
	f := &pb.Finding{
		Rule: rule, Stage: pb.Stage_FLOW, Verdict: verdict, Place: place, Message: text.String(), Subjects: subjects,
	}
	if verdict == pb.Verdict_ERROR {
		f.Stage = pb.Stage_LEGALITY
	}
	if r.seen == nil {
		r.seen = map[string]*pb.Finding{}
	}
	r.seen[key], r.findings = f, append(r.findings, f)
	return f
}

func (r *report) fail(rule string, place *pb.Place, message string, subjects ...string) *pb.Finding {
	return r.add(pb.Verdict_FAILED, rule, place, message, subjects...)
}

func (r *report) reject(rule string, place *pb.Place, message string, subjects ...string) *pb.Finding {
	return r.add(pb.Verdict_ERROR, rule, place, message, subjects...)
}

func (r *report) warn(rule string, place *pb.Place, message string, subjects ...string) {
	r.add(pb.Verdict_WARNING, rule, place, message, subjects...)
}

func (r *report) pass(rule string, place *pb.Place, message string, subjects ...string) {
	r.add(pb.Verdict_PROVED, rule, place, message, subjects...).SettledBy = "flow"
}

// skip reports that something was not analysed, and why.
func (r *report) skip(place *pb.Place, what, reason string) {
	r.add(pb.Verdict_UNSUPPORTED, rules.Unsupported, place, "flow analysis skipped %s: %s", what, reason)
}

func unsupported(construct string) string { return "unsupported " + construct }

// passes runs a check, and reports whether it found nothing wrong.
func (r *report) passes(check func()) bool {
	before := r.failures
	check()
	return r.failures == before
}

func note(f *pb.Finding, text string) { f.Notes = append(f.Notes, text) }

func quoted(name string) string { return `"` + name + `"` }
