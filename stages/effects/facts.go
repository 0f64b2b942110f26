package effects

import "slices"

// facts is the set of what holds on every path to a point. The trail lets a
// branch be undone at the cost of what it added.
type facts struct {
	holds map[string]bool
	trail []string
	dead  bool // no path gets here
}

// junction is a point where paths meet again.
type junction struct {
	start    int      // the length of the trail where they part
	common   []string // what all that have arrived added since
	reached  bool
	depth    int // of a label: greater than that of the labels around it
	cleanups int // how many blocks with final statements enclose it
}

func (f *facts) add(fact string) {
	if !f.holds[fact] {
		f.holds[fact] = true
		f.trail = append(f.trail, fact)
	}
}

func (f *facts) junction() *junction { return &junction{start: len(f.trail)} }

func (f *facts) since(j *junction) []string { return f.trail[j.start:] }

// arrive brings the current path to j.
func (f *facts) arrive(j *junction) {
	switch {
	case f.dead:
	case j.reached:
		j.common = slices.DeleteFunc(j.common, func(fact string) bool { return !f.holds[fact] })
	default:
		j.common, j.reached = slices.Clone(f.since(j)), true
	}
}

// rewind goes back to where the paths of j part.
func (f *facts) rewind(j *junction, dead bool) {
	for _, fact := range f.since(j) {
		delete(f.holds, fact)
	}
	f.trail, f.dead = f.trail[:j.start], dead
}

// resume goes on from j, once all its paths have arrived.
func (f *facts) resume(j *junction) {
	f.rewind(j, !j.reached)
	for _, fact := range j.common {
		f.add(fact)
	}
}
