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

func TestRestrictions(t *testing.T) {
	folder := t.TempDir()
	_, err0 := pipeline.Run(t.Context(), []*pipeline.Source{{Name: "p.ads", Content: []byte(source)}},
		pipeline.Options{Mode: pipeline.Flow, ArtifactFolder: folder})
	unit, err1 := artifact.ReadOne[*pb.Unit](filepath.Join(folder, "p.ir"))
	slice, err2 := artifact.ReadOne[*pb.EffectsSlice](filepath.Join(folder, "p.slice"))
	if err := errors.Join(err0, err1, err2); err != nil {
		t.Fatal(err)
	}
	for want, demands := range map[string]policy.Policy{
		`the policy has the restriction No_Allocators, but "P" allocates`:                         {Restrictions: []string{"No_Allocators"}},
		`the policy has the restriction No_Floating_Point, but "Half" uses floating point values`: {Restrictions: []string{"No_Floating_Point"}},
		`the policy has the restriction No_Recursion, but "Even" is recursive`:                    {Restrictions: []string{"No_Recursion"}},
		`the policy forbids a dependence on "Ada.Numerics"`:                                       {ForbiddenUnits: []string{"Ada.Numerics", "Inter"}},
	} {
		var got []string
		for _, f := range demands.Check(unit, slice, &pb.Findings{HasSpark: true}).GetFindings() {
			got = append(got, f.GetMessage())
		}
		if diff := cmp.Diff([]string{want}, got); diff != "" {
			t.Error(diff)
		}
	}
}
