package report

import (
	"bytes"
	"fmt"
	"strconv"
	"strings"

	pb "sparkcheck/proto"
)

// Terminal colours, as parameters of the SGR escape sequence.
const (
	bold   = "1"
	red    = "1;31"
	green  = "1;32"
	yellow = "1;33"
	blue   = "1;34"
	cyan   = "1;36"
)

const (
	tabWidth = 8
	// A longer line is cut down to the part around the finding.
	maxLineWidth = 200
)

type printer struct {
	*bytes.Buffer
	colour bool
}

func (p *printer) paint(colour, text string) string {
	if !p.colour {
		return text
	}
	return "\x1b[" + colour + "m" + text + "\x1b[0m"
}

func (p *printer) println(pieces ...string) {
	p.WriteString(strings.Join(pieces, ""))
	p.WriteByte('\n')
}

func colourOf(v pb.Verdict) string {
	switch {
	case Fails(v):
		return red
	case v == pb.Verdict_WARNING:
		return yellow
	}
	return green
}

func (p *printer) results(results []*pb.Report_Result) {
	for _, r := range results {
		colour := colourOf(r.GetVerdict())
		margin := len(strconv.Itoa(int(r.GetLocation().GetLine())))
		p.println(p.paint(colour, Word(r.GetVerdict())+"["+r.GetRule()+"]"), p.paint(bold, ": "+headline(r)))
		p.excerpt(r.GetLocation(), colour)
		for _, note := range notes(r) {
			for line := range strings.SplitSeq(note, "\n") {
				p.println(strings.Repeat(" ", margin), p.paint(blue, " = "), Escape(line))
			}
		}
		for _, related := range r.GetRelated() {
			p.println(p.paint(cyan, "note"), ": ", Escape(related.GetMessage()))
			p.excerpt(related.GetLocation(), cyan)
		}
		p.println()
	}
}

func headline(r *pb.Report_Result) string {
	if r.GetSettledBy() != "" {
		return Escape(r.GetMessage() + " (" + r.GetSettledBy() + ")")
	}
	return Escape(r.GetMessage())
}

func (p *printer) excerpt(at *pb.Report_Location, colour string) {
	number := strconv.Itoa(int(at.GetLine()))
	margin := strings.Repeat(" ", len(number))
	p.println(margin, p.paint(blue, "--> "), position(at))
	if at.GetText() == "" {
		return
	}
	before, marked, after := split(at)
	p.println(margin, p.paint(blue, " |"))
	p.println(p.paint(blue, number+" | "), before, marked, after)
	p.println(margin, p.paint(blue, " | "), strings.Repeat(" ", displayWidth(before)),
		p.paint(colour, strings.Repeat("^", max(displayWidth(marked), 1))))
}

// split returns the printable text of a line before, in and after its construct.
func split(at *pb.Report_Location) (before, marked, after string) {
	line := []rune(at.GetText())
	clamp := func(column uint32) int { return min(max(int(column)-1, 0), len(line)) }
	start := clamp(at.GetStartColumn())
	end := max(start, clamp(at.GetEndColumn()))
	first, last, opening, closing := 0, len(line), "", ""
	if len(line) > maxLineWidth && start > maxLineWidth/4 {
		first, opening = start-maxLineWidth/4, "..."
	}
	if last-first > maxLineWidth {
		last, closing = first+maxLineWidth, "..."
		end = min(end, last)
	}
	column := 0
	printable := func(piece []rune) string {
		var out strings.Builder
		for _, r := range piece {
			text := Escape(string(r))
			if r == '\t' {
				text = strings.Repeat(" ", tabWidth-column%tabWidth)
			}
			column += displayWidth(text)
			out.WriteString(text)
		}
		return out.String()
	}
	return opening + printable(line[first:start]), printable(line[start:end]), printable(line[end:last]) + closing
}

func (p *printer) assumptions(assumptions []*pb.Report_Remark) {
	if len(assumptions) == 0 {
		return
	}
	p.println(p.paint(bold, "Taken on trust:"))
	for _, a := range assumptions {
		p.println("  ", position(a.GetLocation()), ": ", Escape(a.GetMessage()))
	}
	p.println()
}

// lines prints one line for each result and assumption, in the form that editors follow.
func (p *printer) lines(results []*pb.Report_Result, assumptions []*pb.Report_Remark) {
	for _, r := range results {
		message := headline(r)
		for _, related := range r.GetRelated() {
			if related.GetMessage() == instanceRemark {
				message += ", in the instance at " + position(related.GetLocation())
			}
		}
		verdict := p.paint(colourOf(r.GetVerdict()), Word(r.GetVerdict()))
		p.println(position(r.GetLocation()), fmt.Sprintf(": %s: %s [%s]", verdict, message, r.GetRule()))
	}
	for _, a := range assumptions {
		p.println(position(a.GetLocation()), ": ", p.paint(cyan, "assumption"), ": ", Escape(a.GetMessage()))
	}
}
