package flow

import (
	"slices"

	pb "sparkcheck/proto"
	"sparkcheck/stages/flow/pdg"
	"sparkcheck/stages/ir"
)

// loop is a loop whose body is being walked.
type loop struct {
	*pb.Loop
	before       pdg.Block // ends where the loop starts
	first        pdg.Block // starts each iteration
	reads, jumps int       // how many came before it
	nesting      int
	left         bool // something jumps out of it
	fills        []fill
}

func (b *builder) repeat(source *pb.Loop) {
	if source.While == nil && source.Variable == "" || source.Variable == "" && !ir.IsFalse(source.While) {
		b.noteOpenLoop(source)
	}
	var bounds pdg.Node
	if source.Variable != "" {
		bounds = b.evalAll([]*pb.Expr{source.Range.Low, source.Range.High})
	}
	if ir.IsFalse(source.While) || source.Variable != "" && b.unit.less(source.Range.High, source.Range.Low) {
		b.skip(source.Stmts)
		return
	}
	end := b.newTarget()
	b.targets[source.Label] = end
	l := &loop{Loop: source, before: b.advance(), reads: len(b.reads), jumps: b.jumps, nesting: b.nesting + 1}
	b.loops = append(b.loops, l)
	b.nesting++
	switch {
	case source.Variable != "":
		b.repeatFor(l, bounds, end)
	case source.While != nil && !ir.IsTrue(source.While):
		b.repeatWhile(l, end)
	default:
		b.repeatForever(l, end)
	}
	b.at = pdg.Nowhere
	b.join(end.block)
}

// iterate walks the body, and closes the loop at head.
func (b *builder) iterate(l *loop, head pdg.Block) {
	l.first = b.at
	b.run(l.Stmts)
	b.graph.Link(b.at, head)
	b.loops = b.loops[:len(b.loops)-1]
	b.nesting--
}

// test lets the loop end at the current block.
func (b *builder) test(s *statement, condition pdg.Node, end target) {
	s.effects = append(s.effects, b.branch(condition))
	b.graph.Link(b.at, end.block)
}

func (b *builder) repeatFor(l *loop, bounds pdg.Node, end target) {
	head, s := b.at, b.current
	entered := b.unit.isLiteral(l.Range.Low) && b.unit.isLiteral(l.Range.High)
	if !entered {
		b.test(s, bounds, end)
		b.advance()
	}
	b.create(b.variable(l.Variable), whole(bounds))
	b.iterate(l, head)
	if entered && b.at != pdg.Nowhere {
		b.test(s, bounds, end)
	}
	b.recognizeFills(l, head)
}

func (b *builder) repeatWhile(l *loop, end target) {
	head, writes := b.at, len(b.writes)
	b.test(b.current, b.scalar(l.While), end)
	tested := b.reads[l.reads:]
	b.advance()
	b.iterate(l, head)
	changes := func(a access) bool {
		return a.part.owner.Volatility != nil || slices.ContainsFunc(a.leaves, func(p *part) bool { return p.lastWrite > writes })
	}
	if !b.current.quiet && !slices.ContainsFunc(tested, changes) {
		b.stableLoops = append(b.stableLoops, b.current.place)
	}
}

// repeatForever gives a loop that nothing leaves a way out all the same, so that
// what it writes counts as output (SPARK RM 6.1.5).
func (b *builder) repeatForever(l *loop, end target) {
	s := b.current
	b.iterate(l, b.at)
	s.quiet = s.quiet || l.While == nil || l.left
	if !l.left && b.at != pdg.Nowhere {
		b.test(s, 0, end)
	}
}

// noteOpenLoop records a loop, unless a variant shows that it ends.
func (b *builder) noteOpenLoop(l *pb.Loop) {
	hasVariant := false
	ir.InspectStmts(l.Stmts, func(s *pb.Stmt) bool {
		hasVariant = hasVariant || len(s.GetInvariant().GetProgress()) > 0
		return s.GetBlock() != nil
	})
	if !hasVariant {
		b.openLoops = append(b.openLoops, b.current.place)
	}
}

func (b *builder) evalOnLoopEntry(e *pb.Expr) value {
	for _, l := range slices.Backward(b.loops) {
		if l.Label == e.Name {
			return b.evalAt(l.before, e.Args[0])
		}
	}
	b.decline("Loop_Entry outside its loop", e.Place)
	return value{}
}
