package tests

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"testing"

	"sparkcheck/stages/rules"
	"sparkcheck/tools/explain"
)

// A server takes seconds to start, so the steps share one. Each starts from a
// passing build of the example, and undoes its edits.
func TestRules(t *testing.T) {
	w := newWorkspace(t, checkout)
	// These are for trustedTargets. A later edit would start every build afresh.
	w.edit(t, "WORKSPACE", "\nload(", "\nlocal_repository(name = 'vendor', path = 'trusted/vendor')\nload(")
	w.edit(t, "MODULE.bazel", "bazel_dep(", "local = use_repo_rule('@bazel_tools//tools/build_defs/repo:local.bzl', 'local_repository')\n"+
		"local(name = 'vendor', path = 'trusted/vendor')\nbazel_dep(")
	w.passes(t, everything).allRanBy(t, "worker")
	w.report(t, "autopilot/spark_check.spark/report.txt").prints(t, "//math:math  ", "Taken on trust", " units: ")
	first := w.artifacts(t)
	t.Run("the same artifacts without workers", func(t *testing.T) {
		w.mustRun(t, "bazel", "clean")
		w.passes(t, everything, "--spawn_strategy=sandboxed", "--jobs=1").allRanBy(t, "sandbox")
		sameArtifacts(t, w.artifacts(t), first)
	})
	for _, step := range []struct {
		name string
		run  func(*testing.T, *workspace)
	}{
		{"a defect fails, and moves with a comment", defectAndComments},
		{"a body edit re-proves one unit", bodyEdit},
		{"a new subprogram re-proves one unit", newSubprogram},
		{"a postcondition re-proves its users", changedPostcondition},
		{"a generated Global reaches far callers", generatedGlobal},
		{"an elaboration order is checked across targets", elaborationOrder},
		{"bad input", badInput},
		{"a killed solver or worker", killedProcesses},
		{"other rule sets", otherRules},
		{"targets that are not checked", trustedTargets},
		{"a policy", policy},
		{"overrides of a policy", overrides},
		{"one report on all", oneReport},
		{"a checker of another release", otherChecker},
		{"a test", asTest},
		{"the page of a program", page},
		{"symbols and pragmas", func(t *testing.T, w *workspace) { w.add(t, "switched"); w.passes(t, "//switched:spark_check") }},
		{"a dialect for each target", dialects},
		{"a caller keeps the parts that are not written", parts},
		{"one target initializes another's variable", startUp},
		{"the examples of rules", ruleExamples},
	} {
		t.Run(step.name, func(t *testing.T) {
			w.passes(t, everything)
			step.run(t, w)
		})
	}
}

func defectAndComments(t *testing.T, w *workspace) {
	w.edit(t, "sensors/altimeter.adb", "Newest mod Window + 1", "Newest + 1")
	w.fails(t, everything).prints(t, "sensors/altimeter.adb:15:24", "Newest := Newest + 1;", "[VC_RANGE_CHECK]: range check")

	w.edit(t, "sensors/altimeter.adb", "package body", "--  A comment.\n\npackage body")
	w.edit(t, "math/units.ads", "   subtype Feet", "\n   --  Another.\n   subtype Feet")
	b := w.fails(t, everything)
	b.prints(t, "sensors/altimeter.adb:17:24")
	b.ran(t, "SparkParse", "altimeter", "units")
	b.ran(t, "SparkSema")
	b.ran(t, "SparkFlow")
	b.ran(t, "SparkProof")
}

func bodyEdit(t *testing.T, w *workspace) {
	w.edit(t, "math/arithmetic.adb", "(Low + High) / 2", "Low + (High - Low) / 2")
	b := w.passes(t, everything)
	b.ran(t, "SparkSema", "arithmetic")
	b.ran(t, "SparkProof", "arithmetic")
}

func newSubprogram(t *testing.T, w *workspace) {
	w.edit(t, "math/units.ads", "   subtype Altitude", "   function Metres (F : Feet) return Integer is (F * 3 / 10);\n   subtype Altitude")
	w.passes(t, everything).ran(t, "SparkProof", "units")
}

// Simulator withs Arithmetic too, but does not call Square_Root.
func changedPostcondition(t *testing.T, w *workspace) {
	w.edit(t, "math/arithmetic.ads", "Square_Root'Result <= Value", "Square_Root'Result < Value + 1")
	w.passes(t, everything).ran(t, "SparkProof", "arithmetic", "controller")
}

func generatedGlobal(t *testing.T, w *workspace) {
	w.add(t, "chain")
	w.mustRun(t, sparkcheck, "build-files")
	w.passes(t, "//chain/...:spark_check")
	w.edit(t, "chain/base/base.adb", "X := 0;", "X := 0; Counter := 1;")
	w.fails(t, "//chain/...:spark_check").prints(t, "chain/top/top.ads:2:", "Counter")
}

func elaborationOrder(t *testing.T, w *workspace) {
	w.edit(t, "airframe/envelope.ads", "pragma Elaborate_All (Airframe);", "")
	w.fails(t, "//autopilot:spark_check").prints(t, "airframe/envelope.ad", "Elaborate")
}

func badInput(t *testing.T, w *workspace) {
	w.edit(t, "guidance/modes.adb", "return Hold;", "return Hold")
	w.edit(t, "sensors/voting.adb", "package body", "with Nowhere;\npackage body")
	w.edit(t, "autopilot/BUILD.bazel", `"//math",`, "")
	w.fails(t, everything).prints(t,
		"[SYNTAX_ERROR]", "guidance/modes.adb:6:",
		"sensors/voting.adb:1:6", `"Nowhere"`,
		`"Units" is in //math:math: add that to the deps of //autopilot:autopilot`)
}

// The marker file says what is killed at the first query. It is no input of the
// action, so only a failure that was not cached can be followed by a pass.
func killedProcesses(t *testing.T, w *workspace) {
	w.add(t, "mortal")
	marker := filepath.Join(w.root, "mortal", "marker")
	for _, solver := range []string{"z3", "cvc5"} {
		w.write(t, "mortal/"+solver, mortalSolver(t, solver, marker))
	}
	args := []string{"//math:spark_check", "--@sparkcheck//aspects:toolchain=//mortal:toolchain"}
	w.fails(t, args...).prints(t, "unproved[", "a solver was interrupted on unit arithmetic")
	w.write(t, "mortal/marker", "worker")
	w.fails(t, args...).prints(t, "Proving src/arithmetic in //math:math failed", "Worker process")
	w.mustRun(t, "rm", marker)
	w.passes(t, args...)
}

// mortalSolver returns a script that runs a solver or, while the marker exists, is killed with or without its parent.
func mortalSolver(t *testing.T, name, marker string) string {
	path, err := exec.LookPath(name)
	must(t, err)
	return fmt.Sprintf(`#!/bin/sh
if [ -e '%[1]s' ] && [ "$1" != --version ]; then
  while read -r line; do
    case $line in *check-sat*) grep -q worker '%[1]s' && kill -KILL $PPID; kill -KILL $$ ;; esac
  done
fi
exec '%[2]s' "$@"
`, marker, path)
}

func otherRules(t *testing.T, w *workspace) {
	w.add(t, "foreign")
	b := w.fails(t, "--config=spark_check", "//foreign:program", "//foreign:test", "//foreign:files")
	b.prints(t, "foreign/tally-bump.adb:4:", "foreign/main.adb:5:", "foreign/gauge_test.adb:4:", `"Gauge.Level"`)
	b.lacks(t, "Checking //foreign:files")
	w.fails(t, "//foreign:nothing").prints(t, "no Ada source to check")
	w.fails(t, "//foreign/brackets:spark_check").prints(t, "foreign/brackets/wrong.ads:3:")
}

func trustedTargets(t *testing.T, w *workspace) {
	w.add(t, "trusted")
	w.passes(t, "//trusted:spark_check").ran(t, "SparkProof", "client")
	w.report(t, "trusted/spark_check.spark/report.txt").prints(t,
		`trusted/old.ads:1:1: the unit "old" is not checked`, `vendor/dial.ads:1:1: the unit "dial" is not checked`)
	w.fails(t, "//trusted:in_vain").prints(t, "//trusted:in_vain would verify nothing")

	// The body is not proved, but its effects count.
	w.edit(t, "trusted/vendor/dial.adb", "X := X + 1;", "X := X + 1; Turns := 0;")
	w.fails(t, "//trusted:spark_check").prints(t, "trusted/client.ads:", "Turns")

	// A declaration that is not understood must not let its clients pass.
	w.edit(t, "trusted/vendor/dial.adb", " Turns := 0;", "")
	w.edit(t, "trusted/old.ads", "Global => null", "Global => null, Pre => (")
	w.fails(t, "//trusted:spark_check").prints(t, "trusted/client.ad", "syntax error")
}

func policy(t *testing.T, w *workspace) {
	w.add(t, "policy")
	w.passes(t, "//policy:bronze_check")
	w.fails(t, "//policy:spark_check", "--@sparkcheck//aspects:policy=//policy:strict").prints(t,
		"[POLICY]: the policy forbids pragma Assume",
		"[POLICY]: the policy forbids justifications",
		`[POLICY]: the policy requires a Post or Contract_Cases on "Bump"`,
		`[POLICY]: the policy requires a Global contract on "Bump"`,
		`[POLICY]: the policy requires SPARK_Mode, which the code of "Drive" is not under`,
		`the policy forbids a dependence on "Ada.Numerics"`,
		`No_Allocators, but "Free" allocates`,
		`No_Floating_Point, but "Half" uses`,
		`No_Recursion, but "Even" is recursive`,
		"the policy treats warnings as errors")

	adopted := []string{"//policy:spark_check", "--@sparkcheck//aspects:policy=//policy:adopted"}
	w.fails(t, adopted...).prints(t, "VC_OVERFLOW_CHECK")
	w.passes(t, append(adopted, "--output_groups=spark_report")...)
	w.write(t, "policy/known.baseline", read(t, filepath.Join(w.root, "bazel-bin/policy/spark_check.spark/report.baseline")))
	w.passes(t, adopted...)
	w.edit(t, "policy/old.adb", "X := X + 1;", "X := X / 2;")
	w.edit(t, "policy/old.ads", "procedure Drive;", "procedure Drive with Global => null;")
	w.passes(t, adopted...).prints(t, "[FIXED_IN_BASELINE]", "VC_OVERFLOW_CHECK", "POLICY")
}

func overrides(t *testing.T, w *workspace) {
	w.add(t, "policy")
	const layered = "--@sparkcheck//aspects:policy=//policy:layered"
	w.passes(t, "//math:spark_check", layered)
	w.report(t, "math/spark_check.spark/report.txt").prints(t, "the target //math:math is checked only to the stone level")

	// An override keeps the demands that it does not mention.
	b := w.fails(t, "//policy:bronze_check", layered)
	b.prints(t, "the policy forbids pragma Assume")
	b.lacks(t, "VC_OVERFLOW_CHECK", "forbids justifications")
	w.fails(t, "//policy:spark_check", layered).prints(t, "VC_OVERFLOW_CHECK", "forbids justifications")
	w.fails(t, "//policy:bad_pattern").prints(t, "overrides takes //FOLDER/...")
}

// The two programs each have a Main, and two folders need each other.
func oneReport(t *testing.T, w *workspace) {
	w.add(t, "all")
	w.mustRun(t, sparkcheck, "build-files")
	w.passes(t, "//all:report", "--output_groups=spark_report")
	w.report(t, "all/report.spark/report.txt").prints(t, "//all/a:a  ", "//all/b:b  ", "//math:math  ", "all/b/main.adb:4:")
	w.report(t, "all/report.spark/report.sarif").prints(t, `"uri": "all/a/main.adb"`, `"uri": "all/b/main.adb"`)
	w.fails(t, "//all:report").prints(t, "all/a/main.adb:5:")
	w.passes(t, "--config=spark_check", "//all/ping/...", "//all/pong/...")
}

func otherChecker(t *testing.T, w *workspace) {
	w.write(t, "flags", "parse\n--protocol=0\n")
	t.Cleanup(func() { w.mustRun(t, "rm", "flags") })
	output, err := w.run(sparkcheck, "action", "@flags")
	if err == nil {
		t.Error("the action ran")
	}
	build{output: output}.prints(t, "does not belong to these rules")
}

func asTest(t *testing.T, w *workspace) {
	w.add(t, "tested")
	command := []string{"bazel", "test", "//tested", "--test_output=errors"}
	w.mustRun(t, command...)
	w.edit(t, "math/arithmetic.adb", "Low := Middle;", "Low := Middle + 1;")
	output, err := w.run(command...)
	if err == nil {
		t.Error("the test passed")
	}
	build{output: output}.prints(t, "math/arithmetic.adb:", "1 fails locally")
}

func dialects(t *testing.T, w *workspace) {
	w.add(t, "dialect")
	const check, selected = "//dialect/...:spark_check", "--@sparkcheck//aspects:policy=//dialect:"

	// A generic keeps its own dialect in the instances of others.
	b := w.fails(t, check)
	b.prints(t, "[DRAFT_DIALECT]", "dialect/draft.adb:3:7")
	b.lacks(t, "unstated.adb:", "current.adb:")

	w.edit(t, "dialect/BUILD.bazel", `dialect = "draft",`, "")
	w.passes(t, check)
	b = w.fails(t, check, selected+"all_draft")
	b.prints(t, "dialect/draft.adb:3:7", "dialect/unstated.adb:3:7")
	b.lacks(t, "current.adb:")
	w.fails(t, check, selected+"no_holes").prints(t, "[DRAFT_RESTRICTION]", "dialect/current.adb:3:7")
}

func parts(t *testing.T, w *workspace) {
	const check = "//parts/caller:spark_check"
	w.add(t, "parts")
	w.mustRun(t, sparkcheck, "build-files")
	w.passes(t, check)
	t.Run("the written element", func(t *testing.T) {
		w.edit(t, "parts/caller/caller.adb", "(A, 1)", "(A, 2)")
		w.fails(t, check).prints(t, "[VC_POSTCONDITION]", "parts/caller/caller.adb:3:")
	})
	t.Run("a body that writes another", func(t *testing.T) {
		w.edit(t, "parts/cells/cells.adb", "A (I) := 0;", "A (I) := 0; A (8) := 0;")
		w.fails(t, check).prints(t, "[VC_MODE_REFINEMENT]", "parts/cells/cells.ad")
	})
}

func startUp(t *testing.T, w *workspace) {
	const check = "//startup/product:spark_check"
	w.add(t, "startup")
	w.mustRun(t, sparkcheck, "build-files")
	w.passes(t, "//startup/...:spark_check")
	w.edit(t, "startup/product/product.adb", "Board, Fast", "Board, Fast, Slow")
	w.mustRun(t, sparkcheck, "build-files")
	w.fails(t, check).prints(t, "[INITIALIZED_TWICE]", `"Board.Clock"`)

	// Being among the deps does not make a package part of the program.
	w.edit(t, "startup/product/product.adb", "Board, Fast, Slow", "Board")
	w.fails(t, check).prints(t, "[UNINITIALIZED]", `"Board.Clock"`)
}

func ruleExamples(t *testing.T, w *workspace) {
	var findings []string
	writeAll := func(fixed bool) {
		for _, rule := range rules.All() {
			if example := explain.ExampleOf(rule.ID); example != nil && example.NeedsBazel() {
				findings = append(findings, "["+rule.ID+"]")
				for _, f := range example.Files {
					w.write(t, filepath.Join("explained", rule.ID, f.Name), f.Text(fixed))
				}
			}
		}
	}
	t.Cleanup(func() { w.mustRun(t, "rm", "-r", "explained") })
	writeAll(false)
	w.fails(t, "//explained/...:spark_check").prints(t, findings...)
	writeAll(true)
	w.passes(t, "//explained/...:spark_check")
}

func page(t *testing.T, w *workspace) {
	w.passes(t, "//autopilot:spark_check", "--output_groups=spark_report")
	w.report(t, "autopilot/spark_check.spark/report.html").prints(t, "Envelope (spec)", "math/arithmetic.adb</summary>")
}
