package policy_test

import (
	"errors"
	"path/filepath"
	"testing"

	"github.com/google/go-cmp/cmp"

	pb "sparkcheck/proto"
	"sparkcheck/stages/artifact"
	"sparkcheck/stages/pipeline"
	"sparkcheck/stages/policy"
)

const source = `with Ada.Numerics.Elementary_Functions, Interfaces;
package P with SPARK_Mode is
   type Cell is access Integer;
   Spare : Cell := new Integer'(0);
   function Half (X : Float) return Float is (X / 2.0);
   function Even (N : Natural) return Boolean is (N = 0 or else not Even (N - 1)) with Subprogram_Variant => (Decreases => N);
   function Odd (N : Natural) return Boolean is (not Even (N));
end P;`

// breaches lowers the unit P, and returns the messages of a policy's findings on it.
func breaches(t *testing.T, text string, demands policy.Policy) (messages []string) {
	t.Helper()
	folder := t.TempDir()
	_, err0 := pipeline.Run(t.Context(), []*pipeline.Source{{Name: "p.ada", Content: []byte(text)}},
		pipeline.Options{Mode: pipeline.Flow, ArtifactFolder: folder})
	unit, err1 := artifact.ReadOne[*pb.Unit](filepath.Join(folder, "p.ir"))
	slice, err2 := artifact.ReadOne[*pb.EffectsSlice](filepath.Join(folder, "p.slice"))
	if err := errors.Join(err0, err1, err2); err != nil {
		t.Fatal(err)
	}
	for _, f := range demands.Check(unit, slice, &pb.Findings{HasSpark: true}).GetFindings() {
		messages = append(messages, f.GetMessage())
	}
	return messages
}

func TestRestrictions(t *testing.T) {
	for want, demands := range map[string]policy.Policy{
		`the policy has the restriction No_Allocators, but "P" allocates`:                         {Restrictions: []string{"No_Allocators"}},
		`the policy has the restriction No_Floating_Point, but "Half" uses floating point values`: {Restrictions: []string{"No_Floating_Point"}},
		`the policy has the restriction No_Recursion, but "Even" is recursive`:                    {Restrictions: []string{"No_Recursion"}},
		`the policy forbids a dependence on "Ada.Numerics"`:                                       {ForbiddenUnits: []string{"Ada.Numerics", "Inter"}},
	} {
		if diff := cmp.Diff([]string{want}, breaches(t, source, demands)); diff != "" {
			t.Error(diff)
		}
	}
}

func TestWaysAroundProof(t *testing.T) {
	const (
		assumes = "the policy forbids pragma Assume"
		skips   = `the policy forbids justifications, and so the annotation that skips the proof of "Q"`
		outside = `the policy requires SPARK_Mode, which the code of "Q" is not under`
	)
	strict := policy.Policy{ForbidAssume: true, ForbidJustifications: true, ForbidSparkModeOff: true}
	for declarations, want := range map[string][]string{
		"procedure Q is begin null; end Q;":                                                                   nil,
		"procedure Q is pragma Assume (False); begin null; end Q;":                                            {assumes},
		"pragma Assume (False);":                                                                              {assumes},
		"procedure Q is package R is pragma Assume (False); end R; begin null; end Q;":                        {assumes},
		"generic procedure G; procedure G is begin pragma Assume (False); end G; procedure Q is new G;":       {assumes},
		"procedure Q with Annotate => (GNATprove, Skip_Proof) is begin null; end Q;":                          {skips},
		"procedure Q with Global => null, Annotate => (GNATprove, Skip_Flow_And_Proof) is begin null; end Q;": {outside},
		"procedure Q with SPARK_Mode => Off is begin null; end Q;":                                            {outside},
	} {
		text := "package P with SPARK_Mode, Elaborate_Body is end P; package body P with SPARK_Mode is " + declarations + " end P;"
		if diff := cmp.Diff(want, breaches(t, text, strict)); diff != "" {
			t.Errorf("%s\n%s", declarations, diff)
		}
	}
}
