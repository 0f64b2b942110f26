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
	var room [512]byte
	key := room[:0]
	for _, subject := range subjects {
		before, after, found := strings.Cut(message, "%s")
		if !found {
			break
		}
		key, message = append(append(key, before...), subject...), after
	}
	key = append(key, message...)
	length := len(key)
	if verdict != pb.Verdict_PROVED && verdict != pb.Verdict_WARNING {
		r.failures++
	}
	for p := place; p != nil; p = p.Instance {
		key = append(append(append(append(key, 0), p.Unit...), 0), p.Declaration...)
		key = strconv.AppendInt(append(key, 0), int64(p.Node), 10)
	}
	if r.seen[string(key)] != nil {
		return &pb.Finding{}
	}
	text := string(key)
	f := &pb.Finding{
		Rule: rule, Stage: pb.Stage_FLOW, Verdict: verdict, Place: place, Message: text[:length], Subjects: subjects,
	}
	if verdict == pb.Verdict_ERROR {
		f.Stage = pb.Stage_LEGALITY
	}
	if r.seen == nil {
		r.seen = map[string]*pb.Finding{}
	}
	r.seen[text], r.findings = f, append(r.findings, f)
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
