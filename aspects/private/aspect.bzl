"""The aspect that runs every stage but the program stage on a target's Ada sources."""

load(":actions.bzl", "effects", "flow", "interface", "listing", "page", "parse", "policy", "pragma_file", "proof", "report", "sema", "trust", "verdict")
load(":library.bzl", "ADA_EXTENSIONS")
load(":policy.bzl", "POLICY_ATTRS", "SparkPolicyInfo")
load(":providers.bzl", "SparkInfo", "artifacts", "gather")
load(":toolchain.bzl", "TOOLCHAIN_ATTRS")

# Other rule sets keep Ada sources in these attributes too.
_SOURCE_ATTRIBUTES = ["srcs", "subunits", "main"]

# A target with this tag gives its contracts to others, but no findings.
_OPT_OUT_TAG = "no-sparkcheck"

def _sources(ctx):
    files = [f for name in _SOURCE_ATTRIBUTES for f in getattr(ctx.rule.files, name, [])]
    return depset([f for f in files if f.extension.lower() in ADA_EXTENSIONS]).to_list()

def _library_attr(ctx, name):
    return getattr(ctx.rule.attr, name) if ctx.rule.kind == "spark_library" else None

def _name(ctx, file):
    """Returns a path for the file's artifacts that is unique in the target."""
    package = ctx.label.package + "/"
    if file.short_path.startswith(package):
        return "src/" + file.short_path[len(package):]
    if package == "/" and not file.short_path.startswith("../"):
        return "src/" + file.short_path
    return "other/" + file.short_path.replace("../", "external/")

def _stem(ctx, file):
    return _name(ctx, file)[:-len(file.extension) - 1]

def _analyse(ctx, sources, deps, demands):
    """Declares the actions up to proof. Returns the artifacts by kind, and the findings."""
    pragmas = list(demands.configuration)
    if _library_attr(ctx, "pragmas"):
        pragmas.append(pragma_file(ctx, ctx.rule.attr.pragmas))
    if _library_attr(ctx, "configuration"):
        pragmas += ctx.rule.files.configuration
    files = [parse(ctx, f, _name(ctx, f), _library_attr(ctx, "symbols") or {}) for f in sources]
    configuration = [parse(ctx, f, _name(ctx, f)) for f in depset(pragmas).to_list()]
    cut = interface(ctx, files, [_stem(ctx, f) for f in sources], configuration)
    lowered = {stem: sema(ctx, stem, units, cut.bundle, deps) for stem, units in cut.units.items()}
    generated = effects(ctx, {stem: unit.skeleton for stem, unit in lowered.items()}, deps)
    flows = [flow(ctx, stem, unit.ir, generated.slices[stem]) for stem, unit in lowered.items()]

    legality = [unit.findings for unit in lowered.values()]
    findings = [cut.findings] + legality
    if demands.mode != "check":
        findings += [f.findings for f in flows]
    if demands.mode == "all":
        findings += [proof(ctx, stem, unit.ir, generated.slices[stem], demands.level) for stem, unit in lowered.items()]
    if demands.required_contracts or demands.forbidden or demands.forbidden_units or demands.restrictions:
        findings.append(policy(ctx, lowered.values(), generated.slices.values(), demands))
    listings = [f.listing for f in files + configuration]
    return {
        "bundles": [cut.bundle],
        "effects": [generated.effects],
        "legality": legality,
        "listings": listings,
        "public_listings": [listing(ctx, cut.bundle, listings)],
        "summaries": [f.summary for f in flows],
    }, findings

def _spark_aspect_impl(_, ctx):
    if ctx.rule.kind in ["spark_check", "spark_test"]:
        return []  # it has these output groups already
    deps = getattr(ctx.rule.attr, "deps", [])
    deps = gather(deps if type(deps) == "list" else [])
    sources = _sources(ctx)
    if not sources:
        return [deps, OutputGroupInfo(spark_check = deps.closure.verdicts)]

    demands = (_library_attr(ctx, "policy") or ctx.attr._policy)[SparkPolicyInfo]
    own, findings = _analyse(ctx, sources, deps, demands)
    renderings = []
    if not ctx.label.workspace_name and _OPT_OUT_TAG not in ctx.rule.attr.tags:
        reported = report(ctx, findings, own["listings"], deps.closure.public_listings, demands)
        own.update(reports = [reported.report], verdicts = [verdict(ctx, reported.report)])
        renderings = reported.renderings + [page(ctx, [reported.report], own["listings"])]
    else:
        own.update(reports = [trust(ctx, own["legality"], own["listings"])])
    info = SparkInfo(own = artifacts(own), closure = artifacts(own, [deps.closure]))
    return [info, OutputGroupInfo(spark_check = info.closure.verdicts, spark_report = depset(renderings))]

spark_aspect = aspect(
    implementation = _spark_aspect_impl,
    attr_aspects = ["deps"],
    attrs = dict(TOOLCHAIN_ATTRS, **POLICY_ATTRS),
    doc = "Verifies the Ada sources of a target and of its dependencies, for the output group spark_check.",
)
