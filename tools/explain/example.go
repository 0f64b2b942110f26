// Package explain has a failing example and its fix for each rule, and writes
// them out for "sparkcheck explain" and for the rule reference.
//
// The examples are the members of the txtar archives in this folder. A member is
// named RULE or RULE/FILE, and then come the flags that the example needs. Its
// lines start as in a diff: with "-" if the fix removes them, and "+" if it adds them.
package explain

import (
	"cmp"
	_ "embed"
	"slices"
	"strings"
	"sync"

	"golang.org/x/tools/txtar"
)

var (
	//go:embed legality.txtar
	legality string
	//go:embed flow.txtar
	flow string
	//go:embed proof.txtar
	proof string
	//go:embed program.txtar
	program string
	//go:embed contracts.txtar
	contracts string
	//go:embed draft.txtar
	draft string
)

// Example is a program that breaks a rule. Unless it is for Bazel, it is under SPARK_Mode.
type Example struct {
	Files []File
	Flags []string // for "sparkcheck check"
}

// File is a file of an example, as a diff.
type File struct {
	Name, Diff string
}

var examples = sync.OnceValue(func() map[string]*Example {
	all := map[string]*Example{}
	for _, member := range txtar.Parse([]byte(legality + flow + proof + program + contracts + draft)).Files {
		words := strings.Fields(member.Name)
		rule, name, _ := strings.Cut(words[0], "/")
		e := cmp.Or(all[rule], &Example{})
		e.Files, e.Flags = append(e.Files, File{cmp.Or(name, "example.ada"), string(member.Data)}), append(e.Flags, words[1:]...)
		all[rule] = e
	}
	return all
})

// ExampleOf returns the example of a rule, or nil.
func ExampleOf(rule string) *Example { return examples()[rule] }

// NeedsBazel reports whether the example is a Bazel package, with a target spark_check.
func (e *Example) NeedsBazel() bool {
	return slices.ContainsFunc(e.Files, func(f File) bool { return f.Name == "BUILD.bazel" })
}

// Text returns the file's content, before or after the fix.
func (f File) Text(fixed bool) string {
	absent := map[bool]byte{true: '-', false: '+'}[fixed]
	var text strings.Builder
	for line := range strings.Lines(f.Diff) {
		if line == "\n" {
			text.WriteString(line)
		} else if line[0] != absent {
			text.WriteString(line[1:])
		}
	}
	return text.String()
}
