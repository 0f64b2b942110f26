package parser

import (
	"fmt"
	"slices"

	"sparkcheck/frontend/scanner"
	"sparkcheck/frontend/slab"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
)

// The parser descends recursively over a slice of tokens and never backs up.
//
// It recovers from an error in place. A token that is missing is looked for
// further on in the same statement, and otherwise taken as read; a missing name
// or expression becomes a placeholder. So every tree is complete. After an
// error the parser is confused, and reports nothing until it has passed a
// semicolon. To give up, it jumps to the end of the file, where every loop ends.

// MaxNesting is the depth to which statements, declarations and parentheses may nest.
const MaxNesting = 1000

type parser struct {
	*scanner.Result
	pos      int
	kind     scanner.Kind // of the token at pos
	extents  []extent     // by the provisional ID that finish gives a node
	errors   []*pb.SyntaxError
	confused bool
	lexical  map[int32]bool // the lines that have a lexical error

	idents       slab.Slab[syntax.Ident]
	associations slab.Slab[syntax.Assoc]

	nesting    int
	loops      int  // how many loops are open
	inModifies bool // associations may have guards
	extensions bool // pragma Extensions_Allowed has been seen
	// A procedure named Continue has been seen, so "Continue;" is a call.
	declaresContinue bool
}

func newParser(scanned *scanner.Result, room []extent) *parser {
	p := &parser{Result: scanned, kind: scanned.Tokens[0].Kind, lexical: map[int32]bool{}}
	p.extents = slices.Grow(room[:0], len(p.Tokens))
	for _, e := range scanned.Errors {
		p.lexical[e.Line] = true
		p.errors = append(p.errors, &pb.SyntaxError{Line: uint32(e.Line), Column: uint32(e.Column), Message: e.Message})
	}
	return p
}

// finish records that n runs from the token at start to the last one read.
func finish[N syntax.Node](p *parser, start int, n N) N { return finishAt(p, start, start, n) }

// finishAt is finish for a node whose focus is not its first token.
func finishAt[N syntax.Node](p *parser, start, focus int, n N) N {
	n.Header().ID = int32(len(p.extents))
	p.extents = append(p.extents, extent{int32(start), int32(max(start, p.pos-1)), int32(focus)})
	return n
}

// finishNamed is finish for a declaration, whose focus is its name.
func finishNamed[N syntax.Node](p *parser, start int, name *syntax.Ident, n N) N {
	return finishAt(p, start, p.startOf(name), n)
}

func (p *parser) startOf(n syntax.Node) int { return int(p.extents[n.Header().ID].first) }

func (p *parser) seek(pos int) {
	p.pos = min(pos, len(p.Tokens)-1)
	p.kind = p.Tokens[p.pos].Kind
}

// next passes the current token and returns its index.
func (p *parser) next() int {
	pos := p.pos
	p.seek(pos + 1)
	return pos
}

func (p *parser) token(ahead int) scanner.Token { return p.Tokens[min(p.pos+ahead, len(p.Tokens)-1)] }
func (p *parser) peek(ahead int) scanner.Kind   { return p.token(ahead).Kind }
func (p *parser) at(k scanner.Kind) bool        { return p.kind == k }
func (p *parser) atAny(ks ...scanner.Kind) bool { return slices.Contains(ks, p.kind) }

func (p *parser) atPair(first, second scanner.Kind) bool {
	return p.kind == first && p.peek(1) == second
}

// atWord reports whether the current token is the given identifier.
func (p *parser) atWord(key string) bool {
	return p.kind == scanner.Identifier && p.Key(p.token(0)) == key
}

func (p *parser) accept(k scanner.Kind) bool        { return p.passIf(p.kind == k, 1) }
func (p *parser) acceptWord(key string) bool        { return p.passIf(p.atWord(key), 1) }
func (p *parser) acceptPair(a, b scanner.Kind) bool { return p.passIf(p.atPair(a, b), 2) }

func (p *parser) passIf(condition bool, tokens int) bool {
	if condition {
		p.seek(p.pos + tokens)
	}
	return condition
}

// expect passes a token that must come next.
func (p *parser) expect(k scanner.Kind) {
	if p.accept(k) {
		return
	}
	p.expected(describe(k))
	p.skipTo(k)
}

// skipTo passes the next token of kind k outside parentheses, if the current statement has one.
func (p *parser) skipTo(k scanner.Kind) {
	const horizon = 200
	for ahead, depth := 0, 0; ahead < horizon; ahead++ {
		switch found := p.peek(ahead); {
		case found == k && depth <= 0:
			p.seek(p.pos + ahead + 1)
			return
		case found == scanner.LeftParen:
			depth++
		case found == scanner.RightParen:
			depth--
		case found == scanner.Semicolon && depth <= 0, found == scanner.Begin, found == scanner.End, found == scanner.EOF:
			return
		}
	}
}

// semicolon ends a statement or declaration, and with it any confusion.
func (p *parser) semicolon() {
	switch {
	case p.accept(scanner.Semicolon):
	case !p.confused && (p.at(scanner.EOF) || p.pos > 0 && p.token(-1).Line < p.token(0).Line):
		last := p.Tokens[max(p.pos-1, 0)]
		p.errorAtColumn(last.Line, last.EndColumn, `missing ";"`)
	default:
		p.expect(scanner.Semicolon)
	}
	if p.confused && p.pos > 0 && p.peek(-1) == scanner.Semicolon && !p.at(scanner.EOF) {
		p.confused = false
	}
}

// skipStray reports a token that cannot start what is wanted, and passes the rest of its statement.
func (p *parser) skipStray(wanted string) {
	p.expected(wanted)
	if p.Tokens[p.next()].Kind != scanner.Semicolon {
		p.skipTo(scanner.Semicolon)
	}
}

func describe(k scanner.Kind) string {
	if k.IsFixed() {
		return `"` + k.String() + `"`
	}
	return k.String()
}

func (p *parser) expected(wanted string) {
	found := describe(p.kind)
	if p.at(scanner.Identifier) {
		found = `"` + p.Text(p.token(0)) + `"`
	}
	p.errorf(p.pos, "expected %s, found %s", wanted, found)
}

// errorf reports an error at a token, unless it may follow from an earlier one.
func (p *parser) errorf(pos int, format string, args ...any) {
	if !p.confused {
		p.errorAtColumn(p.Tokens[pos].Line, p.Tokens[pos].Column, fmt.Sprintf(format, args...))
	}
}

func (p *parser) errorAtColumn(line, column int32, message string) {
	p.confused = true
	if len(p.errors) >= scanner.MaxErrors {
		p.seek(len(p.Tokens))
	} else if !p.lexical[line] {
		p.errors = append(p.errors, &pb.SyntaxError{Line: uint32(line), Column: uint32(column), Message: message})
	}
}

// report records an error at a token, whatever came before.
func (p *parser) report(pos int, message string) {
	t := p.Tokens[pos]
	p.errors = append(p.errors, &pb.SyntaxError{Line: uint32(t.Line), Column: uint32(t.Column), Message: message})
}

// enter opens a level of nesting, which leave closes.
func (p *parser) enter() {
	p.nesting++
	p.limit(p.nesting)
}

func (p *parser) leave() { p.nesting-- }

// limit gives up the file if depth is past MaxNesting.
func (p *parser) limit(depth int) {
	if depth > MaxNesting && !p.at(scanner.EOF) {
		p.report(p.pos, fmt.Sprintf("constructs are nested more than %d deep", MaxNesting))
		p.confused = true
		p.seek(len(p.Tokens))
	}
}

// separated parses one or more items with a delimiter between them.
func separated[T any](p *parser, delimiter scanner.Kind, item func(*parser) T) []T {
	items := []T{item(p)}
	for p.accept(delimiter) {
		items = append(items, item(p))
	}
	return items
}

// after parses an expression if the given token comes first, and otherwise returns nil.
func (p *parser) after(k scanner.Kind, parse func(*parser) syntax.Expr) syntax.Expr {
	if p.accept(k) {
		return parse(p)
	}
	return nil
}

// end parses the closing words of a construct that began at start, as in "end if".
func (p *parser) end(start int, k scanner.Kind) {
	if p.acceptPair(scanner.End, k) {
		return
	}
	p.errorf(p.pos, `expected "end %s" for the "%s" on line %d`, k, k, p.Tokens[start].Line)
	// Leave an "end" to the construct around this one if it is indented less.
	if p.at(scanner.End) && p.token(0).Column >= p.Tokens[start].Column {
		p.next()
		p.passIf(p.kind.IsReserved(), 1)
	}
}

// endName parses the name that may follow "end", and reports whether there is one.
func (p *parser) endName(parent syntax.Expr, name *syntax.Ident) bool {
	if !p.atAny(scanner.Identifier, scanner.String) {
		return false
	}
	start, want := p.pos, name.Name
	if parent != nil {
		want = syntax.DottedName(parent) + "." + want
	}
	if found := syntax.DottedName(p.dottedName()); syntax.Fold(found) != syntax.Fold(want) {
		p.errorf(start, `expected "end %s", found "end %s"`, want, found)
	}
	return true
}
