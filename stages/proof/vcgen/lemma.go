package vcgen

import (
	"slices"

	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/proof/term"
)

// A lemma with Automatic_Instantiation is known wherever its function is used.
// Terms quantify only over integers, so a parameter of any other type takes the
// values that have been passed where the lemma's contract passes that parameter.

const (
	maxCandidates = 6   // for one parameter
	maxInstances  = 216 // of one lemma, for one check
)

type lemmas struct {
	active        []*pb.Subprogram
	arguments     map[string][][]value // of the calls of each function
	instantiating bool
}

func (x *executor) activateLemmas(function *pb.Subprogram) {
	for _, id := range function.Lemmas {
		lemma := x.Unit.Subprogram(id)
		if lemma != nil && lemma.Unsupported == "" && !x.View.LemmaRestsOn(id, x.owner) && !x.restsOn(id, x.owner, map[string]bool{}) {
			x.active = append(x.active, lemma)
		}
	}
}

// restsOn reports whether the proof of one subprogram may use the contract of another.
func (x *executor) restsOn(from, on string, seen map[string]bool) (found bool) {
	sub := x.Unit.Subprogram(from)
	if from == on || seen[from] || sub == nil {
		return from == on
	}
	seen[from] = true
	next := slices.Clone(sub.Lemmas)
	collect := func(e *pb.Expr) bool {
		if e.Op == pb.Expr_CALL {
			next = append(next, e.Name)
		}
		return true
	}
	for _, c := range slices.Concat(sub.Requires, sub.Ensures, sub.RefinedEnsures) {
		ir.Inspect(c.Expr, collect)
	}
	ir.InspectStmts(sub.Body.GetStmts(), func(s *pb.Stmt) bool {
		next = append(next, s.GetCall().GetCallee())
		for _, e := range ir.Operands(s) {
			ir.Inspect(e, collect)
		}
		return true
	})
	return slices.ContainsFunc(next, func(id string) bool { return x.restsOn(id, on, seen) })
}

// useLemmas assumes the instances that the calls so far suggest.
func (x *executor) useLemmas() {
	x.instantiating = true
	for i := 0; i < len(x.active); i++ {
		lemma, budget := x.active[i], maxInstances
		var choose func(args []value)
		choose = func(args []value) {
			if len(args) == len(lemma.Params) {
				budget--
				x.instantiate(lemma, args)
				return
			}
			for _, v := range x.candidates(lemma, lemma.Params[len(args)]) {
				if budget > 0 {
					choose(append(slices.Clip(args), v))
				}
			}
		}
		choose(nil)
	}
	x.instantiating = false
}

// candidates returns the latest values for a parameter, or one nil if it is to be quantified.
func (x *executor) candidates(lemma *pb.Subprogram, param string) (list []value) {
	t := x.typ(x.View.Object(param).Type)
	if t.sort == term.Int && t.values.Finite() {
		return []value{nil}
	}
	// The instance is guarded by conforms, which does not look at bounds, discriminants or targets.
	fits := func(function string, position int) bool {
		return t.Kind != pb.Type_ACCESS && len(t.Bounds)+len(t.Discriminants) == 0 ||
			x.View.Object(x.Unit.Subprogram(function).Params[position]).Type == t.Id
	}
	var names [][]*term.Term
	for _, c := range slices.Concat(lemma.Ensures, lemma.Requires) {
		ir.Inspect(ir.Unchecked(c.Expr), func(e *pb.Expr) bool {
			for i, arg := range e.Args {
				if e.Op != pb.Expr_CALL || arg.Op != pb.Expr_VAR || arg.Name != param || len(x.arguments[e.Name]) == 0 || !fits(e.Name, i) {
					continue
				}
				for _, args := range slices.Backward(x.arguments[e.Name]) {
					name := x.flatten(nil, args[i])
					if len(list) < maxCandidates && !slices.ContainsFunc(names, func(n []*term.Term) bool { return slices.Equal(n, name) }) {
						list, names = append(list, args[i]), append(names, name)
					}
				}
			}
			return true
		})
	}
	return list
}

func (x *executor) instantiate(lemma *pb.Subprogram, given []value) {
	var over []bounds
	var key []*term.Term
	for i, v := range given {
		if values := x.typ(x.View.Object(lemma.Params[i]).Type).values; v == nil {
			over = append(over, bounds{x.b.Big(values.Lo), x.b.Big(values.Hi)})
		} else {
			key = x.flatten(key, v)
		}
	}
	for _, id := range x.callee(lemma.Id).reads {
		key = x.flatten(key, x.read(x.vars, id))
	}
	done := x.b.Apply("instantiated "+lemma.Id, term.Bool, term.Interval{}, key...)
	if x.known.Stored(done).Within(term.Always) {
		return
	}
	x.known = x.known.Assume(done)
	x.assume(x.forall(over, func(index []*term.Term) *term.Term {
		args, valid := slices.Clone(given), x.b.True
		for i, param := range lemma.Params {
			if args[i] == nil {
				args[i], index = &scalar{t: index[0]}, index[1:]
			}
			o := x.View.Object(param)
			valid = x.b.And(valid, x.conforms(x.contract(), x.typ(o.Type), args[i]))
			if !o.RelaxedInitialization && !x.typ(o.Type).RelaxedInitialization {
				valid = x.b.And(valid, x.initialized(x.contract(), args[i]))
			}
		}
		e := x.enter(x.contract(), lemma, args)
		return x.provided(valid, func() *term.Term {
			return x.provided(x.conjunction(e, lemma.Requires), func() *term.Term { return x.conjunction(e, lemma.Ensures) })
		})
	}))
}
