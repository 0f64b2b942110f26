"""What a repository, or one target, demands of its code."""

SparkPolicyInfo = provider(
    doc = "The attributes of a spark_policy, as the actions need them.",
    fields = {
        "baseline": "list of File: the baseline, if there is one.",
        "configuration": "list of File: pragmas that apply before each target's own.",
        "forbidden": "list of string: some of assume, justifications and spark_mode_off.",
        "forbidden_units": "list of string: units that no with clause may name.",
        "level": "int: the effort of proof.",
        "mode": "string: check, flow or all.",
        "required_contracts": "list of string: some of Global, Depends and Post.",
        "restrictions": "list of string: names of Ada's restrictions.",
        "warnings_as_errors": "bool.",
    },
)

_MODES = {"bronze": "flow", "gold": "all", "silver": "all", "stone": "check"}
_CONTRACTS = ["Global", "Depends", "Post"]
_RESTRICTIONS = ["No_Allocators", "No_Floating_Point", "No_Recursion"]

def _spark_policy_impl(ctx):
    if ctx.attr.level < 0 or ctx.attr.level > 4:
        fail("level must be from 0 to 4, not {}".format(ctx.attr.level))
    for name, allowed in [("required_contracts", _CONTRACTS), ("restrictions", _RESTRICTIONS)]:
        for value in getattr(ctx.attr, name):
            if value not in allowed:
                fail("{} takes {}, not {}".format(name, ", ".join(allowed), value))
    return [SparkPolicyInfo(
        baseline = ctx.files.baseline,
        configuration = ctx.files.configuration,
        forbidden = [name for name in ["assume", "justifications", "spark_mode_off"] if not getattr(ctx.attr, "allow_" + name)],
        forbidden_units = ctx.attr.forbidden_units,
        level = ctx.attr.level,
        mode = _MODES[ctx.attr.assurance],
        required_contracts = ctx.attr.required_contracts + (["Post"] if ctx.attr.assurance == "gold" else []),
        restrictions = ctx.attr.restrictions,
        warnings_as_errors = ctx.attr.warnings_as_errors,
    )]

spark_policy = rule(
    implementation = _spark_policy_impl,
    attrs = {
        "allow_assume": attr.bool(default = True, doc = "Whether pragma Assume may be used."),
        "allow_justifications": attr.bool(default = True, doc = "Whether pragma Annotate may justify a check."),
        "allow_spark_mode_off": attr.bool(default = True, doc = "Whether code may be outside SPARK_Mode."),
        "assurance": attr.string(
            default = "silver",
            doc = "stone: legality. bronze: flow too. silver: proof too. gold: and a postcondition on each public subprogram.",
            values = _MODES.keys(),
        ),
        "baseline": attr.label(allow_single_file = True, doc = "A file of open checks that do not fail the build."),
        "configuration": attr.label_list(allow_files = True, doc = "Files of pragmas that apply before each target's own."),
        "forbidden_units": attr.string_list(doc = "Units that no with clause may name, nor their children."),
        "level": attr.int(doc = "The effort of proof, from 0 to 4."),
        "required_contracts": attr.string_list(doc = "Which of Global, Depends and Post each public subprogram must state."),
        "restrictions": attr.string_list(doc = "Some of No_Allocators, No_Floating_Point and No_Recursion, for code in SPARK."),
        "warnings_as_errors": attr.bool(doc = "Whether a warning fails the build."),
    },
    doc = "Demands on code, for --@sparkcheck//aspects:policy or the policy attribute of a target.",
)

POLICY_ATTRS = {
    "_policy": attr.label(default = Label("//aspects:policy"), providers = [SparkPolicyInfo]),
}
