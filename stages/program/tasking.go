package program

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	pb "sparkcheck/proto"
	"sparkcheck/stages/graph"
	"sparkcheck/stages/rules"
)

// agent is an activity on the objects of one declaration, or a main subprogram.
type agent struct {
	*pb.FlowSummary_Activity
	instance *pb.FlowSummary_Instance
	unit     *unit // of the instance
	home     *unit // of the activity
}

// checkTasking applies the rules of SPARK RM 9 that are about all tasks at once.
// The tasks of the units given are taken to run together, and each main runs with
// those of the units that it needs.
func (c *checker) checkTasking(mains []*unit) {
	agents := c.agents()
	hasTasking := len(agents) > 0
	for _, a := range agents {
		c.checkCeilings(a, a.Synchronizations)
		c.checkInputs(a, "when the task %q starts")
	}
	agents = slices.DeleteFunc(agents, func(a agent) bool { return !a.Thread || a.instance.Count == 0 })
	c.checkSharing(agents)
	for _, main := range mains {
		if main.Main == nil {
			continue
		}
		instance := &pb.FlowSummary_Instance{Name: main.Name, Place: main.Main.Place, Count: 1, Priority: main.Main.Priority}
		environment := agent{main.Main, instance, main, main}
		c.checkInputs(environment, "when the main subprogram %q starts")
		if hasTasking {
			c.checkEnvironment(environment, agents)
		}
	}
}

// checkEnvironment checks the task that elaborates a program and then runs its main.
func (c *checker) checkEnvironment(environment agent, tasks []agent) {
	needed, synchronizations := c.closureOf(environment.unit), slices.Clone(environment.Synchronizations)
	for _, u := range c.units {
		for _, h := range u.halves {
			if needed[u] {
				synchronizations = append(synchronizations, h.GetSynchronizations()...)
			}
		}
	}
	c.checkCeilings(environment, synchronizations)
	c.checkSharing(append([]agent{environment}, slices.DeleteFunc(slices.Clone(tasks), func(a agent) bool { return !needed[a.unit] })...))
}

// closureOf returns a unit and all that a program with it must hold.
func (c *checker) closureOf(root *unit) map[*unit]bool {
	closure := map[*unit]bool{}
	for _, u := range slices.Concat(graph.Components([]*unit{root}, func(u *unit) []*unit { return c.needed(u, true) })...) {
		closure[u] = true
	}
	return closure
}

// agents pairs each activity with the objects of its type. One that has none
// stands alone, at any priority that its type allows.
func (c *checker) agents() []agent {
	type declared struct {
		*pb.FlowSummary_Instance
		unit *unit
	}
	instances := map[string][]declared{}
	for _, u := range c.units {
		for _, i := range u.Instances {
			instances[i.Type] = append(instances[i.Type], declared{i, u})
		}
	}
	var agents []agent
	for _, u := range c.units {
		for _, a := range u.Activities {
			for _, i := range instances[a.Type] {
				agents = append(agents, agent{a, i.FlowSummary_Instance, i.unit, u})
			}
			if len(instances[a.Type]) == 0 {
				agents = append(agents, agent{a, &pb.FlowSummary_Instance{Name: a.Name, Place: a.Place, Priority: a.Priority}, u, u})
			}
		}
	}
	slices.SortStableFunc(agents, func(a, b agent) int { return strings.Compare(a.instance.Name, b.instance.Name) })
	return agents
}

func (c *checker) checkInputs(a agent, when string) {
	for _, input := range a.Inputs {
		if c.reported(a.home) && !c.isSetWithin(a.unit, input.Id) && c.isNew(rules.Uninitialized, a.Name, input.Id) {
			f := c.report(pb.Verdict_UNPROVED, rules.Uninitialized, input.Place, "%q might not be initialized "+when, input.Name, a.Name)
			f.Subjects = []string{input.Name, a.Name}
			f.Notes = []string{"no package's elaboration initializes it, and its value on entry can be used"}
		}
	}
}

// checkCeilings applies Ada RM D.3(13) to the locks that an agent takes itself.
func (c *checker) checkCeilings(a agent, synchronizations []*pb.Synchronization) {
	if !c.reported(a.home) && !c.reported(a.unit) || !a.Checked || a.instance.Priority == nil {
		return
	}
	for _, s := range synchronizations {
		priority, verdict := a.instance.Priority, pb.Verdict_UNPROVED
		switch {
		case s.Ceiling == nil || s.Nested:
			continue
		case priority.High <= s.Ceiling.Low:
			verdict = pb.Verdict_PROVED
		case a.instance.Count == 0 && priority.Low < priority.High:
			continue // nothing runs it, and only an object would settle its priority
		case priority.Low > s.Ceiling.High:
			verdict = pb.Verdict_FAILED
		}
		if !c.isNew(rules.CeilingProtocol, a.Name, s.ObjectName, verdict.String()) {
			continue
		}
		message := map[pb.Verdict]string{
			pb.Verdict_PROVED:   "the ceiling of %q is not below the priority of %q",
			pb.Verdict_UNPROVED: "the ceiling of %q might be below the priority of %q, which calls it",
			pb.Verdict_FAILED:   "the ceiling of %q is below the priority of %q, which calls it",
		}[verdict]
		c.report(verdict, rules.CeilingProtocol, a.Place, message, s.ObjectName, a.instance.Name).Subjects = []string{s.ObjectName}
	}
}

// resource is something that only so many tasks may use.
type resource struct {
	name, problem string
	limit         int64
	users         []agent
}

type resources map[string]*resource

func (r resources) use(key string, what resource, by agent) {
	if r[key] == nil {
		r[key] = &what
	}
	if users := r[key].users; len(users) == 0 || users[len(users)-1].instance != by.instance {
		r[key].users = append(users, by)
	}
}

// checkSharing applies SPARK RM 9(8, 12) to tasks that run together.
func (c *checker) checkSharing(tasks []agent) {
	all := resources{}
	addVariables(all, tasks)
	addQueues(all, tasks, c.longestQueue(tasks))
	for _, key := range slices.Sorted(maps.Keys(all)) {
		if r := all[key]; r.isOverused(func(*unit) bool { return true }) {
			for _, culprit := range c.culprits(r) {
				if c.isNew(rules.ConcurrentAccess, key, culprit.unit.Unit) {
					c.reportSharing(r, culprit)
				}
			}
		}
	}
}

// longestQueue returns the least limit on entry queues in a program with these tasks, or 0.
// Such a restriction holds for the whole partition, whichever unit gives it (RM 13.12(8.2)).
func (c *checker) longestQueue(tasks []agent) (limit int32) {
	if !slices.ContainsFunc(c.units, func(u *unit) bool { return u.LongestQueue > 0 }) {
		return 0
	}
	var roots []*unit
	for _, task := range tasks {
		roots = append(roots, task.unit)
	}
	for _, u := range slices.Concat(graph.Components(roots, func(u *unit) []*unit { return c.needed(u, true) })...) {
		limit = shorter(limit, u.LongestQueue)
	}
	return limit
}

// shorter returns the lesser of two limits, of which 0 is none.
func shorter(a, b int32) int32 {
	if a == 0 || b == 0 {
		return max(a, b)
	}
	return min(a, b)
}

// isOverused reports whether the tasks of some units are too many for a resource.
func (r *resource) isOverused(counts func(*unit) bool) bool {
	var count int64
	for _, user := range r.users {
		if counts(user.unit) {
			count += user.instance.Count
		}
	}
	return count > r.limit
}

// culprits returns the first user in each unit that brings too many users with
// it. If no unit does so alone, it returns the first of all.
func (c *checker) culprits(r *resource) []agent {
	var firsts, culprits []agent
	seen := map[*unit]bool{}
	for _, user := range r.users {
		if !seen[user.unit] && c.reported(user.unit) {
			seen[user.unit], firsts = true, append(firsts, user)
			if closure := c.closureOf(user.unit); r.isOverused(func(u *unit) bool { return closure[u] }) {
				culprits = append(culprits, user)
			}
		}
	}
	if len(culprits) == 0 {
		return firsts[:min(len(firsts), 1)]
	}
	return culprits
}

func (c *checker) reportSharing(r *resource, culprit agent) {
	f := c.report(pb.Verdict_FAILED, rules.ConcurrentAccess, culprit.instance.Place, r.problem, r.name)
	f.Subjects = []string{r.name}
	for _, user := range r.users {
		message := `the task "` + user.instance.Name + `" uses it`
		if user.instance.Count > 1 {
			message = `each task of "` + user.instance.Name + `" uses it`
		}
		f.Related = append(f.Related, &pb.Related{Place: user.instance.Place, Message: message})
	}
}

// addVariables counts the use of a state as a use of each constituent that some task names.
func addVariables(all resources, tasks []agent) {
	parts, seen := map[string][]*reference{}, map[string]bool{}
	for _, task := range tasks {
		for _, access := range task.Unsynchronized {
			if !seen[access.Object.Id] {
				seen[access.Object.Id] = true
				for _, id := range append([]string{access.Object.Id}, access.States...) {
					parts[id] = append(parts[id], access.Object)
				}
			}
		}
	}
	for _, task := range tasks {
		for _, access := range task.Unsynchronized {
			for _, o := range parts[access.Object.Id] {
				all.use(o.Id, resource{name: o.Name, problem: "data race: %q is not synchronized, and several tasks use it", limit: 1}, task)
			}
		}
	}
}

// addQueues counts a call on an unknown object as one on every object of its type.
func addQueues(all resources, tasks []agent, longest int32) {
	keyOf := func(s *pb.Synchronization) string { return s.Type + "\x00" + s.Operation }
	queues := map[string]map[string]*pb.Synchronization{}
	for _, task := range tasks {
		for _, s := range task.Synchronizations {
			if queues[keyOf(s)] == nil {
				queues[keyOf(s)] = map[string]*pb.Synchronization{}
			}
			queues[keyOf(s)][s.Object] = cmp.Or(queues[keyOf(s)][s.Object], s)
		}
	}
	for _, task := range tasks {
		for _, s := range task.Synchronizations {
			targets := map[string]*pb.Synchronization{s.Object: s}
			if s.Object == "" {
				targets = queues[keyOf(s)]
			}
			for object, target := range targets {
				if limit := shorter(s.QueueLimit, longest); limit > 0 && s.Kind != pb.Synchronization_LOCK {
					all.use(keyOf(s)+"\x00"+object, queueOf(target, limit), task)
				}
			}
		}
	}
}

func queueOf(s *pb.Synchronization, limit int32) resource {
	if s.Kind == pb.Synchronization_SUSPENSION {
		return resource{name: s.ObjectName, problem: "several tasks can wait on the suspension object %q", limit: 1}
	}
	return resource{name: s.ObjectName + "." + s.Operation, problem: "more tasks can call the entry %q than its queue holds", limit: int64(limit)}
}
