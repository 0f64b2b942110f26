package modes_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// A tiny language of procedures over one array, with its Ada text and its meaning side by side.

const size = 4

// run is the state of one execution. Every value is an index, from 1 to size.
type run struct {
	names     map[string]int
	open, now bool
	elements  [size + 1]int
	written   [size + 1]bool
	touch     func(line, index int, write bool)
}

func (r *run) read(line, index int) int {
	if !r.written[index] {
		r.touch(line, index, false)
	}
	return r.elements[index]
}

func (r *run) write(line, index, value int) {
	r.touch(line, index, true)
	r.elements[index], r.written[index] = value, true
}

type term[T any] struct {
	text  string
	value func(r *run, line int) T
}

type jump int

const (
	onward jump = iota
	exited
	returned
)

type action func(*run) jump

type generator struct {
	*rand.Rand
	lines []string
	names []string
	loops int
	// The bounds of the latest item. Bodies favour them, so that many are nearly right.
	low, high term[int]
}

// emit adds a line and returns its number.
func (g *generator) emit(format string, args ...any) int {
	g.lines = append(g.lines, fmt.Sprintf(format, args...))
	return len(g.lines)
}

func (g *generator) text() string { return strings.Join(g.lines, "\n") + "\n" }

func (g *generator) index(names []string) term[int] {
	if n := 1 + g.IntN(size); g.IntN(5) == 0 {
		return term[int]{fmt.Sprint(n), func(*run, int) int { return n }}
	}
	name := names[g.IntN(len(names))]
	return term[int]{name, func(r *run, _ int) int { return r.names[name] }}
}

func (g *generator) bounds() (low, high term[int]) {
	if g.IntN(4) > 0 {
		return g.low, g.high
	}
	return g.index(g.names), g.index(g.names)
}

func (g *generator) value() term[int] {
	switch i := g.index(g.names); g.IntN(8) {
	case 0, 1:
		return term[int]{"T (" + i.text + ")", func(r *run, line int) int { return r.read(line, i.value(r, line)) }}
	case 2:
		return term[int]{"Get (T, " + i.text + ")", func(r *run, line int) int { return r.read(line, i.value(r, line)) }}
	case 3:
		c, other := g.condition(), g.value()
		return term[int]{fmt.Sprintf("(if %s then %s else %s)", c.text, other.text, i.text), func(r *run, line int) int {
			if c.value(r, line) {
				return other.value(r, line)
			}
			return i.value(r, line)
		}}
	default:
		return i
	}
}

func (g *generator) guard(names []string) term[bool] {
	switch a, b := g.index(names), g.index(names); g.IntN(4) {
	case 0:
		return term[bool]{"not Open", func(r *run, _ int) bool { return !r.open }}
	case 1:
		return term[bool]{a.text + " <= " + b.text, func(r *run, line int) bool { return a.value(r, line) <= b.value(r, line) }}
	}
	return term[bool]{"Open", func(r *run, _ int) bool { return r.open }}
}

func (g *generator) condition() term[bool] {
	first := g.guard(g.names)
	if g.IntN(4) == 0 {
		first = term[bool]{"Now", func(r *run, _ int) bool { return r.now }}
	}
	if g.IntN(3) > 0 {
		return first
	}
	v, decisive := g.value(), g.IntN(2) == 0
	connective := map[bool]string{true: "or else", false: "and then"}[decisive]
	return term[bool]{fmt.Sprintf("%s %s %s > 2", first.text, connective, v.text), func(r *run, line int) bool {
		if first.value(r, line) == decisive {
			return decisive
		}
		return v.value(r, line) > 2
	}}
}

func (g *generator) statements(depth int) action {
	var list []action
	for range 1 + g.IntN(2) + min(g.loops, g.IntN(2)) {
		list = append(list, g.statement(depth))
	}
	return func(r *run) jump {
		for _, a := range list {
			if j := a(r); j != onward {
				return j
			}
		}
		return onward
	}
}

func (g *generator) statement(depth int) action {
	kinds := []func(int) action{g.store, g.store, g.store, g.setLocal, g.flip, g.fill, g.leave}
	if depth < 2 {
		kinds = append(kinds, g.choice, g.choice, g.loop, g.loop)
	}
	if depth == 0 {
		kinds = append(kinds, g.loop, g.loop, g.loop)
	}
	return kinds[g.IntN(len(kinds))](depth)
}

func (g *generator) store(int) action {
	i, v := g.index(g.names[:1+g.IntN(len(g.names))]), g.value()
	line := g.emit([]string{"T (%s) := %s;", "Set (T, %s, %s);"}[g.IntN(2)], i.text, v.text)
	return func(r *run) jump { r.write(line, i.value(r, line), v.value(r, line)); return onward }
}

func (g *generator) setLocal(int) action {
	name, v := []string{"L", "J"}[g.IntN(2)], g.value()
	line := g.emit("%s := %s;", name, v.text)
	return func(r *run) jump { r.names[name] = v.value(r, line); return onward }
}

func (g *generator) flip(int) action {
	g.emit("Now := not Now;")
	return func(r *run) jump { r.now = !r.now; return onward }
}

func (g *generator) fill(int) action {
	low, high := g.bounds()
	v := g.index(g.names)
	line := g.emit("T (%s .. %s) := (others => %s);", low.text, high.text, v.text)
	return func(r *run) jump {
		for k := low.value(r, line); k <= high.value(r, line); k++ {
			r.write(line, k, v.value(r, line))
		}
		return onward
	}
}

func (g *generator) leave(int) action {
	c, word, j := g.condition(), "return", returned
	if g.loops > 0 && g.IntN(3) > 0 {
		word, j = "exit", exited
	}
	line := g.emit("if %s then %s; end if;", c.text, word)
	return func(r *run) jump {
		if c.value(r, line) {
			return j
		}
		return onward
	}
}

func (g *generator) choice(depth int) action {
	c := g.condition()
	line, then, otherwise := g.emit("if %s then", c.text), g.statements(depth+1), action(func(*run) jump { return onward })
	if g.IntN(2) == 0 {
		g.emit("else")
		otherwise = g.statements(depth + 1)
	}
	g.emit("end if;")
	return func(r *run) jump {
		if c.value(r, line) {
			return then(r)
		}
		return otherwise(r)
	}
}

func (g *generator) loop(depth int) action {
	low, high := g.bounds()
	name, reverse := fmt.Sprint("K", depth), g.IntN(3) == 0
	line := g.emit("for %s in %s Index range %s .. %s loop", name, map[bool]string{true: "reverse"}[reverse], low.text, high.text)
	if g.IntN(2) == 0 {
		g.emit("pragma Loop_Invariant (True);") // so that it is not unrolled
	}
	outer := g.names
	g.names, g.loops = append([]string{name, name, name}, outer...), g.loops+1
	body := g.statements(depth + 1)
	g.names, g.loops = outer, g.loops-1
	g.emit("end loop;")
	return func(r *run) jump {
		first, last := low.value(r, line), high.value(r, line)
		for k := first; k <= last; k++ {
			if r.names[name] = k; reverse {
				r.names[name] = first + last - k
			}
			switch body(r) {
			case exited:
				return onward
			case returned:
				return returned
			}
		}
		return onward
	}
}

// item returns an element or slice, perhaps guarded, and the test for the indexes that it covers on entry.
func (g *generator) item() term[func(int) bool] {
	inputs := []string{"I", "J"}
	low, guard := g.index(inputs), term[bool]{value: func(*run, int) bool { return true }}
	high, text := low, "T ("+low.text+")"
	if g.IntN(2) == 0 {
		high = g.index(inputs)
		text = fmt.Sprintf("T (%s .. %s)", low.text, high.text)
	}
	if g.low, g.high = low, high; g.IntN(3) == 0 {
		guard = g.guard(inputs)
		text = fmt.Sprintf("(if %s then %s)", guard.text, text)
	}
	return term[func(int) bool]{text, func(r *run, _ int) func(int) bool {
		holds, first, last := guard.value(r, 0), low.value(r, 0), high.value(r, 0)
		return func(index int) bool { return holds && first <= index && index <= last }
	}}
}
