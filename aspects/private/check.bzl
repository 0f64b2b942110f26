"""The rules that verify libraries, and the programs made of them."""

load(":actions.bzl", "page", "program", "report", "verdict")
load(":aspect.bzl", "spark_aspect")
load(":policy.bzl", "POLICY_ATTRS", "SparkPolicyInfo")
load(":providers.bzl", "gather")
load(":toolchain.bzl", "SparkToolchainInfo", "TOOLCHAIN_ATTRS")

def _report_on_program(ctx, deps):
    if not deps.own.bundles:
        fail("{} has no Ada source to check: none of its deps has any".format(ctx.label))
    demands = (ctx.attr.policy or ctx.attr._policy)[SparkPolicyInfo]

    # If every folder's check read its whole closure, the cost would be quadratic.
    scope = deps.closure if ctx.attr.mains or ctx.attr.whole_program else deps.own
    whole = [] if demands.mode == "check" else [program(ctx, scope.summaries, ctx.attr.mains, ctx.attr.elaboration)]
    included = depset([w.graph for w in whole], transitive = [scope.reports])
    reported = report(ctx, [w.findings for w in whole], [], scope.listings, demands, waivers = scope.legality, included = included)
    html = page(ctx, depset([reported.report], transitive = [included]), scope.listings)
    return reported, depset(reported.renderings + [html])

def _spark_check_impl(ctx):
    deps = gather(ctx.attr.deps)
    reported, renderings = _report_on_program(ctx, deps)
    verdicts = depset([verdict(ctx, reported.report, require_spark = True)], transitive = [deps.closure.verdicts])
    return [
        DefaultInfo(files = depset(reported.renderings, transitive = [verdicts])),
        OutputGroupInfo(spark_check = verdicts, spark_report = renderings),
    ]

def _spark_test_impl(ctx):
    deps = gather(ctx.attr.deps)
    reported, renderings = _report_on_program(ctx, deps)
    reports = depset([reported.report], transitive = [deps.closure.reports])
    checker = ctx.attr._toolchain[SparkToolchainInfo].checker

    # A test finds its files by their short paths.
    flags = ctx.actions.declare_file(ctx.label.name + ".spark/test.params")
    arguments = ["verdict", "--require-spark=true"] + ["--report=" + f.short_path for f in reports.to_list()]
    ctx.actions.write(flags, "\n".join(arguments))
    script = ctx.actions.declare_file(ctx.label.name + ".spark/test.sh")
    ctx.actions.write(script, "#!/bin/sh\nexec './{}' action '@{}'\n".format(checker.short_path, flags.short_path), is_executable = True)
    return [
        DefaultInfo(executable = script, runfiles = ctx.runfiles([checker, flags], transitive_files = reports)),
        OutputGroupInfo(spark_report = renderings),
    ]

_ATTRS = dict(
    TOOLCHAIN_ATTRS.items() + POLICY_ATTRS.items(),
    deps = attr.label_list(aspects = [spark_aspect], doc = "The targets to verify, with those that they depend on."),
    elaboration = attr.string(
        default = "portable",
        doc = "\"gnat\" relies on the order that GNAT's static model adds.",
        values = ["portable", "gnat"],
    ),
    mains = attr.string_list(doc = "The names of the main subprograms."),
    policy = attr.label(doc = "A spark_policy for the program's findings, in place of the repository's.", providers = [SparkPolicyInfo]),
    whole_program = attr.bool(doc = "Check elaboration over all the dependencies, even without mains."),
)

spark_check = rule(
    implementation = _spark_check_impl,
    attrs = _ATTRS,
    doc = "Fails to build unless its dependencies are verified.",
)

spark_test = rule(
    implementation = _spark_test_impl,
    attrs = _ATTRS,
    doc = "Like spark_check, but it always builds, and fails as a test.",
    test = True,
)
