// Package rules is the table of everything that sparkcheck can report.
// Identifiers are part of the released interface: add them, never rename them.
package rules

import (
	"maps"
	"slices"

	pb "sparkcheck/proto"
)

// Rule describes one kind of finding.
type Rule struct {
	ID      string
	Stage   pb.Stage
	Title   string // a noun phrase, such as "overflow check"
	Meaning string
	// Aliases are the phrases by which existing justifications and pragmas
	// Warnings know this rule. "%s" stands for the finding's next subject.
	Aliases []string
}

var table = map[string]*Rule{}

// define adds a rule to the table and returns its identifier.
func define(stage pb.Stage, id, title, meaning string, aliases ...string) string {
	table[id] = &Rule{ID: id, Stage: stage, Title: title, Meaning: meaning, Aliases: aliases}
	return id
}

// Unsupported is the one rule that every stage reports.
var Unsupported = define(pb.Stage_LEGALITY, "UNSUPPORTED", "unsupported construct",
	"sparkcheck does not model this construct, so the code that needs it was not checked.")

// Lookup returns the rule with this identifier, or nil.
func Lookup(id string) *Rule { return table[id] }

// All returns every rule, in order of identifier.
func All() []*Rule {
	var all []*Rule
	for _, id := range slices.Sorted(maps.Keys(table)) {
		all = append(all, table[id])
	}
	return all
}
