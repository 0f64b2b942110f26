package lower

import (
	"slices"

	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
)

// An overlay is lowered like any object, and then rewritten away, so that no
// later stage has to know of aliases. To read it is to reinterpret the part that
// it overlays, and to write it is to store the reinterpreted value there. Where
// the bits are not known, both directions are functions about which just one
// thing is: that what was written is read back.

// overlay is an object that shares the storage of part of another.
type overlay struct {
	part *pb.Expr // a path, which may start from another overlay
	// read gives its value from IT, that of the part; write is the reverse.
	read, write *pb.Expr
	defaults    bool // it has a default value, which its declaration writes
}

// overlays holds them by the identifier of the object.
type overlays map[string]*overlay

// noteOverlay prepares the rewriting of an object, if it is an overlay.
func (l *lowerer) noteOverlay(e *entity.Entity, all overlays) {
	if l.overlaid(e) == nil || e.Broken || !l.spark.InSpark(e) {
		return
	}
	o := &overlay{}
	all[e.ID()] = o
	l.later(func() {
		o.defaults = !e.Imported && l.hasDefault(e.Type, true)
		why := l.attempt(func() {
			l.need(e.Type, e.Ident)
			part, _ := l.overlaidPath(e)
			o.part = part.e
			l.describeViews(e, part, o)
		})
		if why != nil {
			o.read = ir.Named(pb.Expr_UNSUPPORTED, why.construct, l.objects[e.ID()].Type)
			o.part, o.write = o.read, o.read
		}
	})
}

// overlaidPath returns the part that e overlays, and whether that path always names the same part.
func (l *lowerer) overlaidPath(e *entity.Entity) (part value, fixed bool) {
	defer l.restore(l.context)
	l.repeated = true
	part, fixed = l.prefix(l.overlaid(e)), true
	if part.e = ir.Unchecked(part.e); l.pinned[e] != nil {
		part.e = l.pinned[e]
		return part, true
	}
	if ir.Root(part.e) == "" && part.e.Op != pb.Expr_LITERAL {
		l.decline(e.Ident, "overlay on a value that is not an object")
	}
	for path := part.e; len(path.Args) > 0; path = path.Args[0] {
		fixed = fixed && (path.Op != pb.Expr_DEREF || l.isConstantPath(path)) && !slices.ContainsFunc(path.Args[1:], l.readsVariable)
	}
	return part, fixed
}

// isConstantPath reports whether a path starts from an object that cannot change, nor can what it designates.
func (l *lowerer) isConstantPath(path *pb.Expr) bool {
	root := l.objects[ir.Root(path)]
	return root != nil && (root.Kind == pb.Object_IN || root.Kind == pb.Object_CONSTANT) && !root.GivesWriteAccess
}

// pin keeps the indexes, and any pointer to a constant, that now select the part under
// a local overlay. It reports whether that fixes the part for all the code that can name it.
func (l *lowerer) pin(e *entity.Entity, part *pb.Expr, n syntax.Node) bool {
	if e.LibraryLevel || l.subprogram == nil || l.isNamedInNested(e) {
		return false
	}
	var pin func(path *pb.Expr) *pb.Expr
	pin = func(path *pb.Expr) *pb.Expr {
		if len(path.Args) == 0 {
			return path
		}
		pinned := ir.Copy(path)
		switch {
		case path.Op == pb.Expr_DEREF && l.types[path.Args[0].Type].ToConstant:
			pinned.Args[0] = l.hold(path.Args[0], n)
		case path.Op == pb.Expr_DEREF && !l.isConstantPath(path):
			return nil
		default:
			if pinned.Args[0] = pin(path.Args[0]); pinned.Args[0] == nil {
				return nil
			}
		}
		for i, index := range path.Args[1:] {
			pinned.Args[i+1] = l.hold(index, n)
		}
		return pinned
	}
	l.pinned[e] = pin(ir.Unchecked(part))
	return l.pinned[e] != nil
}

// isNamedInNested reports whether a subprogram or type within the current body names an object.
func (l *lowerer) isNamedInNested(e *entity.Entity) bool {
	body := l.info.Completion(l.subprogram).Node
	return contains(body, func(n syntax.Node) bool {
		switch n.(type) {
		case *syntax.BodyStub, *syntax.Instantiation:
			return true
		case *syntax.SubprogramBody, *syntax.SubprogramDecl, *syntax.TypeDecl, *syntax.SubtypeDecl, *syntax.ObjectRenaming:
			return n != body && contains(n, func(name syntax.Node) bool { return l.info.Entity(name) == e })
		}
		return false
	})
}

func (l *lowerer) readsVariable(e *pb.Expr) (found bool) {
	ir.Inspect(e, func(e *pb.Expr) bool {
		if e.Op == pb.Expr_VAR {
			kind := l.objects[e.Name].GetKind()
			found = found || kind == pb.Object_VARIABLE || kind == pb.Object_IN_OUT || kind == pb.Object_OUT
		}
		found = found || e.Op == pb.Expr_CALL
		bound := e.Op == pb.Expr_FIRST || e.Op == pb.Expr_LAST || e.Op == pb.Expr_LENGTH
		return !bound || e.Args[0].Op != pb.Expr_VAR
	})
	return found
}

func (l *lowerer) describeViews(e *entity.Entity, part value, o *overlay) {
	mine, theirs := l.storageOfObject(e), l.storageOfPart(l.overlaid(e))
	myValue, theirValue := ir.Op(pb.Expr_IT, l.typeID(e.Type)), ir.Op(pb.Expr_IT, part.e.Type)
	o.read, o.write = l.reinterpret(theirValue, theirs, mine), l.reinterpret(myValue, mine, theirs)
	if o.read != nil && (o.write != nil || e.Kind != entity.Variable) {
		return
	}
	o.read = ir.Named(pb.Expr_UNKNOWN, "overlay "+e.ID(), myValue.Type, theirValue)
	if l.isPotentiallyInvalid(e) {
		o.read = l.invalidView(theirValue, theirs, mine, o.read)
	}
	if e.Kind != entity.Variable {
		return
	}
	var bounds []interval
	if l.kind(part.t) == pb.Type_ARRAY {
		bounds = l.allBounds(part)
	}
	// The part can hold what is written only if it has a value for each pattern.
	fits := l.invalidPatterns(theirs) == "" && l.unusedBits(theirs) == "" && (mine.size == nil || theirs.size == nil || mine.size.Cmp(theirs.size) <= 0)
	o.write = l.storingFunction(e, o.read, myValue, part.e.Type, bounds, fits)
}

// storingFunction adds a function that gives the part's value once the overlay is v, and returns its call.
func (l *lowerer) storingFunction(e *entity.Entity, read, v *pb.Expr, partType string, bounds []interval, readsBack bool) *pb.Expr {
	id := e.ID() + "'store"
	s := &pb.Subprogram{
		Id: id, Name: e.Name, Place: placeOfEntity(e), Scope: l.scopeOf(e), Result: id + "'result", Synthetic: true, Pure: true, Imported: true,
		Body: &pb.Code{Status: pb.Code_ABSENT}, Global: &pb.GlobalContract{}, AlwaysTerminates: ir.Bool(true),
	}
	l.subprograms[id] = s
	object := func(name string, kind pb.Object_Kind, typ string) *pb.Expr {
		l.objects[name] = &pb.Object{Id: name, Name: e.Name, Kind: kind, Type: typ, Scope: &pb.Scope{Owner: id}, Place: s.Place}
		return ir.Named(pb.Expr_VAR, name, typ)
	}
	call := ir.Named(pb.Expr_CALL, id, partType)
	call.Place = s.Place
	param := func(actual *pb.Expr) *pb.Expr {
		formal := object(id+"."+l.freshName(), pb.Object_IN, actual.Type)
		s.Params, call.Args = append(s.Params, formal.Name), append(call.Args, actual)
		return formal
	}
	result, written := object(s.Result, pb.Object_RESULT, partType), param(v)
	var facts []*pb.Expr
	for d, r := range bounds {
		facts = append(facts, equal(bound(pb.Expr_FIRST, result, d, r.low.Type), param(r.low)), equal(bound(pb.Expr_LAST, result, d, r.high.Type), param(r.high)))
	}
	if readsBack {
		facts = append(facts, ir.Op(pb.Expr_SAME, ir.BoolType, replaceIt(read, result), written))
	}
	s.Ensures = []*pb.Condition{{Expr: ir.And(facts...), Place: s.Place}}
	return call
}

// overlayRewriter removes the overlays from the IR.
type overlayRewriter struct {
	*lowerer
	all overlays
}

func (l *lowerer) removeOverlays(all overlays) {
	if len(all) == 0 {
		return
	}
	r := overlayRewriter{l, all}
	for id := range all {
		delete(l.objects, id)
	}
	r.message(l.result)
	for _, t := range l.types {
		r.message(t)
	}
	for _, o := range l.objects {
		o.Constituents = slices.DeleteFunc(o.Constituents, func(id string) bool { return all[id] != nil })
		r.message(o)
	}
	for _, s := range l.subprograms {
		r.message(s)
	}
	for _, p := range l.packages {
		r.message(p)
	}
}

// message rewrites all that is in m.
func (r overlayRewriter) message(m proto.Message) {
	switch m := m.(type) {
	case *pb.Place:
		return
	case *pb.Stmt:
		r.statement(m)
	case *pb.Call:
		r.call(m)
	case *pb.Item:
		m.Path = r.owner(m.Path)
	case *pb.Code:
		r.names(m.Reads)
		r.names(m.Writes)
	}
	fields := m.ProtoReflect()
	child := func(v protoreflect.Value) protoreflect.Value {
		if e, ok := v.Message().Interface().(*pb.Expr); ok {
			return protoreflect.ValueOfMessage(r.reads(e).ProtoReflect())
		}
		r.message(v.Message().Interface())
		return v
	}
	fields.Range(func(f protoreflect.FieldDescriptor, v protoreflect.Value) bool {
		switch {
		case f.Message() == nil:
		case f.IsList():
			for i := range v.List().Len() {
				v.List().Set(i, child(v.List().Get(i)))
			}
		default:
			fields.Set(f, child(v))
		}
		return true
	})
}

func (r overlayRewriter) names(ids []string) {
	for i, id := range ids {
		if root := ir.Root(r.owner(ir.Named(pb.Expr_VAR, id, ""))); root != "" {
			ids[i] = root
		}
	}
}

// overlayAt returns the overlay that a path starts from, or nil, with its part placed where the path is.
func (r overlayRewriter) overlayAt(path *pb.Expr) (*overlay, *pb.Expr) {
	o := r.all[ir.Root(path)]
	if o == nil {
		return nil, nil
	}
	for path.Op != pb.Expr_VAR {
		path = path.Args[0]
	}
	return o, ir.Rewrite(o.part, func(e *pb.Expr) *pb.Expr {
		if len(e.Args) > 0 {
			return nil
		}
		e = ir.Copy(e)
		e.Place = path.Place
		return e
	})
}

// owner returns the path that holds the storage of another.
func (r overlayRewriter) owner(path *pb.Expr) *pb.Expr {
	if o, part := r.overlayAt(path); o != nil {
		return r.owner(part)
	}
	return path
}

func (r overlayRewriter) reads(e *pb.Expr) *pb.Expr {
	return ir.Rewrite(e, func(e *pb.Expr) *pb.Expr {
		switch e.Op {
		case pb.Expr_FIRST, pb.Expr_LAST, pb.Expr_LENGTH:
			// The bounds do not depend on what is overlaid.
			if array := e.Args[0]; array.Op == pb.Expr_VAR && r.all[array.Name] != nil {
				e = ir.Copy(e)
				e.Args[0] = ir.Named(pb.Expr_UNKNOWN, "bounds of "+array.Name, array.Type)
				return e
			}
		case pb.Expr_VAR:
			if o, part := r.overlayAt(e); o != nil {
				return r.reads(replaceIt(o.read, part))
			}
		}
		return nil
	})
}

// store returns the path and the value that have the effect of storing v in a path.
func (r overlayRewriter) store(path, v *pb.Expr) (_, _ *pb.Expr) {
	o, part := r.overlayAt(path)
	if o == nil {
		return path, v
	}
	if o.write == nil {
		return r.owner(part), ir.Named(pb.Expr_UNSUPPORTED, "write to a constant overlay", part.Type)
	}
	shared := r.newBindings()
	if len(path.Args) > 0 {
		shared.share(path) // for its checks
	}
	whole := shared.share(r.replaced(ir.Unchecked(path), shared.share(v)))
	return r.store(part, shared.around(replaceIt(o.write, whole)))
}

// replaced returns the value of the object that a path starts from, with v in the place of that part.
func (r overlayRewriter) replaced(path, v *pb.Expr) *pb.Expr {
	if path.Op == pb.Expr_VAR {
		return v
	}
	outer := path.Args[0]
	t := r.types[outer.Type]
	if path.Op == pb.Expr_FIELD {
		return r.replaced(outer, ir.Named(pb.Expr_WITH_FIELD, path.Name, t.Base, outer, v))
	}
	array, chosen := ir.Op(pb.Expr_ARRAY, t.Base), ir.Bool(true)
	var indexes []*pb.Expr
	for d, index := range t.Indexes {
		i := ir.Named(pb.Expr_BOUND, r.freshName(), r.types[index].Base)
		indexes = append(indexes, i)
		ir.Bind(array, i.Name, i.Type)
		array.Args = append(array.Args, bound(pb.Expr_FIRST, outer, d, i.Type), bound(pb.Expr_LAST, outer, d, i.Type))
		if path.Op == pb.Expr_INDEX {
			chosen = ir.And(chosen, equal(i, path.Args[1+d]))
		}
	}
	element := func(a *pb.Expr) *pb.Expr {
		return ir.Op(pb.Expr_INDEX, t.Element, append([]*pb.Expr{a}, indexes...)...)
	}
	if path.Op == pb.Expr_SLICE {
		chosen, v = within(indexes[0], interval{path.Args[1], path.Args[2]}), element(v)
	}
	array.Args = append(array.Args, ir.If(chosen, v, element(outer)))
	return r.replaced(outer, array)
}

func (r overlayRewriter) statement(s *pb.Stmt) {
	if d := s.GetDeclare(); r.all[d.GetObject()] != nil {
		o := r.all[d.Object]
		if d.Value == nil || s.Implicit && !o.defaults {
			s.Implicit, s.Kind = true, &pb.Stmt_Block{Block: &pb.Block{}}
			return
		}
		s.Kind = &pb.Stmt_Assign{Assign: &pb.Assign{Target: &pb.Expr{Op: pb.Expr_VAR, Name: d.Object, Type: d.Value.Type, Place: s.Place}, Value: d.Value}}
	}
	if a := s.GetAssign(); a != nil {
		a.Target, a.Value = r.store(a.Target, a.Value)
	}
}

func (r overlayRewriter) call(call *pb.Call) {
	for i, arg := range call.Args {
		for j, path := range arg.Shares {
			if r.all[ir.Root(path)] != nil {
				arg.Shares[j] = r.owner(path)
			}
		}
		root := ir.Root(arg.Path)
		switch {
		case r.all[root] == nil:
			continue
		case arg.CopyBack == nil:
			arg.Path = r.owner(arg.Path)
			continue
		case r.objects[r.subprograms[call.Callee].Params[i]].Kind == pb.Object_OUT:
			arg.Value = ir.Rewrite(arg.Value, func(e *pb.Expr) *pb.Expr {
				if e.Op == pb.Expr_VAR && e.Name == root {
					return ir.Named(pb.Expr_UNKNOWN, "bounds of "+root, e.Type)
				}
				return nil
			})
		}
		arg.Path, arg.CopyBack = r.store(arg.Path, arg.CopyBack)
	}
}
