"""A set of Ada sources. The aspect does the work."""

ADA_EXTENSIONS = ["ads", "adb", "ada"]

def _spark_library_impl(ctx):
    if not ctx.files.srcs:
        fail("{} has no Ada source".format(ctx.label))
    if ctx.attr.level < 0 or ctx.attr.level > 4:
        fail("level must be from 0 to 4, not {}".format(ctx.attr.level))
    return [DefaultInfo(files = depset(ctx.files.srcs))]

spark_library = rule(
    implementation = _spark_library_impl,
    attrs = {
        "configuration": attr.label_list(
            allow_files = True,
            doc = "Files of configuration pragmas, such as gnat.adc, for these sources.",
        ),
        "deps": attr.label_list(doc = "The targets that hold the units named in with clauses."),
        "level": attr.int(doc = "The effort of proof, from 0 to 4."),
        "mode": attr.string(
            default = "all",
            doc = "How far to check: \"check\" for legality only, \"flow\" for all but proof.",
            values = ["check", "flow", "prove", "all"],
        ),
        "srcs": attr.label_list(
            allow_files = ["." + e for e in ADA_EXTENSIONS] + ["." + e.upper() for e in ADA_EXTENSIONS],
            doc = "Ada sources. A unit's declaration, body and subunits belong in one target.",
        ),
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
