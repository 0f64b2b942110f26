package bundle

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"google.golang.org/protobuf/proto"

	"sparkcheck/frontend/parser"
	pb "sparkcheck/proto"
)

// group parses the texts as the files f0, f1 and so on.
func group(t *testing.T, texts ...string) *Target {
	t.Helper()
	var files []File
	for i, text := range texts {
		parsed := parser.ParseText(fmt.Sprint("f", i), text)
		if len(parsed.Errors) > 0 {
			t.Fatal(parsed.Errors)
		}
		files = append(files, File{parsed.Name, parsed.Units})
	}
	return Group(files)
}

func bundleOf(t *testing.T, target string, texts ...string) *pb.Bundle {
	t.Helper()
	b, err := group(t, texts...).Bundle(nil)
	if err != nil {
		t.Fatal(err)
	}
	b.Target = target
	return b
}

func TestUnitsAreFoundByContent(t *testing.T) {
	target := group(t,
		"separate (P.Inner) procedure Deep is begin null; end Deep;",
		"package P is end P; package P.Child is end P.Child;",
		"with A.B; separate (P) package body Inner is procedure Deep is separate; end Inner;",
		"package body P is package body Inner is separate; end P;",
		"separate (Gone) procedure Orphan is begin null; end Orphan;")
	var got []string
	for _, u := range target.Units {
		got = append(got, fmt.Sprint(u.Name, " in ", u.File, ": ", len(u.Parts), " ", u.Needs()))
	}
	want := []string{"gone.orphan in f4: 1 [gone]", "p in f3: 4 [a a.b]", "p.child in f1: 1 [p]"}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestDuplicateNamesBothFiles(t *testing.T) {
	target := group(t, "package P is end P;", "package body P is end P;", "package p is end p;")
	want := `the declaration of "P" is defined in both f0 and f2`
	if len(target.Duplicates) != 1 || target.Duplicates[0].Findings[0].Message != want {
		t.Errorf("got %v", target.Duplicates)
	}
}

func TestWhichBodyEditsChangeTheBundle(t *testing.T) {
	const body = "package body P is X : Integer := @; end P;"
	for _, c := range []struct {
		text    string
		visible bool
	}{
		{"package P is procedure Q; end P;" + body, false},
		{"generic package P is end P;" + body, true},
		{"package P is private package Q is generic procedure G; end Q; end P;" + body, true},
		{"procedure Q is X : Integer := @; begin X := @; end Q;", false},
		{"procedure Q with Pre => @ > 0 is begin null; end Q;", true},
		{"procedure Q is pragma Precondition (@ > 0); begin null; end Q;", true},
	} {
		before, after := strings.ReplaceAll(c.text, "@", "1"), strings.ReplaceAll(c.text, "@", "2")
		if changed := !proto.Equal(bundleOf(t, "", before), bundleOf(t, "", after)); changed != c.visible {
			t.Errorf("%s: changed = %v", c.text, changed)
		}
	}
}

func TestDependenciesMustBeDirectAndUnique(t *testing.T) {
	const own = "with Near, Far; package P is end P;"
	scope := NewScope()
	for _, b := range []*pb.Bundle{
		bundleOf(t, "//own", own),
		bundleOf(t, "//near", "package Near is end Near; package Twin is end Twin;"),
		bundleOf(t, "//far", "package Far is end Far; package Twin is end Twin; package P is end P;"),
	} {
		if err := scope.AddBundle(b); err != nil {
			t.Fatal(err)
		}
	}
	var got []string
	for _, f := range scope.CheckDependencies(group(t, own).Units[0], []string{"//own", "//near"}) {
		got = append(got, f.Message)
	}
	want := []string{
		`"P" is defined in both //own and //far`,
		`the unit "twin" is defined in two dependencies, //near and //far`,
		`"Far" is in //far: add that to the deps of //own, or run 'sparkcheck build-files'`,
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}
