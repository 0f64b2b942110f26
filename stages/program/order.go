package program

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	pb "sparkcheck/proto"
)

// ErrCycle says that a program has no order of elaboration.
var ErrCycle = errors.New("no order of elaboration exists")

// Order returns one legal order of elaboration, as "Name (spec)" and "Name (body)".
func Order(summaries []*pb.FlowSummary, options Options) ([]string, error) {
	p, _, err := load(summaries, options)
	if err != nil {
		return nil, err
	}
	if len(p.cycles) > 0 {
		var lines []string
		for _, e := range shortestCycle(p.cycles[0]) {
			lines = append(lines, "\n  "+e.explain())
		}
		return nil, fmt.Errorf("%w:%s", ErrCycle, strings.Join(lines, ""))
	}
	return names(p.steps), nil
}

func names(steps []*step) []string {
	var list []string
	for _, s := range steps {
		for _, h := range s.halves {
			list = append(list, h.String())
		}
	}
	return list
}

// DOT returns the elaboration graph in the language of Graphviz. An arrow leads
// to what is elaborated later. A main that is not a unit gives an empty graph.
func DOT(summaries []*pb.FlowSummary, options Options) string {
	var b strings.Builder
	b.WriteString("digraph elaboration {\n  node [shape=box];\n")
	if p, _, err := load(summaries, options); err == nil {
		for _, h := range p.halves() {
			fmt.Fprintf(&b, "  %q;\n", h)
		}
		for _, e := range p.edges() {
			fmt.Fprintf(&b, "  %q -> %q [label=%q];\n", e.Before, e.After, e.Reason)
		}
	}
	return b.String() + "}\n"
}

// sources returns the declarations and bodies that e puts directly before h.
func (e edge) sources(h *half) []*half {
	if e.to != h {
		return nil
	}
	var list []*half
	seen := map[any]bool{}
	for work := []edge{e}; len(work) > 0; work = work[1:] {
		if next := work[0]; next.from != nil && !seen[next.from] {
			seen[next.from] = true
			list = append(list, next.from)
		} else if next.from == nil && !seen[next.step] {
			seen[next.step] = true
			work = append(work, next.step.needs...)
		}
	}
	return list
}

// past finds what comes before a step in every order. It searches backwards only
// as far as it is asked to, since what a unit needs is usually near.
type past struct {
	seen     map[*step]bool
	frontier []*step
}

func pastOf(s *step) *past { return &past{seen: map[*step]bool{}, frontier: []*step{s}} }

func (p *past) holds(target *step) bool {
	var earlier []*step
	for len(p.frontier) > 0 && !p.seen[target] {
		s := p.frontier[0]
		if p.frontier = p.frontier[1:]; s.position <= target.position {
			earlier = append(earlier, s)
			continue
		}
		for _, e := range s.needs {
			if !p.seen[e.step] {
				p.seen[e.step] = true
				p.frontier = append(p.frontier, e.step)
			}
		}
	}
	p.frontier = append(p.frontier, earlier...)
	return p.seen[target]
}

// earliest returns the start of an order that elaborates h as soon as it can.
func earliest(h *half) []string {
	p := pastOf(h.step)
	p.holds(&step{position: -1})
	var steps []*step
	for s := range p.seen {
		steps = append(steps, s)
	}
	slices.SortFunc(steps, func(a, b *step) int { return a.position - b.position })
	order := names(append(steps, h.step))
	return order[:slices.Index(order, h.String())+1]
}

// shortestCycle returns the edges of a cycle in a cyclic component, in the order of
// elaboration that they ask for, with milestones left out.
func shortestCycle(component []*step) []edge {
	members := map[*step]bool{}
	var start *step
	for _, s := range component {
		members[s] = true
		if len(s.halves) > 0 && (start == nil || s.halves[0].String() < start.halves[0].String()) {
			start = s
		}
	}
	type link struct {
		edge
		next *step
	}
	links := map[*step]link{}
	for work := []*step{start}; links[start].next == nil; work = work[1:] {
		for _, e := range work[0].needs {
			if members[e.step] && links[e.step].next == nil {
				links[e.step] = link{e, work[0]}
				work = append(work, e.step)
			}
		}
	}
	var cycle []edge
	var from *half
	for s := start; len(cycle) == 0 || s != start; s = links[s].next {
		e := links[s].edge
		if e.from != nil {
			from = e.from
		}
		if e.to != nil {
			e.from = from
			cycle = append(cycle, e)
		}
	}
	return withElaborateBody(cycle)
}

// withElaborateBody adds the edges that a shared step hides.
func withElaborateBody(cycle []edge) []edge {
	var full []edge
	for i, e := range cycle {
		full = append(full, e)
		if next := cycle[(i+1)%len(cycle)].from; next != e.to {
			reason := "a body follows its declaration"
			if e.to.body {
				reason = "Elaborate_Body lets nothing come between the two"
			}
			full = append(full, edge{from: e.to, to: next, reason: reason, place: e.to.unit.Place})
		}
	}
	return full
}

func (e edge) explain() string {
	if e.from.unit == e.to.unit && e.from.body && !e.to.body && !e.forced {
		return fmt.Sprintf("%s goes with %s: %s", e.from, e.to, e.reason)
	}
	return fmt.Sprintf("%s comes before %s: %s%s", e.from, e.to, e.reason, withChain(e.via, e.from.unit))
}

// withChain says through which others one unit needs another.
func withChain(from, to *unit) (text string) {
	if from == nil {
		return ""
	}
	neededBy := map[*unit]*unit{from: from}
	for work := []*unit{from}; len(work) > 0 && neededBy[to] == nil; work = work[1:] {
		for _, next := range work[0].needs {
			if neededBy[next] == nil {
				neededBy[next], work = work[0], append(work, next)
			}
		}
	}
	for u := to; u != from && neededBy[u] != nil; u = neededBy[u] {
		text = ", which needs " + u.Name + text
	}
	return text
}
