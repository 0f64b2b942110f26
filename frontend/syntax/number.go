package syntax

import (
	"fmt"
	"hash/fnv"
	"strconv"
	"strings"
)

// MaxDepth is the height of the tallest tree that is accepted, so that no
// recursive walk can exhaust the stack.
const MaxDepth = 20_000

// ErrTooDeep is the error for a tree taller than MaxDepth.
var ErrTooDeep = fmt.Errorf("constructs are nested or chained more than %d deep", MaxDepth)

// Number puts the nodes of u in a new Tree with the given unit key, and gives
// each its ID, in preorder, and its place. Size estimates the number of nodes.
// If before is not nil, it sees each node just before the node's Base is overwritten.
//
// A declaration's key is the path of the names around it, as in
// "stack/body.push(integer)/body.old_top". It says nothing of the
// declaration's neighbours, except that an ordinal tells exact duplicates
// apart. So adding or removing a declaration moves no other node.
func Number(u *CompilationUnit, unit string, size int, before func(Node)) error {
	n := &numberer{tree: &Tree{Unit: unit, Places: make([]Place, 0, size)}, before: before, uses: make(map[string]int, size/32)}
	n.visit = n.node
	n.node(u)
	return n.err
}

type numberer struct {
	tree   *Tree
	before func(Node)
	visit  func(Node)
	uses   map[string]int // how often each key has been given out
	next   Place
	parent Node
	depth  int
	err    error
}

func (n *numberer) node(node Node) {
	if n.depth >= MaxDepth {
		n.err = ErrTooDeep
		return
	}
	outer, name := n.next, localKey(node, n.parent)
	if name != "" {
		n.next = Place{Declaration: n.uniqueKey(outer.Declaration, name)}
	}
	if n.before != nil {
		n.before(node)
	}
	*node.Header() = Base{Tree: n.tree, ID: int32(len(n.tree.Places))}
	n.tree.Places = append(n.tree.Places, n.next)
	n.next.Node++

	parent := n.parent
	n.parent, n.depth = node, n.depth+1
	EachChild(node, n.visit)
	n.parent, n.depth = parent, n.depth-1
	if name != "" {
		n.next = outer
	}
}

func (n *numberer) uniqueKey(outer, key string) string {
	if outer != "" {
		key = outer + "." + key
	}
	n.uses[key]++
	if count := n.uses[key]; count > 1 {
		return key + "#" + strconv.Itoa(count)
	}
	return key
}

// localKey returns the last step of a declaration's key, or "" for a node that
// is numbered as part of the declaration around it.
func localKey(node, parent Node) string {
	switch d := node.(type) {
	case *Param, *ComponentDecl:
		return ""
	case *Ident, *Assoc, *Apply, *Binary, *NumberLit, *Selected, *Attribute, *Paren: // only a shortcut
		return ""
	case *Pragma:
		if !isUnitLevel(parent) {
			return ""
		}
		return "pragma " + d.Name.Key + " " + digest(Text(d))
	case *WithClause:
		return "with " + DottedKey(d.Names[0])
	case *UseClause:
		return "use " + DottedKey(d.Names[0])
	case *RepresentationClause:
		return "for " + Fold(Text(d.Subject))
	case *RecordClause:
		return "for " + Fold(Text(d.Subject))
	case Decl:
		return DefiningName(d).Key + profileKey(SpecOf(d)) + roleKey(d)
	}
	return ""
}

// isUnitLevel reports whether other units can come and go among n's children.
func isUnitLevel(n Node) bool {
	switch n.(type) {
	case *CompilationUnit, *PackageDecl, *PackageBody, *ConcurrentDecl, *ConcurrentBody, *SubprogramBody:
		return true
	}
	return false
}

func profileKey(spec *SubprogramSpec) string {
	if spec == nil {
		return ""
	}
	var types []string
	for _, p := range spec.Profile.Params {
		for range p.Names {
			types = append(types, Text(p.Type))
		}
	}
	return Fold("(" + strings.Join(types, ",") + ")" + Text(spec.Profile.Result))
}

func roleKey(d Decl) string {
	if _, generic := d.(*GenericDecl); generic {
		return "/generic"
	}
	if IsBody(d) {
		return "/body"
	}
	return ""
}

func digest(text string) string {
	h := fnv.New32a()
	_, _ = h.Write([]byte(text)) // a hash cannot fail
	return strconv.FormatUint(uint64(h.Sum32()), 36)
}
