package legality

import (
	"slices"
	"strings"

	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/rules"
)

func isForGnatprove(args []*syntax.Assoc) bool {
	return len(args) > 0 && keyOf(args[0].Value) == "gnatprove"
}

func isJustification(args []*syntax.Assoc) bool {
	return isForGnatprove(args) && len(args) > 1 &&
		(keyOf(args[1].Value) == "false_positive" || keyOf(args[1].Value) == "intentional")
}

// justifiedItem returns what a pragma Annotate applies to: the item before it or, if it is first, what encloses it.
func justifiedItem(parent syntax.Node, before []syntax.Node, p *syntax.Pragma) syntax.Node {
	for i := len(before) - 1; i >= 0 && sameList(parent, before[i], p); i-- {
		if other, ok := before[i].(*syntax.Pragma); !ok || other.Name.Key != "annotate" {
			return before[i]
		}
	}
	return parent
}

// justification records an annotation that justifies the checks in item.
func (w *walker) justification(at syntax.Node, args []*syntax.Assoc, item syntax.Node) {
	if !isJustification(args) {
		return
	}
	if len(args) < 4 {
		w.reject(at, rules.AnnotationForm, "a justification needs a pattern and a reason")
		return
	}
	pattern, hasPattern := w.text(args[2].Value)
	reason, hasReason := w.text(args[3].Value)
	if !hasPattern || !hasReason {
		w.reject(at, rules.AnnotationForm, "the pattern and the reason of a justification must be static strings")
		return
	}
	for _, region := range w.justifiedRegions(item) {
		w.waivers = append(w.waivers, &pb.Waiver{
			Origin: syntax.PlaceOf(at), From: syntax.PlaceOf(region), To: syntax.PlaceOf(region),
			Pattern: pattern, Reason: reason,
		})
	}
}

// justifiedRegions returns the text that a justification on item covers. That on a subprogram's body covers its contract too.
func (c *checker) justifiedRegions(item syntax.Node) []syntax.Node {
	switch n := item.(type) {
	case *syntax.IfArm:
		return []syntax.Node{n.Cond}
	case *syntax.Pragma:
		return []syntax.Node{n}
	}
	regions := []syntax.Node{item}
	e := c.info.Entity(item)
	if e == nil || !is[syntax.Decl](item) {
		return regions
	}
	if e.IsSubprogram() && e.Decl != nil && e.Decl != item {
		regions = append(regions, e.Decl)
	}
	if completion := c.info.Completion(e); e.Instance != nil && completion != nil && completion.Node != nil {
		regions = append(regions, completion.Node)
	}
	return regions
}

// text returns the value of a static string, which the arguments of a pragma may hold unresolved.
func (c *checker) text(x syntax.Expr) (string, bool) {
	switch x := syntax.Unparen(x).(type) {
	case nil:
		return "", false
	case *syntax.StringLit:
		return x.Value, true
	case *syntax.CharLit:
		return string(x.Value), true
	case *syntax.Binary:
		left, leftOK := c.text(x.X)
		right, rightOK := c.text(x.Y)
		return left + right, x.Op == "&" && leftOK && rightOK
	default:
		v := c.info.Value(x)
		if v == nil || v.Runes() == nil {
			return "", false
		}
		return string(v.Runes()), true
	}
}

// warningsPragma is what a pragma Warnings says.
type warningsPragma struct {
	off             bool
	pattern, reason string
	names           []syntax.Expr // the entities that it is about
}

// parseWarnings returns false for a pragma that is for another tool or sets compiler switches.
func (c *checker) parseWarnings(p *syntax.Pragma) (parsed warningsPragma, ok bool) {
	args := p.Args
	if isForGnatprove(args) {
		args = args[1:]
	}
	if p.Name.Key != "warnings" || len(args) == 0 || keyOf(args[0].Value) != "on" && keyOf(args[0].Value) != "off" {
		return parsed, false
	}
	parsed.off = keyOf(args[0].Value) == "off"
	for _, arg := range args[1:] {
		switch text, isText := c.text(arg.Value); {
		case choiceKey(arg) == "reason":
			parsed.reason = text
		case isText:
			parsed.pattern = text
		default:
			parsed.names = append(parsed.names, arg.Value)
		}
	}
	return parsed, true
}

// warningRegions turns the pragmas Warnings of one tree, in source order, into waivers.
func (c *checker) warningRegions(root syntax.Node, pragmas []*syntax.Pragma) {
	var open []*pb.Waiver
	for _, p := range pragmas {
		switch parsed, ok := c.parseWarnings(p); {
		case !ok:
		case len(parsed.names) > 0:
			for _, name := range parsed.names {
				if parsed.off {
					c.silenceEntity(p, lastName(name), parsed.reason)
				}
			}
		case parsed.off:
			waiver := &pb.Waiver{Warnings: true, Origin: syntax.PlaceOf(p), From: syntax.PlaceOf(p), Pattern: parsed.pattern, Reason: parsed.reason}
			if inInstance(root) {
				waiver.To = syntax.PlaceOf(root)
			}
			open, c.waivers = append(open, waiver), append(c.waivers, waiver)
		default:
			open = slices.DeleteFunc(open, func(waiver *pb.Waiver) bool {
				closes := strings.EqualFold(waiver.Pattern, parsed.pattern)
				if closes {
					waiver.To = syntax.PlaceOf(p)
				}
				return closes
			})
		}
	}
}

func lastName(x syntax.Expr) string {
	if selected, ok := x.(*syntax.Selected); ok {
		return selected.Selector.Name
	}
	return syntax.Text(x)
}

// silenceEntity waives the warnings about an entity throughout the unit.
func (c *checker) silenceEntity(origin syntax.Node, name, reason string) {
	c.waiveEverywhere(origin, warningsPragma{reason: reason}, name)
}

// configuredWarnings applies a configuration pragma Warnings to the whole unit.
func (c *checker) configuredWarnings(p *syntax.Pragma) {
	if parsed, ok := c.parseWarnings(p); ok && parsed.off && len(parsed.names) == 0 {
		c.waiveEverywhere(p, parsed, "")
	}
}

func (c *checker) waiveEverywhere(origin syntax.Node, parsed warningsPragma, subject string) {
	for _, u := range c.compilationUnits() {
		c.waivers = append(c.waivers, &pb.Waiver{
			Warnings: true, Origin: syntax.PlaceOf(origin), From: syntax.PlaceOf(u),
			Pattern: parsed.pattern, Subject: subject, Reason: parsed.reason,
		})
	}
}
