package syntax

import "strings"

// Text returns an expression, or a part of one, or a pragma, as Ada text on
// one line. Other nodes appear as "...", and nil as "".
func Text(n Node) string {
	switch n := n.(type) {
	case nil:
		return ""
	case *Ident:
		if n != nil {
			return n.Name
		}
	}
	var p printer
	p.print(n)
	return p.String()
}

type printer struct {
	strings.Builder
	depth int
}

// print writes strings and nodes in turn.
func (p *printer) print(parts ...any) {
	for _, part := range parts {
		switch part := part.(type) {
		case string:
			p.WriteString(part)
		case Node:
			if p.depth++; p.depth <= MaxDepth && !IsNil(part) {
				p.node(part)
			}
			p.depth--
		}
	}
}

// clause writes a keyword and a node, unless the node is absent.
func (p *printer) clause(keyword string, n Node) {
	if !IsNil(n) {
		p.print(keyword, n)
	}
}

func printList[N Node](p *printer, nodes []N, separator string) {
	for i, n := range nodes {
		p.print(when(i > 0, separator), n)
	}
}

func printArguments[N Node](p *printer, nodes []N, separator string) {
	if len(nodes) > 0 {
		p.print(" (")
		printList(p, nodes, separator)
		p.print(")")
	}
}

func when(condition bool, text string) string { return either(condition, text, "") }

func either(condition bool, yes, no string) string {
	if condition {
		return yes
	}
	return no
}

func (p *printer) node(n Node) {
	switch n := n.(type) {
	case *Ident:
		p.print(n.Name)
	case *Selected:
		p.print(n.Prefix, ".", n.Selector)
	case *Deref:
		p.print(n.Prefix, ".all")
	case *Attribute:
		p.print(n.Prefix, "'", n.Name)
	case *Apply:
		p.print(n.Prefix)
		printArguments(p, n.Args, ", ")
	case *Qualified:
		p.print(n.Mark, "'", n.Operand)
	case *NumberLit:
		p.print(n.Text)
	case *StringLit:
		p.print(`"`, strings.ReplaceAll(n.Value, `"`, `""`), `"`)
	case *CharLit:
		p.print("'", string(n.Value), "'")
	case *NullLit:
		p.print("null")
	case *TargetName:
		p.print("@")
	case *Box:
		p.print("<>")
	case *Others:
		p.print("others")
	case *Unary:
		p.print(string(n.Op), when(len(n.Op) > 1, " "), n.X)
	case *Binary:
		p.print(n.X, " ", string(n.Op), " ", n.Y)
	case *Membership:
		p.print(n.X, when(n.Not, " not"), " in ")
		printList(p, n.Choices, " | ")
	case *Paren:
		p.print("(", n.X, ")")
	case *Range:
		p.print(n.Low, " .. ", n.High)
	default:
		p.compound(n)
	}
}

func (p *printer) compound(n Node) {
	switch n := n.(type) {
	case *Assoc:
		printList(p, n.Choices, " | ")
		p.clause("for ", n.Iterator)
		p.clause(" use ", n.Key)
		p.print(when(len(n.Choices) > 0 || n.Iterator != nil, " => "), n.Value)
		p.clause(" when ", n.Guard)
	case *Aggregate:
		p.print(either(n.Bracket, "[", "("), n.Ancestor, when(n.Ancestor != nil, " with "))
		p.print(n.Delta, when(n.Delta != nil, " with delta "), when(n.NullRecord, "null record"))
		printList(p, n.Items, ", ")
		p.print(either(n.Bracket, "]", ")"))
	case *Iterator:
		p.print(n.Name)
		p.clause(" : ", n.Subtype)
		p.print(either(n.Of, " of ", " in "), when(n.Reverse, "reverse "))
		printList(p, n.Domain, " | ")
		p.clause(" when ", n.Filter)
	case *IfExpr:
		p.print("if ", n.Cond, " then ", n.Then)
		_, chained := n.Else.(*IfExpr)
		p.clause(either(chained, " els", " else "), n.Else)
	case *CaseExpr:
		p.print("case ", n.Selector, " is when ")
		printList(p, n.Alternatives, ", when ")
	case *Quantified:
		p.print("for ", either(n.All, "all ", "some "), n.Iterator, " => ", n.Predicate)
	case *DeclareExpr:
		p.print("declare ")
		printList(p, n.Decls, "; ")
		p.print(when(len(n.Decls) > 0, "; "), "begin ", n.Body)
	case *RaiseExpr:
		p.print("raise ", n.Exception)
		p.clause(" with ", n.Message)
	case *Allocator:
		p.print("new ", when(n.Subpool != nil, "("), n.Subpool, when(n.Subpool != nil, ") "), n.Subject)
	default:
		p.declarative(n)
	}
}

// declarative prints the parts of declarations that can occur in expressions and profiles.
func (p *printer) declarative(n Node) {
	switch n := n.(type) {
	case *SubtypeIndication:
		p.print(when(n.NotNull, "not null "), n.Mark)
		p.clause(" delta ", n.Delta)
		p.clause(" digits ", n.Digits)
		p.clause(" range ", n.Range)
		printArguments(p, n.Composite, ", ")
	case *ArrayDef:
		p.print("array")
		printArguments(p, n.Indexes, ", ")
		p.print(" of ", when(n.Aliased, "aliased "), n.Component)
	case *AccessDef:
		p.print(when(n.NotNull, "not null "), "access ", when(n.All, "all "), when(n.Constant, "constant "))
		p.print(when(n.Protected, "protected "), n.Designated, n.Profile)
	case *Profile:
		p.print(either(n.Result == nil, "procedure", "function"))
		printArguments(p, n.Params, "; ")
		p.clause(" return ", n.Result)
	case *Param:
		printList(p, n.Names, ", ")
		p.print(" : ", when(n.Aliased, "aliased "), when(n.Mode == InOut, "in "), when(n.Mode != In, "out "), n.Type)
		p.clause(" := ", n.Default)
	case *ObjectDecl:
		printList(p, n.Names, ", ")
		p.print(" :", when(n.Aliased, " aliased"), when(n.Constant, " constant"))
		p.clause(" ", n.Type)
		p.clause(" := ", n.Init)
	case *ObjectRenaming:
		p.print(n.Name, when(n.Exception, " : exception"))
		p.clause(" : ", n.Type)
		p.print(" renames ", n.Renamed)
	case *Pragma:
		p.print("pragma ", n.Name)
		printArguments(p, n.Args, ", ")
	default:
		p.print("...")
	}
}
