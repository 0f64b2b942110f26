package flow

import (
	pb "sparkcheck/proto"
	"sparkcheck/stages/effects"
	"sparkcheck/stages/flow/pdg"
	"sparkcheck/stages/ir"
)

// maxInlined bounds the statements inlined in one graph, which nested calls can
// make exponentially many. Further calls stand for their generated contracts.
const maxInlined = 20000

// inline walks the body of a local procedure without a contract in place of a
// call, as GNATprove does, so that the caller sees just what it reads and writes.
func (b *builder) inline(source *pb.Call) bool {
	callee := b.unit.Subprogram(source.Callee)
	if !callee.GetInline() || callee.Result != "" || callee.Unsupported != "" || !hasCode(callee.Body) ||
		b.inlined > maxInlined || b.unit.view.Recursive(callee.Id, callee.Id) {
		return false
	}
	inner := &frame{sub: callee, returns: b.newTarget(), formals: map[string]location{}, outer: b.frame}
	for i, arg := range source.Args {
		b.bindFormal(inner, b.unit.object(callee.Params[i]), arg)
	}
	b.calls = append(b.calls, callSite{callee: callee, place: b.current.place, args: source.Args, scope: b.scope, inlined: true, ignored: source.Ignored})
	statements, writes := len(b.statements), len(b.writes)
	b.within(inner, ir.Inside(callee.Id), callee.Body.Stmts)
	b.join(inner.returns.block)
	b.inlined += len(b.statements) - statements
	for _, write := range b.writes[writes:] {
		if !b.unit.Within(write.part.owner.Scope, callee.Id) {
			b.current.effects = append(b.current.effects, write.nodes...)
		}
	}
	return true
}

// bindFormal copies an elementary or record in parameter, and makes any other rename its actual.
func (b *builder) bindFormal(f *frame, formal *pb.Object, arg *pb.Call_Argument) {
	t := b.unit.Type(formal.Type)
	copied := isByCopy(t) || t.GetKind() == pb.Type_RECORD && !t.ByReference
	if formal.Kind == pb.Object_IN && (copied && !formal.GivesWriteAccess || arg.Path == nil) {
		v, call := b.evalFor(formal, arg.Value), b.current
		b.current = &statement{place: call.place}
		b.create(b.variable(formal.Id), v)
		b.observe(b.flatten(v))
		b.current = call
		return
	}
	l := b.locateTarget(arg.Path)
	if l.partial && t.GetKind() == pb.Type_ARRAY {
		bounds := b.shape(effects.ShapeSource(arg))
		l.bounds = &bounds
	}
	f.formals[formal.Id] = l
}

// within walks code that belongs to something other than the subject.
func (b *builder) within(f *frame, scope *pb.Scope, stmts []*pb.Stmt) {
	outer := b.position
	b.frame, b.scope = f, scope
	b.run(stmts)
	b.frame, b.scope = outer.frame, outer.scope
}

// elaborate walks one half of a nested package.
func (b *builder) elaborate(e *pb.Elaborate) {
	pkg := b.unit.Package(e.Package)
	code, scope := pkg.Spec, &pb.Scope{Owner: pkg.Id, Part: pb.Scope_PRIVATE}
	if e.Body {
		code, scope = pkg.Body, ir.Inside(pkg.Id)
	}
	b.current.quiet = true
	calls, loops := len(b.calls), len(b.openLoops)
	b.within(&frame{outer: b.frame}, scope, code.GetStmts())
	if code.GetStatus() == pb.Code_CHECKED {
		// The package's own analysis reports on those.
		b.calls, b.openLoops = b.calls[:calls], b.openLoops[:loops]
	}
	if b.at == pdg.Nowhere || !e.Body && pkg.Body.GetStatus() != pb.Code_ABSENT {
		return
	}
	if isWhollyKnown(pkg) {
		b.assumeInitialized(pkg)
	} else {
		b.summarize(pkg)
	}
	if condition := pkg.InitialCondition.GetExpr(); condition != nil {
		b.assert(condition)
	}
}

// isWhollyKnown reports whether the IR holds all of a package's elaboration.
func isWhollyKnown(pkg *pb.Package) bool {
	return hasCode(pkg.Spec) && (hasCode(pkg.Body) || pkg.Body.GetStatus() == pb.Code_ABSENT && !pkg.NeedsBody)
}

// assumeInitialized takes a package at its word, which its own analysis checks.
func (b *builder) assumeInitialized(pkg *pb.Package) {
	for _, output := range b.unit.relation(pkg.Initializes).outputs {
		for _, cell := range b.unit.cells(output, b.scope) {
			for _, leaf := range b.variable(cell).leaves {
				b.graph.Write(b.at, leaf.slot, pdg.Whole, b.graph.Read(b.at, leaf.slot))
			}
		}
	}
}

// summarize stands for an elaboration by its Initializes aspect, written or generated.
func (b *builder) summarize(pkg *pb.Package) {
	if reason := b.unit.view.Skipped(pkg.Id); reason != "" {
		b.obstacles = append(b.obstacles, obstacle{"what " + quoted(pkg.Name) + " initializes is unknown, since " + reason, b.current.place})
	}
	outputs, inputs := b.unit.view.Initializes(pkg.Id, b.scope)
	var nodes []pdg.Node
	for _, input := range inputs {
		for _, cell := range b.unit.cells(input, b.scope) {
			nodes = append(nodes, b.flatten(b.load(location{part: b.variable(cell).root})))
		}
	}
	source := b.graph.Union(nodes...)
	for _, output := range outputs {
		for _, cell := range b.unit.cells(output, b.scope) {
			if v := b.variable(cell); !v.Initialized || v.Kind == pb.Object_STATE {
				b.store(location{part: v.root}, whole(source))
			}
		}
	}
}
