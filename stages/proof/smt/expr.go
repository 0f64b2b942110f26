package smt

import (
	"strconv"
	"strings"
)

// expr is a hash-consed S-expression.
type expr struct {
	id    int
	head  string
	args  []*expr
	loose uint64 // the variables of enclosing quantifiers, by number
	binds uint64 // for a quantifier, its variable
}

type table map[string]*expr

func (t table) intern(e expr) *expr {
	key := []byte(e.head)
	for _, arg := range e.args {
		key = strconv.AppendInt(append(key, 0), int64(arg.id), 36)
		e.loose |= arg.loose
	}
	if found := t[string(key)]; found != nil {
		return found
	}
	e.id, e.loose = len(t), e.loose&^e.binds
	t[string(key)] = &e
	return &e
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
	names map[*expr]string
	count int
}

func render(e *expr) string {
	p := printer{names: map[*expr]string{}}
	p.scope(e, 0)
	return p.out.String()
}

// shared returns what should be named in a scope where the variables in bound
// are visible. Each group needs only the names of the groups before it.
func (p *printer) shared(root *expr, bound uint64) (groups [][]*expr) {
	uses := map[*expr]int{}
	var order []*expr
	var visit func(*expr)
	visit = func(e *expr) {
		if uses[e]++; uses[e] > 1 || p.names[e] != "" {
			return
		}
		for _, arg := range e.args {
			visit(arg)
		}
		order = append(order, e)
	}
	visit(root)
	depth := map[*expr]int{}
	for _, e := range order {
		for _, arg := range e.args {
			depth[e] = max(depth[e], depth[arg])
		}
		// A closed quantifier may reuse the number of a variable around it, so it is lifted out.
		if e != root && len(e.args) > 0 && e.loose&^bound == 0 && (uses[e] > 1 || e.binds != 0 && e.loose == 0) {
			if depth[e] == len(groups) {
				groups = append(groups, nil)
			}
			groups[depth[e]] = append(groups[depth[e]], e)
			depth[e]++
		}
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
			p.names[e] = name
		}
		p.out.WriteString(")\n")
	}
	p.write(root, bound)
	for _, group := range groups {
		p.out.WriteByte(')')
		for _, e := range group {
			delete(p.names, e)
		}
	}
}

func (p *printer) write(e *expr, bound uint64) {
	if name := p.names[e]; name != "" {
		p.out.WriteString(name)
		return
	}
	if len(e.args) == 0 {
		p.out.WriteString(e.head)
		return
	}
	p.out.WriteString("(" + e.head)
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
