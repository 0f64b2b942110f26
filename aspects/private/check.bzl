"""The rules that verify libraries, and the programs made of them."""

load(":actions.bzl", "PROTOCOL", "page", "program", "report", "target_name", "verdict")
load(":aspect.bzl", "OPT_OUT_TAG", "spark_aspect")
load(":policy.bzl", "POLICY_ATTRS", "SparkPolicyInfo", "demands_on")
load(":providers.bzl", "SparkInfo", "artifacts", "gather")
load(":toolchain.bzl", "SparkToolchainInfo", "TOOLCHAIN_ATTRS")

def _check(ctx):
    """Declares the actions. Returns the report with its renderings, and a SparkInfo and output groups that hold them."""
    deps = gather(ctx.attr.deps)
    demands = demands_on(ctx, ctx.attr.policy)

    # If every folder's check read its whole closure, the cost would be quadratic.
    scope = deps.closure if ctx.attr.mains or ctx.attr.whole_program else deps.own
    if not scope.reports:
        fail("{} has no Ada source to check: none of its deps has any".format(target_name(ctx)))
    if not scope.verdicts:
        fail(("{} would verify nothing: each of its deps is in another repository or has the tag {}. " +
              "Remove it, or run 'sparkcheck build-files'").format(target_name(ctx), OPT_OUT_TAG))

    whole = [] if demands.mode == "check" else [program(ctx, scope, ctx.attr.elaboration, mains = ctx.attr.mains)]
    included = depset([w.graph for w in whole], transitive = [scope.reports])
    reported = report(ctx, [w.findings for w in whole], [], scope.listings, demands, waivers = scope.legality, included = included)
    html = page(ctx, depset([reported.report], transitive = [included]), scope.listings)

    # Another check merges this one's reports. It gets no summaries, since it may cover several programs.
    own = {"reports": [reported.report], "verdicts": [verdict(ctx, reported.report, require_spark = True)]}
    info = SparkInfo(**{
        field: artifacts(own, [struct(listings = part.listings, reports = part.reports, verdicts = part.verdicts)])
        for field, part in [("own", scope), ("closure", deps.closure)]
    })
    return reported, info, OutputGroupInfo(spark_check = info.closure.verdicts, spark_report = depset(reported.renderings + [html]))

def _spark_check_impl(ctx):
    reported, info, groups = _check(ctx)
    return [DefaultInfo(files = depset(reported.renderings, transitive = [info.closure.verdicts])), info, groups]

def _spark_test_impl(ctx):
    _, info, groups = _check(ctx)
    reports = depset(transitive = [info.closure.reports])  # runfiles refuse a topological order
    checker = ctx.attr._toolchain[SparkToolchainInfo].checker

    # A test finds its files by their short paths.
    flags = ctx.actions.declare_file(ctx.label.name + ".spark/test.params")
    arguments = ["verdict", "--protocol={}".format(PROTOCOL), "--require-spark=true"]
    ctx.actions.write(flags, "\n".join(arguments + ["--report=" + f.short_path for f in reports.to_list()]))
    script = ctx.actions.declare_file(ctx.label.name + ".spark/test.sh")
    ctx.actions.write(script, "#!/bin/sh\nexec './{}' action '@{}'\n".format(checker.short_path, flags.short_path), is_executable = True)
    return [DefaultInfo(executable = script, runfiles = ctx.runfiles([checker, flags], transitive_files = reports)), groups]

_ATTRS = dict(
    TOOLCHAIN_ATTRS.items() + POLICY_ATTRS.items(),
    deps = attr.label_list(aspects = [spark_aspect], doc = "The targets to verify, with those that they depend on, or other checks."),
    elaboration = attr.string(
        default = "portable",
        doc = "\"gnat\" relies on the order that GNAT's static model adds.",
        values = ["portable", "gnat"],
    ),
    mains = attr.string_list(doc = "The names of the main subprograms."),
    policy = attr.label(doc = "A spark_policy for the program's findings, which overrides the repository's.", providers = [SparkPolicyInfo]),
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
