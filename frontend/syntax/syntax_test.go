package syntax_test

import (
	"os"
	"slices"
	"strings"
	"testing"

	"google.golang.org/protobuf/proto"

	"sparkcheck/frontend/parser"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
)

const stack = `with Ada.Text_IO;
package Stack is
   type T is private;
   procedure Push (S : in out T; X : Integer) with Pre => X > 0;
   pragma Inline (Push);
   -- more
   procedure Push (S : in out T; X : Float);
   pragma Inline (Push);
private
   type T is range 0 .. 9;
end Stack;`

func parse(t testing.TB, text string) *syntax.CompilationUnit {
	t.Helper()
	f := parser.ParseText("test.ads", text)
	if len(f.Errors) > 0 {
		t.Fatal(f.Errors)
	}
	return f.Units[0]
}

// byPlace describes every node of a unit.
func byPlace(t *testing.T, u *syntax.CompilationUnit) map[syntax.Place]string {
	nodes := map[syntax.Place]string{}
	syntax.Inspect(u, func(n syntax.Node) bool {
		place := u.Tree.Places[n.Header().ID]
		if nodes[place] != "" {
			t.Errorf("two nodes are at %v", place)
		}
		nodes[place] = syntax.KindName(n) + " " + syntax.Text(n)
		return true
	})
	return nodes
}

func TestNewDeclarationsMoveNoPlace(t *testing.T) {
	edited := strings.Replace(stack, "-- more", "procedure Push (S : in out T); pragma Inline (Pop); X : T;", 1)
	after := byPlace(t, parse(t, "with System;\n"+edited))
	for place, node := range byPlace(t, parse(t, stack)) {
		if after[place] != node {
			t.Errorf("%v was %s and is now %s", place, node, after[place])
		}
	}
}

func TestLayoutDoesNotReachTheArtifact(t *testing.T) {
	edited := strings.ReplaceAll(stack, "\n", " -- note\n\n\t")
	if !proto.Equal(syntax.Encode(parse(t, stack)), syntax.Encode(parse(t, edited))) {
		t.Error("the artifacts differ")
	}
}

func TestInstantiate(t *testing.T) {
	u := parse(t, stack)
	original := u.Item.(*syntax.PackageDecl).Visible[1]
	var originals []syntax.Node
	syntax.Inspect(original, func(n syntax.Node) bool {
		originals = append(originals, n)
		return true
	})
	next := int32(0)
	syntax.Inspect(syntax.Instantiate(original, u.Context[0]), func(n syntax.Node) bool {
		want := syntax.PlaceOf(originals[next])
		if want.Instance != nil {
			t.Errorf("the original of node %d has moved to the instance", next)
		}
		want.Instance = syntax.PlaceOf(u.Context[0])
		if got := syntax.PlaceOf(n); n.Header().ID != next || !proto.Equal(got, want) {
			t.Errorf("node %d has ID %d and place %v, want %v", next, n.Header().ID, got, want)
		}
		next++
		return true
	})
	if int(next) != len(originals) {
		t.Errorf("the copy has %d nodes, want %d", next, len(originals))
	}
}

func TestNames(t *testing.T) {
	u := parse(t, "with A.B, C; generic procedure Größe.ΣΑΣ.Sort;")
	var withs []string
	for _, w := range u.Withs() {
		withs = append(withs, w.Unit)
	}
	if u.Key() != syntax.Fold("GRÖßE.σας.sort")+"%s" || u.ParentName() != "Größe.ΣΑΣ" || !slices.Equal(withs, []string{"a.b", "c"}) {
		t.Errorf("got key %q, parent %q and withs %q", u.Key(), u.ParentName(), withs)
	}
}

func TestDamageIsRefused(t *testing.T) {
	whole := syntax.Encode(parse(t, stack))
	damaged := []*pb.SyntaxUnit{
		{Strings: whole.Strings[:1], Nodes: whole.Nodes},
		{Strings: whole.Strings, Nodes: append(slices.Clone(whole.Nodes), 0)},
		{Strings: whole.Strings, Nodes: whole.Nodes[2:]},
	}
	for length := range whole.Nodes {
		damaged = append(damaged, &pb.SyntaxUnit{Strings: whole.Strings, Nodes: whole.Nodes[:length]})
	}
	for _, stored := range damaged {
		if _, err := syntax.Decode(stored); err == nil {
			t.Errorf("accepted %v", stored)
		}
	}
	if _, err := syntax.DecodeAll(&pb.Syntax{Version: syntax.FormatVersion + 1}); err == nil {
		t.Error("accepted another format version")
	}
}

func FuzzDecode(f *testing.F) {
	tour, err := os.ReadFile("../parser/testdata/tour.ada")
	if err != nil {
		f.Fatal(err)
	}
	for _, u := range append(parser.Parse("tour.ada", tour).Units, parse(f, stack)) {
		content, err := proto.Marshal(syntax.Encode(u))
		if err != nil {
			f.Fatal(err)
		}
		f.Add(content)
	}
	f.Fuzz(func(t *testing.T, content []byte) {
		var stored pb.SyntaxUnit
		if proto.Unmarshal(content, &stored) != nil {
			return
		}
		u, err := syntax.Decode(&stored)
		if err != nil {
			return
		}
		again, err := syntax.Decode(syntax.Encode(u))
		if err != nil || again.Key() != u.Key() || !slices.Equal(again.Tree.Places, u.Tree.Places) {
			t.Errorf("an accepted unit does not survive being stored again: %v", err)
		}
	})
}
