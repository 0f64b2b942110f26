package effects

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"google.golang.org/protobuf/proto"

	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
)

// The predefined subprograms that SPARK RM 9 has rules about.
const (
	currentTask      = "ada.task_identification.current_task"
	suspendUntilTrue = "ada.synchronous_task_control.suspend_until_true"
)

func isPredefined(sub *pb.Subprogram, name string) bool {
	return sub.GetPredefined() && strings.HasPrefix(sub.Id, name)
}

// ownTasking returns what calling a subprogram does, apart from its statements.
// A procedure whose body is not known may block (SPARK RM 9(15)).
func ownTasking(sub *pb.Subprogram) *pb.Tasking {
	t := &pb.Tasking{AsksCurrentTask: isPredefined(sub, currentTask)}
	missing := sub.Own && sub.Body.GetStatus() == pb.Code_ABSENT && !sub.Imported && !sub.Predefined && !sub.Synthetic && !sub.Pure
	unknown := missing && sub.ConcurrentType == "" || sub.Dispatches != ""
	if sub.Blocking || unknown && (sub.Result == "" || sub.SideEffects) {
		t.Blocks = sub.Name
	}
	return t
}

// IsInternal reports whether the target of a protected call is the current instance.
func IsInternal(u *ir.Unit, target *pb.Expr) bool {
	target = ir.Unchecked(target)
	return target.GetOp() == pb.Expr_VAR && IsCurrentInstance(u, u.Object(target.Name))
}

// IsCurrentInstance reports whether an object is the one that a task body or a
// protected operation works on.
func IsCurrentInstance(u *ir.Unit, o *pb.Object) bool {
	owner := u.Subprogram(o.GetScope().GetOwner())
	return owner.GetConcurrentType() != "" && len(owner.Params) > 0 && owner.Params[0] == o.Id
}

// synchronize records what a call locks or waits for. The target is its first
// actual, or nil if that is not known.
func (w *walker) synchronize(callee *pb.Subprogram, target *pb.Expr) {
	s := &pb.Synchronization{Type: callee.GetConcurrentType(), Operation: callee.GetName()}
	switch {
	case isPredefined(callee, suspendUntilTrue):
		s.Kind, s.QueueLimit, s.Type = pb.Synchronization_SUSPENSION, 1, suspendUntilTrue
	case callee.GetIsEntry():
		s.Kind, s.QueueLimit = pb.Synchronization_ENTRY, callee.MaxQueueLength
		w.tasking.Blocks = cmp.Or(w.tasking.Blocks, callee.Name)
	}
	if s.Type == "" || IsInternal(w.Unit, target) {
		w.unlocked[callee.GetId()] = true
		return
	}
	typ := cmp.Or(w.Object(ir.Unchecked(target).GetName()).GetType(), target.GetType(), s.Type)
	if s.Kind == pb.Synchronization_SUSPENSION {
		w.unlocked[callee.Id] = true
	} else {
		s.Ceiling = PrioritiesOf(w.Unit, w.Type(typ))
	}
	if s.Object, s.ObjectName = w.targetOf(ir.Unchecked(target)); s.Object == "" {
		s.ObjectName = cmp.Or(w.Type(typ).GetName(), s.Operation)
	}
	w.tasking.Synchronizations = append(w.tasking.Synchronizations, s)
}

// targetOf names a path to a library-level object. All elements of an array are one.
func (w *walker) targetOf(e *pb.Expr) (id, name string) {
	switch e.GetOp() {
	case pb.Expr_VAR:
		if o := w.Object(e.Name); o.GetLibraryLevel() {
			return o.Id, Qualified(w.Unit, o.Scope, o.Name)
		}
	case pb.Expr_FIELD:
		if id, name = w.targetOf(e.Args[0]); id != "" {
			return id + "/" + e.Name, name + "." + w.field(e.Args[0].Type, e.Name).GetName()
		}
	case pb.Expr_INDEX, pb.Expr_SLICE:
		return w.targetOf(e.Args[0])
	}
	return "", ""
}

// PrioritiesOf bounds the priority of the objects of a task or protected subtype.
func PrioritiesOf(u *ir.Unit, t *pb.Type) *pb.Priorities {
	priority := cmp.Or(t.GetPriority(), u.Type(t.GetBase()).GetPriority())
	return Bounds(u, ir.Rewrite(priority, func(e *pb.Expr) *pb.Expr {
		for i, value := range t.Discriminants {
			if e.Op == pb.Expr_DISCRIMINANT && t.Fields[i].Id == e.Name {
				return value
			}
		}
		return nil
	}))
}

// anyValue leaves room for the arithmetic of Bounds.
const anyValue = math.MaxInt32

// Bounds bounds the value of a small integer expression that reads only constants.
func Bounds(u *ir.Unit, e *pb.Expr) *pb.Priorities {
	switch e.GetOp() {
	case pb.Expr_LITERAL:
		if n, err := strconv.ParseInt(e.Name, 10, 32); err == nil {
			return &pb.Priorities{Low: n, High: n}
		}
	case pb.Expr_CHECK, pb.Expr_CONVERT:
		if u.Type(e.Args[0].Type).GetKind() == pb.Type_INT && u.Type(e.Type).GetKind() == pb.Type_INT {
			return Bounds(u, e.Args[0])
		}
	case pb.Expr_ADD, pb.Expr_SUB:
		a, b := Bounds(u, e.Args[0]), Bounds(u, e.Args[1])
		if e.Op == pb.Expr_SUB {
			b = &pb.Priorities{Low: -b.High, High: -b.Low}
		}
		if u.Type(e.Type).GetKind() == pb.Type_INT && max(-a.Low, a.High, -b.Low, b.High) < anyValue {
			return &pb.Priorities{Low: a.Low + b.Low, High: a.High + b.High}
		}
	case pb.Expr_VAR, pb.Expr_CALL, pb.Expr_DISCRIMINANT, pb.Expr_UNKNOWN:
		if definition := cmp.Or(u.Object(e.Name).GetDefinition(), u.Subprogram(e.Name).GetDefinition()); definition.GetOp() == pb.Expr_LITERAL {
			return Bounds(u, definition)
		}
		if r := u.Type(e.Type).GetRange(); r != nil {
			return &pb.Priorities{Low: Bounds(u, r.Low).Low, High: Bounds(u, r.High).High}
		}
	}
	return &pb.Priorities{Low: -anyValue, High: anyValue}
}

// belongings returns what is Part_Of the single task or protected object that a
// subprogram is the body or an operation of (SPARK RM 9(3)).
func (c *catalog) belongings(sub *pb.Subprogram) []string {
	var list []string
	for _, part := range c.parts[c.singles[sub.GetConcurrentType()]] {
		list = append(append(list, part), c.within(part)...)
	}
	return list
}

// sharedUses returns the belongings that a call works on, if the caller can name them too.
func sharedUses(u *ir.Unit, c *catalog, callee *pb.Subprogram, from path) uses {
	inside := func(s *pb.Scope) bool {
		return u.Subprogram(s.Owner) == nil || u.Subprogram(s.Owner).ConcurrentType == callee.ConcurrentType
	}
	if callee.GetConcurrentType() == "" || len(from) == 0 {
		return nil
	}
	first := slices.IndexFunc(from, func(s *pb.Scope) bool { return u.Subprogram(s.Owner) != nil })
	if !inside(from[max(first, 0)]) {
		return nil
	}
	s := uses{}
	for _, id := range c.belongings(callee) {
		if c.object(id).GetOwn() {
			s[id] = read | flag(callee.Result == "", written)
		}
	}
	return s
}

// normalized sorts the synchronizations and drops repeats. It is nil if there is nothing to say.
func normalized(t *pb.Tasking) *pb.Tasking {
	compare := func(a, b *pb.Synchronization) int {
		return cmp.Or(cmp.Compare(a.Object, b.Object), cmp.Compare(a.Type, b.Type), cmp.Compare(a.Operation, b.Operation),
			cmp.Compare(a.Kind, b.Kind), cmp.Compare(a.Ceiling.GetLow(), b.Ceiling.GetLow()), cmp.Compare(a.QueueLimit, b.QueueLimit),
			cmp.Compare(flag(a.Nested, read), flag(b.Nested, read)))
	}
	slices.SortStableFunc(t.Synchronizations, compare)
	t.Synchronizations = slices.CompactFunc(t.Synchronizations, func(a, b *pb.Synchronization) bool { return compare(a, b) == 0 })
	if t.Blocks == "" && !t.AsksCurrentTask && len(t.Synchronizations) == 0 {
		return nil
	}
	return t
}

// addTasking adds what a callee does. A protected operation answers for its own blocking.
func addTasking(t, callee *pb.Tasking, locked bool) {
	if !locked {
		t.Blocks = cmp.Or(t.Blocks, callee.GetBlocks())
	}
	t.AsksCurrentTask = t.AsksCurrentTask || callee.GetAsksCurrentTask()
	for _, s := range callee.GetSynchronizations() {
		if locked && !s.Nested {
			s = proto.CloneOf(s)
			s.Nested = true
		}
		t.Synchronizations = append(t.Synchronizations, s)
	}
}

// generateTasking closes what each routine does over its calls. A dispatching
// call may run any overriding that the target holds.
func (s *solver) generateTasking() {
	overriders := map[string][]string{}
	for _, id := range s.order {
		for _, overridden := range s.routines[id].Overrides {
			overriders[overridden] = append(overriders[overridden], id)
		}
	}
	successors := func(id string) []string {
		list := slices.Clone(overriders[s.routines[id].Dispatches])
		for i := 0; i < len(list); i++ {
			list = append(list, overriders[list[i]]...)
		}
		return list
	}
	calls := s.calls(pb.RoutineSkeleton_Callee_CONTRACTED)
	s.bottomUp(func(id string) []string { return append(calls(id), successors(id)...) }, func(r *routine) bool {
		before, t := r.tasking, &pb.Tasking{}
		addTasking(t, before, false)
		addTasking(t, r.Tasking, false)
		for _, c := range r.Callees {
			if callee := s.routines[c.Id]; callee != nil && c.Kind != pb.RoutineSkeleton_Callee_MENTIONED {
				addTasking(t, callee.tasking, c.Locked)
			}
		}
		for _, id := range successors(r.Id) {
			addTasking(t, s.routines[id].tasking, false)
		}
		r.tasking = normalized(t)
		return !proto.Equal(before, r.tasking)
	})
}

// Tasking returns what a subprogram does that matters to tasks, through its calls too. It may be nil.
func (v *View) Tasking(subprogram string) *pb.Tasking { return v.routines[subprogram].GetTasking() }

// Belongings returns the variables and states that are Part_Of the task or
// protected object of a subprogram. They are none of its globals.
func (v *View) Belongings(sub *pb.Subprogram) []string { return v.catalog.belongings(sub) }

// IsSynchronized reports whether tasks may share an object or state (SPARK RM 9(1)).
func (v *View) IsSynchronized(id string) bool {
	o := v.Object(id)
	return isConstant(o) || o.ConstantAfterElaboration || o.Synchronous || v.PartOf(id) != "" && v.IsSynchronized(v.PartOf(id))
}
