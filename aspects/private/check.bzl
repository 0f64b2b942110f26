"""The rule that verifies libraries, and the programs made of them."""

load(":actions.bzl", "program", "report", "verdict")
load(":aspect.bzl", "spark_aspect")
load(":providers.bzl", "gather")
load(":toolchain.bzl", "TOOLCHAIN_ATTRS")

def _spark_check_impl(ctx):
    deps = gather(ctx.attr.deps)
    if not deps.own.bundles:
        fail("{} has no Ada source to check: none of its deps has any".format(ctx.label))

    # If every folder's check read its whole closure, the cost would be quadratic.
    scope = deps.closure if ctx.attr.mains or ctx.attr.whole_program else deps.own
    findings = program(ctx, scope.summaries, ctx.attr.mains, ctx.attr.elaboration)
    reported = report(ctx, [findings], [], scope.listings, waivers = scope.legality, included = scope.reports)
    verdicts = depset([verdict(ctx, reported.report, require_spark = True)], transitive = [deps.closure.verdicts])
    return [
        DefaultInfo(files = depset(reported.renderings, transitive = [verdicts])),
        OutputGroupInfo(spark_check = verdicts, spark_report = depset(reported.renderings)),
    ]

spark_check = rule(
    implementation = _spark_check_impl,
    attrs = dict(
        TOOLCHAIN_ATTRS,
        deps = attr.label_list(aspects = [spark_aspect], doc = "The targets to verify, with those that they depend on."),
        elaboration = attr.string(
            default = "portable",
            doc = "\"gnat\" relies on the order that GNAT's static model adds.",
            values = ["portable", "gnat"],
        ),
        mains = attr.string_list(doc = "The names of the main subprograms."),
        whole_program = attr.bool(doc = "Check elaboration over all the dependencies, even without mains."),
    ),
    doc = "Fails to build unless its dependencies are verified.",
)
