package bundle

import (
	"sync"

	"sparkcheck/frontend/syntax"
)

// ShowsBody reports whether other units can see the body that completes a declaration.
func ShowsBody(spec *syntax.CompilationUnit) bool { return declaresGeneric(spec.Item) }

// AddLater makes parts of a unit visible when only their headings are at hand
// (see syntax.Heading). It calls whole for each part that is looked up.
func (s *Scope) AddLater(visible *Unit, whole func(heading *syntax.CompilationUnit) *syntax.CompilationUnit, configuration []*syntax.CompilationUnit) {
	pragmas := pragmasOf(configuration)
	for _, heading := range visible.Parts {
		s.add(heading.Tree.Unit, sync.OnceValue(func() *syntax.CompilationUnit {
			if visible.Spec() != nil {
				return whole(heading)
			}
			alone, err := (&Unit{Name: visible.Name, Parts: []*syntax.CompilationUnit{whole(heading)}}).Visible()
			if err != nil {
				panic(err) // the encoder is at fault
			}
			if len(alone) == 0 {
				return nil
			}
			return alone[0]
		}), pragmas)
	}
}
