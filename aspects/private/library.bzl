"""A set of Ada sources. The aspect does the work."""

load(":policy.bzl", "DIALECTS", "SparkPolicyInfo")

ADA_EXTENSIONS = ["ads", "adb", "ada"]

def _spark_library_impl(ctx):
    if not ctx.files.srcs:
        fail("{} has no Ada source".format(ctx.label))
    return [DefaultInfo(files = depset(ctx.files.srcs))]

spark_library = rule(
    implementation = _spark_library_impl,
    attrs = {
        "configuration": attr.label_list(
            allow_files = True,
            doc = "Files of configuration pragmas, such as gnat.adc, for these sources.",
        ),
        "deps": attr.label_list(doc = "The targets that hold the units named in with clauses."),
        "dialect": attr.string(doc = "Whose rules apply. By default the policy says, and its default is current.", values = DIALECTS),
        "policy": attr.label(doc = "A spark_policy that overrides the repository's.", providers = [SparkPolicyInfo]),
        "pragmas": attr.string(doc = "Configuration pragmas as text. Those of configuration override them."),
        "srcs": attr.label_list(
            allow_files = ["." + e for e in ADA_EXTENSIONS] + ["." + e.upper() for e in ADA_EXTENSIONS],
            doc = "Ada sources. A unit's declaration, body and subunits belong in one target.",
        ),
        "symbols": attr.string_dict(doc = "Symbols for the preprocessor, which runs if there are any."),
    },
    doc = "Ada sources for spark_check or spark_aspect to verify.",
)

def spark_library_macro(name, srcs = [], **kwargs):
    """Declares Ada sources for spark_check or spark_aspect to verify.

    Args:
      name: the name of the target.
      srcs: the sources. With none, every Ada file of the package. That is also
        what glob(["*.ad[sb]"]) comes to, since Bazel's glob has no brackets.
      **kwargs: the other attributes of the rule.
    """
    everything = ["*." + extension for extension in ADA_EXTENSIONS]
    spark_library(name = name, srcs = srcs or native.glob(everything, allow_empty = True), **kwargs)
