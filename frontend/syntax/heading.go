package syntax

import pb "sparkcheck/proto"

// Heading returns the stored form of an empty package that has the key, name and
// with clauses of u. That is all it takes to sort units and to order them.
func Heading(u *CompilationUnit) *pb.SyntaxUnit {
	heading := &CompilationUnit{Base: Base{Tree: &Tree{Unit: u.Tree.Unit}}, Separate: u.Separate}
	for _, d := range u.Context {
		if _, isWith := d.(*WithClause); isWith {
			heading.Context = append(heading.Context, d)
		}
	}
	switch parent, name := ParentOf(u.Item), DefiningName(u.Item); {
	case name == nil:
	case IsBody(u.Item):
		heading.Item = &PackageBody{Parent: parent, Name: name}
	default:
		heading.Item = &PackageDecl{Parent: parent, Name: name}
	}
	return Encode(heading)
}
