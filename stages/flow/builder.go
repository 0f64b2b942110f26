package flow

import (
	"slices"
	"strings"
	"sync"

	"sparkcheck/frontend/slab"
	pb "sparkcheck/proto"
	"sparkcheck/stages/flow/pdg"
)

// subject is what one graph is about: a subprogram, or a package's elaboration.
type subject struct {
	id, name string
	place    *pb.Place
	scope    *pb.Scope // of its code
	sub      *pb.Subprogram
	pkg      *pb.Package
}

// declares reports whether an object is the subject's own: a parameter, or
// declared in it at any depth.
func (s *subject) declares(u *unit, o *pb.Object) bool {
	return s.id != "" && o.Own && u.Within(o.Scope, s.id) && !s.receives(o)
}

// receives reports whether an object is a generic formal of the subject, which
// its contracts treat as a global.
func (s *subject) receives(o *pb.Object) bool {
	return o.GenericFormal && o.Id == s.id+"."+strings.ToLower(o.Name)
}

// access is one read or write in the source, of all the leaves of a part.
type access struct {
	part      *part
	leaves    []*part
	nodes     []pdg.Node // one for each leaf
	place     *pb.Place
	block     pdg.Block
	context   context
	statement *statement
	creation  bool // a write by the declaration
	implied   bool // a write that an effective read stands for
}

// context says why an expression is evaluated.
type context uint8

const (
	inCode context = iota
	inAssertion
	inContract // an assertion in the subject's own contract
)

// statement is a statement or declaration, for the warnings about it.
type statement struct {
	*pb.Stmt
	reads   int // how many came before it
	number  int // in order of the walk
	place   *pb.Place
	block   pdg.Block
	effects []pdg.Node // it has an effect if any of these is used
	quiet   bool
}

// callSite is a call, for the checks of termination and aliasing.
type callSite struct {
	callee  *pb.Subprogram
	place   *pb.Place
	args    []*pb.Call_Argument // for a statement only
	scope   *pb.Scope
	inlined bool
	ignored bool     // the Assertion_Policy leaves it out
	target  *pb.Expr // the first actual, or the access value that is called
	// For a function with side effects: where its result goes, and what the indexes of that read.
	result      *pb.Expr
	resultReads []access
}

// obstacle is something that keeps the subject from being analysed.
type obstacle struct {
	reason string
	place  *pb.Place
}

// builder turns IR into a dependence graph, and records what the checks need.
type builder struct {
	unit    *unit
	subject *subject
	*workspace

	belongings map[string]bool // the parts of the subject's task or protected object
	byID       map[string]*variable
	variables  []*variable // in order of first mention

	statements   []*statement
	calls        []callSite
	equalities   []*pb.Place // the comparisons that dispatch
	designations []designation
	openLoops    []*pb.Place // the loops with nothing to show that they end
	stableLoops  []*pb.Place
	dead         []*pb.Place
	obstacles    []obstacle
	observed     []pdg.Node // values that matter although no output shows them
	branches     []branch
	entryReads   int  // how many reads the contract makes before the body starts
	specWrites   int  // how many writes the declaration of a package makes
	fallsOff     bool // control can reach the end of the body

	position
	onEntry     pdg.Block // where 'Old is evaluated
	exceptional pdg.Block // where an expected exception leaves the subject
	targets     map[string]target
	loops       []*loop
	handlers    []*handlerFrame
	cleanups    [][]*pb.Stmt // what leaving each enclosing block runs
	jumps       int
	inlined     int // statements inlined so far
	// The temporary that holds the result of the latest function with side effects, and its call.
	lastResult     string
	lastResultCall int
}

// position is where the builder stands.
type position struct {
	at       pdg.Block
	scope    *pb.Scope
	context  context
	current  *statement
	bindings *binding
	frame    *frame
	handling *handler
	nesting  int      // enclosing constructs that may skip this code
	repeated bool     // this code is walked more than once, so no one walk shows it to be idle
	testing  []string // the types whose predicates are being evaluated

	takesBounds bool // the value being evaluated goes to something that takes its bounds from it
}

// frame is the body being walked: the subject's, or one inlined in it.
type frame struct {
	sub     *pb.Subprogram
	returns target
	formals map[string]location // inlined parameters that rename their actuals
	outer   *frame
}

// target is where a jump leads.
type target struct {
	block pdg.Block
	// How many loops, and blocks with final statements, enclose it.
	loops, cleanups int
}

type branch struct {
	block  pdg.Block
	choice pdg.Node
	place  *pb.Place
}

// workspace is the bulk of a builder's memory, which the next builder can use again.
type workspace struct {
	graph         *pdg.Graph
	reads, writes []access
	accessed      slab.Slab[pdg.Node]
}

var workspaces = sync.Pool{New: func() any { return &workspace{graph: pdg.New()} }}

// release ends the use of a builder.
func (b *builder) release() {
	w := b.workspace
	w.graph.Reset()
	w.accessed.Reuse()
	w.reads, w.writes, b.workspace = w.reads[:0], w.writes[:0], nil
	workspaces.Put(w)
}

func newBuilder(u *unit, s *subject) *builder {
	b := &builder{unit: u, subject: s, workspace: workspaces.Get().(*workspace), byID: map[string]*variable{}, targets: map[string]target{}}
	b.position = position{at: pdg.Entry, scope: s.scope, current: &statement{place: s.place}}
	b.onEntry, b.exceptional = pdg.Entry, b.graph.NewBlock()
	b.frame = &frame{sub: s.sub, returns: b.newTarget()}
	b.belongings = map[string]bool{}
	for _, id := range u.view.Belongings(s.sub) {
		b.belongings[id] = true
	}
	b.advance()
	return b
}

func (b *builder) newTarget() target {
	return target{b.graph.NewBlock(), len(b.loops), len(b.cleanups)}
}

// advance starts a block that follows the current one, and returns the old one.
func (b *builder) advance() pdg.Block {
	old := b.at
	b.follow(old)
	return old
}

// follow starts a block that follows another.
func (b *builder) follow(from pdg.Block) {
	b.at = pdg.Nowhere
	if from != pdg.Nowhere {
		b.at = b.graph.NewBlock()
		b.graph.Link(from, b.at)
	}
}

// link lets the current block jump to a target.
func (b *builder) link(t target) {
	from, enclosing := b.at, b.cleanups
	for i := len(enclosing) - 1; i >= t.cleanups; i-- {
		b.cleanups = slices.Clip(enclosing[:i])
		b.advance()
		b.runQuietly(enclosing[i])
	}
	b.graph.Link(b.at, t.block)
	b.at, b.cleanups = from, enclosing
	b.jumps++
	for _, l := range b.loops[t.loops:] {
		l.left = true
	}
}

// join continues at a block where paths meet, if any does.
func (b *builder) join(block pdg.Block) {
	b.graph.Link(b.at, block)
	b.at = pdg.Nowhere
	if b.graph.Entered(block) {
		b.at = block
	}
}

// branch makes the successor of the current block depend on a value.
func (b *builder) branch(condition pdg.Node) pdg.Node {
	choice := b.graph.Branch(b.at, condition)
	b.branches = append(b.branches, branch{b.at, choice, b.current.place})
	return choice
}

// observe makes values count as used, along with reaching this point.
func (b *builder) observe(nodes ...pdg.Node) {
	b.observed = append(append(b.observed, nodes...), b.graph.Control(b.at))
}

func (b *builder) decline(construct string, place *pb.Place) {
	b.obstacles = append(b.obstacles, obstacle{unsupported(construct), b.placeOr(place)})
}

// placeOr returns place or, if there is none, that of the current statement.
func (b *builder) placeOr(place *pb.Place) *pb.Place {
	if place == nil {
		return b.current.place
	}
	return place
}

// readLeaves reads some leaves of a part.
func (b *builder) readLeaves(p *part, leaves []*part, place *pb.Place) []pdg.Node {
	if len(leaves) == 0 {
		return nil
	}
	a := b.newAccess(p, leaves, place)
	values := a.nodes
	for i, leaf := range leaves {
		a.nodes[i] = b.graph.Read(b.at, leaf.slot)
		leaf.lastRead = len(b.reads) + 1
	}
	b.reads = pdg.Push(b.reads, a)
	if volatility := p.owner.Volatility; volatility != nil && !leaves[len(leaves)-1].preserved {
		values = b.readVolatile(a, volatility)
	}
	return values
}

// readVolatile applies the external properties of SPARK RM 7.1.2 to a read.
func (b *builder) readVolatile(read access, volatility *pb.Volatility) []pdg.Node {
	values := make([]pdg.Node, len(read.nodes))
	for i, leaf := range read.leaves {
		values[i] = read.nodes[i]
		if read.part.owner.Stream {
			values[i] = b.graph.Initial(leaf.slot) // what is written goes elsewhere
		} else if volatility.AsyncWriters {
			values[i] = b.graph.Union(values[i], b.graph.Initial(leaf.slot))
		}
	}
	if volatility.EffectiveReads && b.context == inCode && read.part.owner.Kind != pb.Object_STATE {
		write := b.newAccess(read.part, read.leaves, read.place)
		write.implied = true
		for i, leaf := range read.leaves {
			write.nodes[i] = b.graph.Write(b.at, leaf.slot, pdg.Partial, 0)
		}
		b.recordWrite(write)
		b.observe(write.nodes...)
	}
	return values
}

func (b *builder) newAccess(p *part, leaves []*part, place *pb.Place) access {
	// Lowering copies the bounds of a subtype, places and all, to where it is used.
	if s := b.current.place; place.GetDeclaration() != s.GetDeclaration() || place.GetUnit() != s.GetUnit() || place.GetNode() < s.GetNode() {
		place = nil
	}
	return access{
		part: p, leaves: leaves, nodes: b.accessed.Make(len(leaves)),
		place: b.placeOr(place), block: b.at, context: b.context, statement: b.current,
	}
}

func (b *builder) recordWrite(a access) {
	if len(a.leaves) == 0 {
		return
	}
	b.writes = pdg.Push(b.writes, a)
	for _, leaf := range a.leaves {
		leaf.lastWrite = len(b.writes)
	}
	b.current.effects = append(b.current.effects, a.nodes...)
	if v := a.part.owner.Volatility; v.GetAsyncReaders() || v.GetEffectiveWrites() {
		b.observe(a.nodes...)
	}
}
