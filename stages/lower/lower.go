// Package lower turns a resolved unit into the IR, making Ada's implicit
// semantics explicit: checks, conversions, sliding, default initialization,
// copy-in and copy-out, and elaboration.
//
// The unit's own declarations are lowered in source order. A declaration of
// another unit is added when something names it, and its contract is lowered
// afterwards, so the IR carries just what the unit uses.
//
// A construct that is not modelled is declined: lowering unwinds to the
// statement or contract around it, which becomes an Unsupported node.
package lower

import (
	"math/big"
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/resolve"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/legality"
)

// Unit lowers a legal unit, under the configuration pragmas.
func Unit(unit *resolve.Unit, spark *legality.Result, config []*syntax.Pragma) *pb.Unit {
	l := newLowerer(unit, spark, config)
	l.describeUnit(unit)
	l.lowerRoot(unit)
	l.noteEstablished(unit)
	l.finish()
	l.result.Hazards, l.result.LongestQueue = spark.Hazards(), l.longestQueue
	l.result.Draft, l.result.Restrictions = spark.Rules().Draft, spark.Rules().Restrictions
	return l.result
}

// Illegal returns the IR of a unit that has an error: its place among the other units, and no code.
func Illegal(unit *resolve.Unit) *pb.Unit {
	u := &pb.Unit{Name: unit.Name, Illegal: true}
	describeSyntax(unit, u)
	return u
}

type lowerer struct {
	context
	info   *entity.Info
	spark  *legality.Result
	result *pb.Unit
	// ownItems holds the keys of the library items and subunits that make up the unit.
	ownItems map[string]bool
	// text holds those, and the configuration pragmas.
	text   []syntax.Node
	lookup resolve.Lookup
	// project is what the configuration pragmas for all files give, and filePragmas are those at the head of each.
	project     overflowModes
	filePragmas map[string][]*syntax.Pragma
	// configured is what holds in every file of the unit.
	configured overflowModes
	// bodyOverflow has the modes at the bodies where they are others.
	bodyOverflow map[*entity.Entity]overflowModes
	// longestQueue is the limit that they put on entry queues, or 0.
	longestQueue int32
	ignored      []string // the pragmas that the project's Ignore_Pragma names

	types       map[string]*pb.Type
	objects     map[string]*pb.Object
	subprograms map[string]*pb.Subprogram
	packages    map[string]*pb.Package
	pending     []func()
	closing     []func()

	shapes     map[*entity.Definition]*shape
	lastShaped *entity.Definition // most questions are about the same type as the one before
	lastShape  *shape
	bases      map[*entity.Definition]*entity.Type
	typeIDs    map[*entity.Type]string
	predicated map[string]*entity.Type
	// These hold what many expressions share.
	staticValues  map[boundKey]typedLiteral
	ranges        map[rangeKey]*pb.Expr
	staticBounds  map[boundKey]*pb.Expr
	unconstrained *pb.Expr
	// aliases gives the value of what is no object in the IR, such as a quantified variable.
	aliases    map[*entity.Entity]value
	loops      map[*entity.Entity]*loopState
	overlaySet overlays
	pinned     map[*entity.Entity]*pb.Expr // the parts under overlays, where variables select them
	calls      map[*entity.Entity]*callRecord
	borrows    map[*entity.Entity]*borrow
	// given holds the values of subexpressions that have been evaluated already.
	given map[syntax.Node]value
	// controlled gives the operand whose tag a tag-indeterminate call takes.
	controlled map[syntax.Node]value
	// erased holds the assertions of the level Static, which are never run.
	erased map[syntax.Node]bool
	// copied holds the expressions whose values go, valid or not, to something potentially invalid.
	copied       map[syntax.Node]bool
	invalidNames map[string]bool // the bound variables that are potentially invalid
	// loopIndexes gives the indexes, or the cursor, of the parameter of a "for ... of" loop.
	loopIndexes map[*entity.Entity][]*pb.Expr
	// invariantIndex gives the place of a type's invariant among its predicates.
	invariantIndex  map[string]int
	invariantOwners map[string]*entity.Entity
	generics        map[*entity.Entity]bool // the scopes around the generics that the unit instantiates
	// hasVisibleGeneric is set if another unit can instantiate a generic of this one.
	hasVisibleGeneric bool
	relaxedReads      int // counts the reads that let uninitialized data through
	names             int

	targets           map[*entity.Type]*entity.Type   // what constrained access subtypes designate
	dependentPointers map[string]*entity.Entity       // by field and record representation
	controlling       map[*entity.Entity]*entity.Type // the subtypes of controlling access parameters
	standIns          map[string]*standIn
	designable        []*entity.Entity // the subprograms whose 'Access is taken
	tags              tagging
}

// context is the place that is being lowered. A function that changes it
// restores it with "defer l.restore(l.context)".
type context struct {
	scope *pb.Scope
	code  *pb.Code    // the body being lowered; nil in a contract
	out   *[]*pb.Stmt // where statements go; nil in a contract

	subprogram   *entity.Entity
	owner        *entity.Entity           // the innermost declaration whose body or contract this is
	initializing *entity.Entity           // the object whose initial value this is
	updated      *entity.Entity           // the object that is being assigned
	open         *openScope               // nil at library level
	lent         []*entity.Entity         // the objects that have a borrowed part
	loans        []openLoan               // those whose lenders have predicates
	ends         map[*entity.Entity]value // what At_End_Borrow gives in a pledge
	traversal    *traversal
	notional     *notional
	innermost    *loopState
	returned     *pb.Expr    // the object of the enclosing extended return
	box          syntax.Node // the <> whose value this is
	olds         *oldPrefixes
	assigned     *value                      // what @ stands for
	instance     *value                      // the current instance of a type
	fields       map[*entity.Entity]*pb.Expr // its components

	overflow  overflowModes
	asserting bool
	static    bool // in an assertion that is never run
	lazy      bool // potentially unevaluated
	repeated  bool // the expression is evaluated, with its checks, somewhere else
}

func (l *lowerer) restore(saved context) { l.context = saved }

func newLowerer(unit *resolve.Unit, spark *legality.Result, config []*syntax.Pragma) *lowerer {
	l := &lowerer{
		info: unit.Info, lookup: unit.Lookup, spark: spark, result: &pb.Unit{Name: unit.Name},
		bodyOverflow:      map[*entity.Entity]overflowModes{},
		ownItems:          map[string]bool{},
		types:             map[string]*pb.Type{},
		objects:           map[string]*pb.Object{},
		subprograms:       map[string]*pb.Subprogram{},
		packages:          map[string]*pb.Package{},
		shapes:            map[*entity.Definition]*shape{},
		bases:             map[*entity.Definition]*entity.Type{},
		typeIDs:           map[*entity.Type]string{},
		predicated:        map[string]*entity.Type{},
		staticBounds:      map[boundKey]*pb.Expr{},
		staticValues:      map[boundKey]typedLiteral{},
		ranges:            map[rangeKey]*pb.Expr{},
		unconstrained:     ir.Bool(false),
		aliases:           map[*entity.Entity]value{},
		pinned:            map[*entity.Entity]*pb.Expr{},
		overlaySet:        overlays{},
		loops:             map[*entity.Entity]*loopState{},
		calls:             map[*entity.Entity]*callRecord{},
		borrows:           map[*entity.Entity]*borrow{},
		controlled:        map[syntax.Node]value{},
		erased:            map[syntax.Node]bool{},
		copied:            map[syntax.Node]bool{},
		invalidNames:      map[string]bool{},
		loopIndexes:       map[*entity.Entity][]*pb.Expr{},
		invariantIndex:    map[string]int{},
		invariantOwners:   map[string]*entity.Entity{},
		given:             map[syntax.Node]value{},
		targets:           map[*entity.Type]*entity.Type{},
		dependentPointers: map[string]*entity.Entity{},
		controlling:       map[*entity.Entity]*entity.Type{},
		standIns:          map[string]*standIn{},
		tags:              tagging{first: map[*entity.Definition]*big.Int{}, children: map[*entity.Definition]int{}},
	}
	for _, p := range config {
		l.text = append(l.text, p)
	}
	for _, item := range items(unit) {
		l.text = append(l.text, item)
		l.ownItems[item.Tree.Unit] = true
	}
	l.configure(config, items(unit))
	l.declareBuiltinTypes()
	return l
}

// items returns the declaration, body and subunits that exist.
func items(unit *resolve.Unit) []*syntax.CompilationUnit {
	all := append([]*syntax.CompilationUnit{unit.Spec, unit.Body}, unit.Subunits...)
	return slices.DeleteFunc(all, func(item *syntax.CompilationUnit) bool { return item == nil })
}

func (l *lowerer) own(e *entity.Entity) bool { return l.ownItems[e.Unit] }

// later runs work, outside any body, once the unit's own code is lowered.
func (l *lowerer) later(work func()) { l.pending = append(l.pending, work) }

// last runs work when nothing is left for later.
func (l *lowerer) last(work func()) { l.closing = append(l.closing, work) }

func (l *lowerer) finish() {
	for len(l.pending)+len(l.closing) > 0 {
		queue := &l.pending
		if len(*queue) == 0 {
			queue = &l.closing
		}
		work := (*queue)[0]
		*queue = (*queue)[1:]
		l.context = context{overflow: l.configured}
		work()
	}
	l.markInlined()
	l.removeOverlays(l.overlaySet)
	l.result.Types = sorted(l.types)
	l.result.Objects = sorted(l.objects)
	l.result.Subprograms = sorted(l.subprograms)
	l.result.Packages = sorted(l.packages)
}

func sorted[T any](byID map[string]T) []T {
	list := make([]T, 0, len(byID))
	for _, id := range ir.SortedKeys(byID) {
		list = append(list, byID[id])
	}
	return list
}
