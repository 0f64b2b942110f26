package program

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	pb "sparkcheck/proto"
	"sparkcheck/stages/rules"
)

// orderCheck checks that what one declaration or body needs comes before it in
// every order (SPARK RM 7.7).
type orderCheck struct {
	*checker
	half    *half
	past    *past
	closure map[*unit]bool // of the unit, made on demand
	safe    map[*body]bool // all that it can reach is elaborated
	blamed  map[*half]bool // reported as late for a call, so its state need not be
}

func (o *orderCheck) run() {
	for _, call := range o.half.Calls {
		if b := o.bodies[call.Id]; b != nil {
			o.checkCall(call, b)
		}
	}
	for _, instance := range o.half.Instances {
		if generic := o.byName[instance.Id]; generic != nil {
			o.checkInstance(instance, generic)
		}
	}
	for _, read := range o.half.Reads {
		o.checkRead(read)
	}
	// Programs for GNAT's model do not order this. Each read of the state is checked all the same.
	if o.half == o.half.unit.last() && !o.options.GNAT {
		for _, part := range o.half.unit.Constituents {
			o.checkReady(part, "Initializes can come due before the constituent %q is initialized by %s")
		}
	}
}

func (o *orderCheck) precedes(h *half) bool {
	if h.step == o.half.step {
		return o.half.body && !h.body
	}
	return o.past.holds(h.step)
}

func (o *orderCheck) checkCall(call *reference, callee *body) {
	var late []*half
	if !o.options.GNAT || callee.half.unit == o.half.unit || callee.chooses {
		late = o.lateFor(callee)
	}
	if len(late) == 0 {
		o.report(pb.Verdict_PROVED, rules.CallBeforeElaboration, call.Place, "all that %q can run is elaborated before this call", call.Name)
		return
	}
	message := fmt.Sprintf("%q can be called before its body is elaborated", call.Name)
	if late[0] != callee.half || callee.Choice != "" {
		message = fmt.Sprintf("the call of %q can reach %s before that is elaborated", call.Name, late[0])
	}
	f := o.report(pb.Verdict_FAILED, rules.CallBeforeElaboration, call.Place, "%s", message)
	used := callee.half.unit
	if callee.Choice != "" {
		used = late[0].unit
	}
	f.Subjects, f.Notes = []string{call.Name}, o.explain(late, used)
	for _, h := range late {
		o.blamed[h] = true
	}
}

// lateFor returns what a call can reach that some order elaborates too late.
func (o *orderCheck) lateFor(callee *body) []*half {
	var late []*half
	seen, listed := map[*body]bool{callee: true}, map[*half]bool{}
	for work := []*body{callee}; len(work) > 0; work = work[1:] {
		b := work[0]
		if o.safe[b] || !b.chooses && o.past.holds(b.half.unit.closure) {
			continue
		}
		for _, h := range o.mustPrecede(b) {
			if !listed[h] && !o.precedes(h) {
				listed[h] = true
				late = append(late, h)
			}
		}
		for _, next := range o.successors(b) {
			if !seen[next] {
				seen[next] = true
				work = append(work, next)
			}
		}
	}
	for b := range seen {
		o.safe[b] = o.safe[b] || len(late) == 0
	}
	return late
}

func (o *orderCheck) checkInstance(instance *reference, generic *unit) {
	if o.precedes(generic.last()) {
		return
	}
	// Libraries seldom order their instances, since GNAT does. It is a fault once there is a program.
	verdict := pb.Verdict_WARNING
	if o.hasMain {
		verdict = pb.Verdict_FAILED
	}
	f := o.report(verdict, rules.CallBeforeElaboration, instance.Place,
		"this instance can be elaborated before the body of %q", generic.Name)
	f.Subjects, f.Notes = []string{generic.Name}, o.explain([]*half{generic.last()}, generic)
}

// checkRead checks an object or state, with its parts in other units.
func (o *orderCheck) checkRead(read *reference) {
	o.checkReady(read, "%q can be read before %s has initialized it")
	for _, part := range o.parts[read.Id] {
		if h := o.initializers[part.Id]; h == nil || h.unit != o.half.unit {
			o.checkRead(&reference{Id: part.Id, Name: part.Name, Place: read.Place})
		}
	}
}

func (o *orderCheck) checkReady(object *reference, format string) {
	switch h := cmp.Or(o.initializers[object.Id], o.setterOf(object.Id)); {
	case h == nil || o.blamed[h]:
	case o.precedes(h):
		o.report(pb.Verdict_PROVED, rules.ReadBeforeElaboration, object.Place, "%q is initialized in time in every order", object.Name)
	default:
		f := o.report(pb.Verdict_FAILED, rules.ReadBeforeElaboration, object.Place, format, object.Name, h)
		f.Subjects, f.Notes = []string{object.Name}, o.explain([]*half{h}, h.unit)
	}
}

// shownSteps is how much of the end of a wrong order is shown.
const shownSteps = 8

// explain gives an order that goes wrong, and the way to rule it out.
func (o *orderCheck) explain(late []*half, used *unit) []string {
	order := earliest(o.half)
	if len(order) > shownSteps {
		order = append([]string{"..."}, order[len(order)-shownSteps:]...)
	}
	if late[0] != o.half {
		order = append(order, "and only later "+late[0].String())
	}
	return []string{"a legal order that goes wrong: " + strings.Join(order, ", "), o.fix(late, used)}
}

func (o *orderCheck) fix(late []*half, used *unit) string {
	follows := func(s *step) bool { return s == o.half.step || pastOf(s).holds(o.half.step) }
	if i := slices.IndexFunc(late, func(h *half) bool { return follows(h.step) }); i >= 0 {
		return fmt.Sprintf("no pragma can help, as %s cannot be complete by then: move this out of the elaboration of %s", late[i], o.half)
	}
	var clauses []string
	if (len(late) > 1 || late[0].unit != used) && !follows(used.closure) {
		clauses = o.clauses("Elaborate_All", used)
	} else {
		for _, h := range late {
			clauses = append(clauses, o.clauses("Elaborate", h.unit)...)
		}
	}
	return fmt.Sprintf("fix: add \"%s\" to the context of %s", strings.Join(clauses, " "), o.half)
}

// clauses returns a pragma, with the with clause that it needs (Ada RM 10.1.6(3)).
func (o *orderCheck) clauses(pragma string, u *unit) []string {
	text := fmt.Sprintf("pragma %s (%s);", pragma, u.Name)
	named := slices.ContainsFunc(o.half.unit.Withs, func(w *pb.With) bool {
		return w.Unit == u.Unit && !w.Limited && w.InBody == o.half.body
	})
	if named {
		return []string{text}
	}
	return []string{fmt.Sprintf("with %s;", u.Name), text}
}
