"""What a repository demands of its code, and how a target may differ from that."""

SparkPolicyInfo = provider(
    doc = "What a spark_policy states.",
    fields = {
        "overrides": "dict: for each target pattern, what the policy for it states.",
        "stated": "dict: the value of each attribute that was given.",
    },
)

DIALECTS = ["current", "draft"]

_MODES = {"bronze": "flow", "gold": "all", "silver": "all", "stone": "check"}
_CONTRACTS = ["Global", "Depends", "Post"]

# The policy stage checks these.
_ADA_RESTRICTIONS = ["No_Allocators", "No_Floating_Point", "No_Recursion"]

# These change what the analysis demands, so they reach it as configuration pragmas.
_DRAFT_RESTRICTIONS = [
    "Array_Elements_Assumed_To_Overlap",
    "Dependencies_Are_Entire",
    "End_Designators_Required",
    "Global_Aspects_On_Procedure_Declarations",
    "Global_Aspects_Required",
    "Initialize_Package_Local_State_Only",
    "Moded_Variables_Are_Entire",
    "No_Conditional_Dependencies",
    "No_Conditional_Modes",
    "No_Default_Modes_On_Procedures",
    "No_Default_Subprogram_Parameters",
    "No_In_Out_Volatile_Variables",
    "No_Param_Aspects",
    "No_Scope_Holes",
    "Package_Aspects_Required",
    "Procedure_Declarations_Require_Dependency_Aspects",
    "Procedures_Require_Dependency_Aspects",
    "Strict_Modes",
]

_DEFAULTS = {
    "allow_assume": True,
    "allow_justifications": True,
    "allow_spark_mode_off": True,
    "assurance": "silver",
    "baseline": [],
    "configuration": [],
    "dialect": "current",
    "forbidden_units": [],
    "level": 0,
    "required_contracts": [],
    "restrictions": [],
    "warnings_as_errors": False,
}

def _patterns_of(label):
    """Returns the patterns that match a target, from the widest to the narrowest."""
    folders = label.package.split("/") if label.package else []
    below = ["//" + "/".join(folders[:i] + ["..."]) for i in range(len(folders) + 1)]
    return below + ["//{}:{}".format(label.package, name) for name in ["all", label.name]]

def demands_on(ctx, own_policy):
    """Returns what the actions need to know of the policy for the current target.

    Args:
      ctx: the context of a rule or aspect that has POLICY_ATTRS.
      own_policy: the spark_policy that the target names, or None.

    Returns:
      A struct of the attributes of a spark_policy, in the terms of the actions.
    """
    values = dict(_DEFAULTS)
    for policy in [p[SparkPolicyInfo] for p in [ctx.attr._policy, own_policy] if p]:
        values.update(policy.stated)
        if policy.overrides and not ctx.label.workspace_name:
            for pattern in _patterns_of(ctx.label):
                values.update(policy.overrides.get(pattern, {}))
    return struct(
        assurance = values["assurance"],
        baseline = values["baseline"],
        configuration = values["configuration"],
        dialect = values["dialect"],
        draft_restrictions = [name for name in values["restrictions"] if name in _DRAFT_RESTRICTIONS],
        forbidden = [name for name in ["assume", "justifications", "spark_mode_off"] if not values["allow_" + name]],
        forbidden_units = values["forbidden_units"],
        level = values["level"],
        mode = _MODES[values["assurance"]],
        required_contracts = values["required_contracts"] + (["Post"] if values["assurance"] == "gold" else []),
        restrictions = [name for name in values["restrictions"] if name in _ADA_RESTRICTIONS],
        warnings_as_errors = values["warnings_as_errors"],
    )

def _in_full(pattern):
    """Spells a pattern as _patterns_of does."""
    package, colon, _ = pattern.partition(":")
    folders = package[2:].split("/")
    is_tree = folders[-1] == "..."
    if not package.startswith("//") or "*" in pattern or "..." in folders[:-1] or package != "//" and "" in folders or is_tree and colon:
        fail("overrides takes //FOLDER/..., //FOLDER:all or the label of a target, not " + pattern)
    return pattern if is_tree or colon else pattern + ":" + folders[-1]

def _spark_policy_impl(ctx):
    if ctx.attr.level < 0 or ctx.attr.level > 4:
        fail("level must be from 0 to 4, not {}".format(ctx.attr.level))
    for attribute, allowed in [("required_contracts", _CONTRACTS), ("restrictions", _ADA_RESTRICTIONS + _DRAFT_RESTRICTIONS)]:
        for value in getattr(ctx.attr, attribute):
            if value not in allowed:
                fail("{} takes {}, not {}".format(attribute, ", ".join(allowed), value))
    overrides = {}
    for policy, patterns in ctx.attr.patterns_by_policy.items():
        if policy[SparkPolicyInfo].overrides:
            fail("{} is an override, so it can have no overrides of its own".format(policy.label))
        overrides.update({_in_full(pattern): policy[SparkPolicyInfo].stated for pattern in patterns.splitlines()})
    stated = {name: getattr(ctx.files if name in ["baseline", "configuration"] else ctx.attr, name) for name in ctx.attr.stated}
    return [SparkPolicyInfo(overrides = overrides, stated = stated)]

spark_policy = rule(
    implementation = _spark_policy_impl,
    attrs = {
        "allow_assume": attr.bool(doc = "Whether pragma Assume may be used."),
        "allow_justifications": attr.bool(doc = "Whether pragma Annotate may justify a check."),
        "allow_spark_mode_off": attr.bool(doc = "Whether code may be outside SPARK_Mode."),
        "assurance": attr.string(
            doc = "stone: legality. bronze: flow too. silver: proof too. gold: and a postcondition on each public subprogram.",
            values = _MODES.keys(),
        ),
        "baseline": attr.label(allow_single_file = True, doc = "A file of open checks that do not fail the build."),
        "configuration": attr.label_list(allow_files = True, doc = "Files of pragmas that apply before each target's own."),
        "dialect": attr.string(doc = "The dialect of the targets that state none.", values = DIALECTS),
        "forbidden_units": attr.string_list(doc = "Units that no with clause may name, nor their children."),
        "level": attr.int(doc = "The effort of proof, from 0 to 4."),
        "patterns_by_policy": attr.label_keyed_string_dict(doc = "Set by the macro, from overrides.", providers = [SparkPolicyInfo]),
        "required_contracts": attr.string_list(doc = "Which of Global, Depends and Post each public subprogram must state."),
        "restrictions": attr.string_list(doc = "The names of restrictions, for code in SPARK."),
        "stated": attr.string_list(doc = "Set by the macro, since a rule cannot tell a default from a value that was given."),
        "warnings_as_errors": attr.bool(doc = "Whether a warning fails the build."),
    },
    doc = "Demands on code, for --@sparkcheck//aspects:policy or the policy attribute of a target.",
)

def spark_policy_macro(name, overrides = {}, **kwargs):
    """Declares demands on code. As an override, it changes only the attributes that it states.

    Args:
      name: the name of the target.
      overrides: for each pattern, such as //legacy/..., the spark_policy that
        changes this one for the targets that match. Narrower patterns come last.
      **kwargs: the other attributes of the rule.
    """
    patterns = {}
    for pattern, policy in overrides.items():
        patterns[policy] = patterns.get(policy, "") + pattern + "\n"
    stated = [key for key in _DEFAULTS if kwargs.get(key) != None]
    spark_policy(name = name, patterns_by_policy = patterns, stated = stated, **kwargs)

POLICY_ATTRS = {
    "_policy": attr.label(default = Label("//aspects:policy"), providers = [SparkPolicyInfo]),
}
