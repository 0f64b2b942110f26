package policy

import (
	"slices"
	"strings"

	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protopath"
	"google.golang.org/protobuf/reflect/protorange"
	"google.golang.org/protobuf/reflect/protoreflect"

	pb "sparkcheck/proto"
)

// The restrictions have the names of Ada RM 13.12.1 and H.4.
const (
	noAllocators    = "No_Allocators"
	noFloatingPoint = "No_Floating_Point"
	noRecursion     = "No_Recursion"
)

func (c *checker) restricts(name string) bool { return slices.Contains(c.Restrictions, name) }

// checkDependences also refuses the descendants of a forbidden unit, which depend on it.
func (c *checker) checkDependences() {
	for _, with := range c.unit.Withs {
		for _, name := range c.ForbiddenUnits {
			if strings.HasPrefix(with.GetUnit()+".", strings.ToLower(name)+".") {
				c.breach(with.GetPlace(), "forbids a dependence on %q", name)
			}
		}
	}
}

func (c *checker) checkRecursion(slice *pb.EffectsSlice) {
	for _, routine := range slice.GetRoutines() {
		s := c.unit.Subprogram(routine.GetId())
		if c.restricts(noRecursion) && routine.GetRecursion() != "" && s.GetOwn() && !s.GetSynthetic() {
			c.breach(s.GetPlace(), "has the restriction %s, but %q is recursive", noRecursion, s.GetName())
		}
	}
}

// checkExpressions looks at every expression of a subprogram or package, in contracts too.
func (c *checker) checkExpressions(name string, at *pb.Place, declaration proto.Message) {
	if !c.restricts(noAllocators) && !c.restricts(noFloatingPoint) {
		return
	}
	allocates, usesFloats := false, false
	_ = protorange.Range(declaration.ProtoReflect(), func(path protopath.Values) error { // it fails only if this does
		if m, ok := path.Index(-1).Value.Interface().(protoreflect.Message); ok {
			if e, ok := m.Interface().(*pb.Expr); ok {
				allocates = allocates || e.GetOp() == pb.Expr_NEW
				usesFloats = usesFloats || c.unit.Type(e.GetType()).GetKind() == pb.Type_FLOAT
			}
		}
		return nil
	})
	if allocates && c.restricts(noAllocators) {
		c.breach(at, "has the restriction %s, but %q allocates", noAllocators, name)
	}
	if usesFloats && c.restricts(noFloatingPoint) {
		c.breach(at, "has the restriction %s, but %q uses floating point values", noFloatingPoint, name)
	}
}
