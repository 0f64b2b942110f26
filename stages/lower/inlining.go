package lower

import (
	"slices"
	"sync"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
)

// callRecord is what decides whether a subprogram is proved in the context of
// its calls, as the SPARK User's Guide describes for those without a contract.
type callRecord struct {
	bodySeen bool
	inlined  bool // some call can be
	refused  bool // some call cannot
}

func (l *lowerer) callsOf(e *entity.Entity) *callRecord {
	if l.calls[e] == nil {
		l.calls[e] = &callRecord{}
	}
	return l.calls[e]
}

// noteCall records a call, and whether its context allows inlining. It reports whether the call is opaque.
func (l *lowerer) noteCall(callee *entity.Entity, inlinable bool) bool {
	record := l.callsOf(callee)
	inlinable = inlinable && record.bodySeen && l.code.GetStatus() == pb.Code_CHECKED
	if !l.repeated {
		record.inlined, record.refused = record.inlined || inlinable, record.refused || !inlinable
	}
	return !inlinable
}

// noteGeneric records whether a declaration is a generic that other units can instantiate.
func (l *lowerer) noteGeneric(e *entity.Entity) {
	l.hasVisibleGeneric = l.hasVisibleGeneric || e != nil && e.Kind == entity.Generic && e.LibraryLevel && e.Part != entity.Body
}

func (l *lowerer) markInlined() {
	reached := sync.OnceValue(l.namesInGenerics)
	for e, record := range l.calls {
		if s := l.subprograms[e.ID()]; s != nil && record.inlined {
			outside := e.LibraryLevel && (l.info.Has(e, "export") || l.hasVisibleGeneric && reached()[e.Key])
			s.AlsoAlone = record.refused || outside || s.Result != "" && !s.SideEffects && l.mayNotReturn(s, map[string]bool{})
			s.Inline = s.Body.Status == pb.Code_CHECKED && !s.InInstance && !s.NoReturn && !s.SkipProof && l.isInlinable(e)
		}
	}
}

// namesInGenerics returns the names by which an instance in another unit may call a subprogram of this one:
// those in its generics, and those in the renamings, defaults and aspects that a generic can use.
func (l *lowerer) namesInGenerics() map[string]bool {
	names := map[string]bool{}
	collect := func(n syntax.Node) bool {
		switch n := n.(type) {
		case *syntax.Ident:
			names[n.Key] = true
		case *syntax.Binary:
			names[`"`+string(n.Op)+`"`] = true
		case *syntax.Unary:
			names[`"`+string(n.Op)+`"`] = true
		}
		return true
	}
	for _, item := range l.text {
		syntax.Inspect(item, func(n syntax.Node) bool {
			switch n := n.(type) {
			case *syntax.SubprogramBody, *syntax.PackageBody:
				if e := l.info.Entity(n); e != nil && isGeneric(e) {
					syntax.Inspect(n, collect)
					return false
				}
			case *syntax.GenericDecl, *syntax.SubprogramRenaming, *syntax.Param, *syntax.TypeDecl:
				syntax.Inspect(n, collect)
				return false
			case *syntax.Sequence, *syntax.ObjectDecl:
				return false
			}
			return true
		})
	}
	// An operator also stands for its negation.
	names[`"="`] = names[`"="`] || names[`"/="`]
	return names
}

// mayNotReturn reports whether a body makes a call whose contract allows it not to return.
// A function must return for any arguments, whatever its callers would put up with.
func (l *lowerer) mayNotReturn(s *pb.Subprogram, seen map[string]bool) bool {
	seen[s.Id] = true
	return anyStmt(s.Body.Stmts, func(stmt *pb.Stmt) bool {
		callee := l.subprograms[stmt.GetCall().GetCallee()]
		return callee != nil && !seen[callee.Id] && (len(callee.ExceptionalCases)+len(callee.ProgramExit) > 0 ||
			callee.AlwaysTerminates != nil && !ir.IsTrue(callee.AlwaysTerminates) || l.mayNotReturn(callee, seen))
	})
}

func (l *lowerer) isInlinable(e *entity.Entity) bool {
	c := l.info.Completion(e)
	body, ok := c.Node.(*syntax.SubprogramBody)
	if !ok || c.Stub != nil || e.Part != entity.Body || e.LibraryUnit || hasContract(l.info.Aspects(e)) {
		return false
	}
	if e.Controlling != nil || concurrentOwner(e) != nil || e.Type != nil && l.isDeep(e.Type) ||
		slices.ContainsFunc(e.Params, func(p *entity.Entity) bool { return l.isDeep(p.Type) }) {
		return false
	}
	if e.Type != nil && !e.Type.IsDefinite() || slices.ContainsFunc(e.Params, l.hasDependentComponents) {
		return false
	}
	return !contains(body, func(n syntax.Node) bool {
		switch n := n.(type) {
		case *syntax.SubprogramBody:
			return n != body
		case *syntax.SubtypeDecl:
			return len(l.info.Entity(n).Aspects) > 0
		case *syntax.SubprogramDecl, *syntax.PackageDecl, *syntax.Instantiation, *syntax.BodyStub, *syntax.Handler:
			return true
		}
		return false
	})
}

func (l *lowerer) hasDependentComponents(param *entity.Entity) bool {
	t := param.Type
	return len(l.discriminants(t)) > 0 && t.DiscriminantConstraint() == nil &&
		slices.ContainsFunc(l.components(t), func(c *entity.Entity) bool {
			return len(c.Variants) > 0 || l.dependsOnDiscriminant(c.Type)
		})
}

var contractAspects = []string{
	"pre", "post", "contract_cases", "refined_post", "global", "depends", "refined_global", "refined_depends",
	"subprogram_variant", "always_terminates", "exceptional_cases", "exit_cases", "program_exit", "relaxed_initialization",
	"extensions_visible", "param", "refined_pre", "modifies", "potentially_invalid",
}

func hasContract(aspects []*entity.Aspect) bool {
	return slices.ContainsFunc(aspects, func(a *entity.Aspect) bool { return slices.Contains(contractAspects, a.Name) })
}
