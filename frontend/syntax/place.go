package syntax

import pb "sparkcheck/proto"

// PlaceOf returns the stable name of a node, with its chain of instantiations.
func PlaceOf(n Node) *pb.Place {
	b := n.Header()
	at := b.Tree.Places[b.ID]
	place := &pb.Place{Unit: b.Tree.Unit, Declaration: at.Declaration, Node: at.Node}
	if b.Tree.Instance != nil {
		place.Instance = PlaceOf(b.Tree.Instance)
	}
	return place
}

// ImplicitAt returns the header for a node that the language implies. It has a tree of its own, and the place of n.
func ImplicitAt(n Node) Base {
	b := n.Header()
	return Base{Tree: &Tree{Unit: b.Tree.Unit, Places: b.Tree.Places[b.ID : b.ID+1], Instance: b.Tree.Instance}}
}
