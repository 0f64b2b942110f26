package legality

// How SPARK code is told from the rest.
//
// An entity has up to four sections: its declaration, its full view, its body
// and a package body's statements. Each is checked at most once, when the walk
// over the unit reaches it or when other code first names the entity, whichever
// unit it is in. A section that uses a construct outside SPARK, or names an
// entity whose declaration does, is itself outside SPARK. That is an error under
// SPARK_Mode On; with no mode it only keeps SPARK code from naming the entity.
// A section counts as in SPARK while it is being checked, which ends recursion.
//
// A section keeps its findings, and those of the sections nested in it, so the
// unit reports exactly what its own text holds.

import (
	"fmt"
	"iter"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/resolve"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
)

type sectionKind uint8

const (
	declarationSection sectionKind = iota
	fullViewSection
	bodySection
	statementsSection
	sectionKinds
)

type sectionKey struct {
	entity *entity.Entity
	kind   sectionKind
}

type section struct {
	cause    string // what first put it outside SPARK, or ""
	findings []*pb.Finding
	included bool // its findings have been passed to the enclosing section
}

func (s *section) inSpark() bool { return s.cause == "" }

// checker is the state of checking one unit.
type checker struct {
	unit         *resolve.Unit
	info         *entity.Info
	sections     [sectionKinds]map[*entity.Entity]*section
	policies     map[*syntax.Tree][]policyRegion
	callees      map[*entity.Entity][]*entity.Entity
	defaults     map[*entity.Definition][]*entity.Entity // what default initialization calls
	expanded     map[syntax.Expr][]*entity.Entity        // what predicates call, through expression functions
	chosen       map[*entity.Entity]*entity.Call         // a dispatching or indirect call of each callee that has one
	designated   []*entity.Entity                        // the subprograms whose 'Access has been taken
	overriders   []*entity.Entity                        // the dispatching operations that override others
	levels       map[string][]string                     // the direct dependencies of each assertion level
	trusted      []*entity.Entity                        // candidates for assumptions, with repeats
	unmarked     []*entity.Entity                        // the units whose declarations without SPARK_Mode are used, with repeats
	hiding       []*entity.Entity                        // the units whose private parts are under SPARK_Mode Off
	waivers      []*pb.Waiver
	hazards      []*pb.Hazard
	volatilities map[*entity.Entity]Volatility
	hasSpark     bool
	// levelsImported is set once levels holds those of other units.
	levelsImported bool
	drafts
	// transfers counts the moves and loans met so far. A body with none needs no ownership pass.
	transfers int
}

func newChecker(unit *resolve.Unit) *checker {
	return &checker{
		unit: unit, info: unit.Info,
		sections:     [sectionKinds]map[*entity.Entity]*section{{}, {}, {}, {}},
		volatilities: map[*entity.Entity]Volatility{},
		policies:     map[*syntax.Tree][]policyRegion{},
		callees:      map[*entity.Entity][]*entity.Entity{},
		defaults:     map[*entity.Definition][]*entity.Entity{},
		expanded:     map[syntax.Expr][]*entity.Entity{},
		chosen:       map[*entity.Entity]*entity.Call{},
		levels:       map[string][]string{runtimeLevel: nil, staticLevel: nil},
	}
}

// walker is a position in the section that is being checked.
type walker struct {
	*checker
	section *section
	mode    entity.SparkMode
	owner   *entity.Entity // whose section this is
	aspect  *entity.Aspect // the aspect being checked, or nil
	path    []syntax.Node  // the ancestors of the current node, outermost first
	outer   *walker        // that of the enclosing section, if the walk came from there
}

// evaluate returns a section, which it checks if that has not been done.
func (c *checker) evaluate(key sectionKey, mode entity.SparkMode, outer *walker, check func(*walker)) *section {
	if s := c.sections[key.kind][key.entity]; s != nil {
		return s
	}
	s := &section{}
	c.sections[key.kind][key.entity] = s
	if mode == entity.Off {
		s.cause = "it is under SPARK_Mode Off"
		return s
	}
	w := &walker{checker: c, section: s, mode: mode, owner: key.entity, outer: outer}
	if outer != nil {
		w.aspect, w.path = outer.aspect, outer.path
	}
	check(w)
	return s
}

// include reports the findings of a nested section as part of this one.
func (w *walker) include(s *section) {
	if !s.included {
		s.included = true
		w.section.findings = append(w.section.findings, s.findings...)
	}
}

// exclude puts the section outside SPARK without a finding.
func (w *walker) exclude(cause string) {
	if w.section.cause == "" {
		w.section.cause = cause
	}
}

// violate records a construct that is outside SPARK.
func (w *walker) violate(at syntax.Node, rule, format string, args ...any) {
	message := fmt.Sprintf(format, args...)
	w.exclude(message)
	if w.mode == entity.On {
		w.section.findings = append(w.section.findings, newFinding(at, rule, message))
	}
}

// reject records an error that does not depend on SPARK_Mode being On, such as a malformed contract.
func (w *walker) reject(at syntax.Node, rule, format string, args ...any) {
	w.section.findings = append(w.section.findings, newFinding(at, rule, fmt.Sprintf(format, args...)))
}

// report records an error, if there is one.
func (w *walker) report(f *pb.Finding) {
	if f != nil {
		w.section.findings = append(w.section.findings, f)
	}
}

// under visits nodes as the children of parent.
func (w *walker) under(parent syntax.Node, children ...syntax.Node) {
	w.path = append(w.path, parent)
	for _, child := range children {
		w.visit(child)
	}
	w.path = w.path[:len(w.path)-1]
}

// descend visits all the children of n.
func (w *walker) descend(n syntax.Node) {
	w.path = append(w.path, n)
	syntax.EachChild(n, w.visit)
	w.path = w.path[:len(w.path)-1]
}

// parent returns the node around the current one, or nil.
func (w *walker) parent() syntax.Node {
	if len(w.path) == 0 {
		return nil
	}
	return w.path[len(w.path)-1]
}

// ancestors yields each node around n, which is the current one, with the child that leads to n.
func (w *walker) ancestors(n syntax.Node) iter.Seq2[syntax.Node, syntax.Node] {
	return func(yield func(parent, child syntax.Node) bool) {
		child := n
		for i := len(w.path) - 1; i >= 0 && yield(w.path[i], child); i-- {
			child = w.path[i]
		}
	}
}

// enclosing returns the innermost ancestor of type N, or nil.
func enclosing[N syntax.Node](w *walker) (found N) {
	for parent := range w.ancestors(nil) {
		if n, ok := parent.(N); ok {
			return n
		}
	}
	return found
}

// is reports whether n has the type N.
func is[N syntax.Node](n syntax.Node) bool {
	_, ok := n.(N)
	return ok
}
