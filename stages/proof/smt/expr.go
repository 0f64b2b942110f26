package smt

import (
	"encoding/binary"
	"slices"
	"strconv"
	"strings"
)

// expr is a hash-consed S-expression.
type expr struct {
	id    int // operands have smaller ones
	head  string
	args  []*expr
	loose uint64 // the variables of enclosing quantifiers, by number
	binds uint64 // for a quantifier, its variable
}

type table map[string]*expr

func (t table) intern(e expr) *expr {
	var short [64]byte
	key := append(short[:0], e.head...)
	for _, arg := range e.args {
		key = binary.AppendUvarint(append(key, 0), uint64(arg.id))
		e.loose |= arg.loose
	}
	if found := t[string(key)]; found != nil {
		return found
	}
	made := &expr{id: len(t), head: e.head, args: slices.Clone(e.args), loose: e.loose &^ e.binds, binds: e.binds}
	t[string(key)] = made
	return made
}

func (t table) app(head string, args ...*expr) *expr { return t.intern(expr{head: head, args: args}) }

// chain applies an associative operator to any number of operands.
func (t table) chain(head, neutral string, args []*expr) *expr {
	switch len(args) {
	case 0:
		return t.app(neutral)
	case 1:
		return args[0]
	}
	return t.app(head, args...)
}

// printer writes an expression with "let" for what is shared, so that the text
// is linear in the size of the graph. Bindings are grouped by depth, because
// solvers parse nested ones recursively.
type printer struct {
	out   strings.Builder
	names []string // by id, as are the next two
	// uses and depth are zero between calls of shared.
	uses, depth []int
	count       int
}

func render(e *expr) string {
	p := printer{names: make([]string, e.id+1), uses: make([]int, e.id+1), depth: make([]int, e.id+1)}
	p.scope(e, 0)
	return p.out.String()
}

// shared returns what should be named in a scope where the variables in bound
// are visible. Each group needs only the names of the groups before it.
func (p *printer) shared(root *expr, bound uint64) (groups [][]*expr) {
	uses, depth := p.uses, p.depth
	var order []*expr
	var visit func(*expr)
	visit = func(e *expr) {
		if p.names[e.id] != "" {
			return
		}
		if uses[e.id]++; uses[e.id] > 1 {
			return
		}
		for _, arg := range e.args {
			visit(arg)
		}
		order = append(order, e)
	}
	visit(root)
	for _, e := range order {
		for _, arg := range e.args {
			depth[e.id] = max(depth[e.id], depth[arg.id])
		}
		// A closed quantifier may reuse the number of a variable around it, so it is lifted out.
		if e != root && len(e.args) > 0 && e.loose&^bound == 0 && (uses[e.id] > 1 || e.binds != 0 && e.loose == 0) {
			if depth[e.id] == len(groups) {
				groups = append(groups, nil)
			}
			groups[depth[e.id]] = append(groups[depth[e.id]], e)
			depth[e.id]++
		}
	}
	for _, e := range order {
		uses[e.id], depth[e.id] = 0, 0
	}
	return groups
}

func (p *printer) scope(root *expr, bound uint64) {
	groups := p.shared(root, bound)
	for _, group := range groups {
		p.out.WriteString("(let (")
		for _, e := range group {
			p.count++
			name := "t" + strconv.Itoa(p.count)
			p.out.WriteString("\n (" + name + " ")
			p.write(e, bound)
			p.out.WriteByte(')')
			p.names[e.id] = name
		}
		p.out.WriteString(")\n")
	}
	p.write(root, bound)
	for _, group := range groups {
		p.out.WriteByte(')')
		for _, e := range group {
			p.names[e.id] = ""
		}
	}
}

func (p *printer) write(e *expr, bound uint64) {
	if name := p.names[e.id]; name != "" {
		p.out.WriteString(name)
		return
	}
	if len(e.args) == 0 {
		p.out.WriteString(e.head)
		return
	}
	p.out.WriteByte('(')
	p.out.WriteString(e.head)
	for _, arg := range e.args {
		p.out.WriteByte(' ')
		if e.binds != 0 {
			p.scope(arg, bound|e.binds)
		} else {
			p.write(arg, bound)
		}
	}
	p.out.WriteByte(')')
}
