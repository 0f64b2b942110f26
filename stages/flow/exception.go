package flow

import (
	"slices"

	pb "sparkcheck/proto"
	"sparkcheck/stages/flow/pdg"
	"sparkcheck/stages/ir"
)

// exceptions is a set of exceptions: the names, or all but the names.
type exceptions struct {
	names  []string
	allBut bool
}

func (s exceptions) has(name string) bool { return slices.Contains(s.names, name) != s.allBut }

func (s exceptions) isEmpty() bool { return !s.allBut && len(s.names) == 0 }

func (s exceptions) complement() exceptions { return exceptions{s.names, !s.allBut} }

func (s exceptions) intersect(other exceptions) exceptions {
	if s.allBut && other.allBut {
		return exceptions{slices.Concat(s.names, other.names), true}
	}
	if s.allBut {
		s, other = other, s
	}
	return exceptions{names: slices.DeleteFunc(slices.Clone(s.names), func(name string) bool { return !other.has(name) })}
}

func (s exceptions) union(other exceptions) exceptions {
	other = other.intersect(s.complement())
	return s.complement().intersect(other.complement()).complement()
}

// choices returns the exceptions that a list of choices covers; none is "others".
func choices(names []string) exceptions { return exceptions{names, len(names) == 0} }

// raisedBy returns what a subprogram may propagate (SPARK RM 6.1.9, 6.5.1).
func raisedBy(sub *pb.Subprogram) exceptions {
	if sub.GetNoReturn() && len(sub.ExceptionalCases)+len(sub.ProgramExit) == 0 {
		return choices(nil)
	}
	var raised, covered exceptions
	for _, c := range sub.GetExceptionalCases() {
		if !ir.IsFalse(c.Consequence.GetExpr()) {
			raised = raised.union(choices(c.Exceptions).intersect(covered.complement()))
		}
		covered = covered.union(choices(c.Exceptions))
	}
	return raised
}

// handlerFrame is a sequence of statements with handlers.
type handlerFrame struct {
	handlers []*handler
}

type handler struct {
	*pb.Handle_Handler
	start  target
	caught exceptions
	causes []pdg.Node // what decides which of them was raised
}

func (b *builder) handle(h *pb.Handle) {
	frame, end := &handlerFrame{}, b.graph.NewBlock()
	for _, source := range h.Handlers {
		frame.handlers = append(frame.handlers, &handler{Handle_Handler: source, start: b.newTarget()})
	}
	b.handlers = append(b.handlers, frame)
	b.run(h.Stmts)
	b.handlers = b.handlers[:len(b.handlers)-1]
	outer := b.handling
	b.nesting++
	for _, b.handling = range frame.handlers {
		b.graph.Link(b.at, end)
		b.at = pdg.Nowhere
		b.join(b.handling.start.block)
		b.run(b.handling.Stmts)
	}
	b.nesting--
	b.handling = outer
	b.join(end)
}

func (b *builder) raise(r *pb.Raise) {
	if r.Exception != "" {
		b.propagate(exceptions{names: []string{r.Exception}}, 0)
	} else if b.handling != nil {
		b.propagate(b.handling.caught, b.graph.Union(b.handling.causes...))
	}
	b.at = pdg.Nowhere
}

// propagate links the current block to each place that expects one of the
// exceptions. Proof shows that the rest are not raised.
func (b *builder) propagate(raised exceptions, cause pdg.Node) {
	cause = b.branch(cause)
	for _, frame := range slices.Backward(b.handlers) {
		for _, h := range frame.handlers {
			if caught := raised.intersect(choices(h.Exceptions)); !caught.isEmpty() {
				h.caught, h.causes = h.caught.union(caught), append(h.causes, cause)
				b.link(h.start)
				raised = raised.intersect(caught.complement())
			}
		}
	}
	if !raised.intersect(raisedBy(b.subject.sub)).isEmpty() {
		b.link(target{block: b.exceptional})
	}
}
