package explain

import (
	"fmt"
	"strings"

	pb "sparkcheck/proto"
	"sparkcheck/stages/report"
	"sparkcheck/stages/rules"
)

// Text describes a rule for a terminal.
func Text(rule *rules.Rule) string {
	var text strings.Builder
	fmt.Fprintf(&text, "%s: %s (%s stage)\n\n%s\n", rule.ID, rule.Title, report.Word(rule.Stage), rule.Meaning)
	if e := ExampleOf(rule.ID); e != nil {
		fmt.Fprintf(&text, "\nAn example%s. Its fix removes the lines marked - and adds those marked +.\n", e.conditions("%s"))
		for _, f := range e.Files {
			if len(e.Files) > 1 {
				fmt.Fprintf(&text, "\n%s:\n", f.Name)
			}
			text.WriteByte('\n')
			for line := range strings.Lines(f.Diff) {
				text.WriteString(strings.TrimRight("  "+line[:1]+" "+line[1:], " \n") + "\n")
			}
		}
	}
	if len(rule.Aliases) > 0 {
		text.WriteString("\nThe pattern of a pragma Annotate or Warnings may match the message, or:\n")
	}
	for _, alias := range rule.Aliases {
		fmt.Fprintf(&text, "  %s\n", strings.ReplaceAll(alias, "%s", "NAME"))
	}
	return text.String()
}

func (e *Example) conditions(flagFormat string) string {
	switch {
	case e.NeedsBazel():
		return ", under Bazel"
	case len(e.Flags) > 0:
		return ", with " + fmt.Sprintf(flagFormat, strings.Join(e.Flags, " "))
	}
	return ""
}

const referenceOpening = `# Rules

<!-- Generated from stages/rules and tools/explain by "make generate". -->

Every finding names one of these rules; ` + "`sparkcheck explain RULE`" + ` prints the same text.
An identifier is GNATprove's where that has one, and is never renamed.

Each example is under ` + "`SPARK_Mode`" + `, and is shown as the diff that fixes it. A test runs it before and after.
`

// Reference returns the page of the manual that describes every rule.
func Reference() string {
	var page strings.Builder
	page.WriteString(referenceOpening)
	prose := strings.NewReplacer("<", "&lt;", "*", `\*`)
	for stage := pb.Stage_LEGALITY; stage <= pb.Stage_PROGRAM; stage++ {
		fmt.Fprintf(&page, "\n## The %s stage\n", report.Word(stage))
		for _, rule := range rules.All() {
			if rule.Stage == stage {
				fmt.Fprintf(&page, "\n### `%s`: %s\n\n%s\n", rule.ID, prose.Replace(rule.Title), prose.Replace(rule.Meaning))
				page.WriteString(ExampleOf(rule.ID).markdown())
			}
		}
	}
	return page.String()
}

func (e *Example) markdown() string {
	if e == nil {
		return ""
	}
	var text strings.Builder
	if conditions := e.conditions("`%s`"); conditions != "" {
		text.WriteString("\nFor example" + conditions + ":\n")
	}
	for _, f := range e.Files {
		if len(e.Files) > 1 {
			fmt.Fprintf(&text, "\n`%s`\n", f.Name)
		}
		fmt.Fprintf(&text, "\n```diff\n%s```\n", f.Diff)
	}
	return text.String()
}
