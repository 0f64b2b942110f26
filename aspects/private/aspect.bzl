"""The aspect that runs every stage but the program stage on a target's Ada sources."""

load(":actions.bzl", "effects", "flow", "interface", "listing", "parse", "proof", "report", "sema", "verdict")
load(":library.bzl", "ADA_EXTENSIONS")
load(":providers.bzl", "SparkInfo", "artifacts", "gather")
load(":toolchain.bzl", "TOOLCHAIN_ATTRS")

# Other rule sets keep Ada sources in these attributes too.
_SOURCE_ATTRIBUTES = ["srcs", "subunits", "main"]

# A target with this tag gives its contracts to others, but no findings.
_OPT_OUT_TAG = "no-sparkcheck"

def _sources(ctx):
    files = [f for name in _SOURCE_ATTRIBUTES for f in getattr(ctx.rule.files, name, [])]
    return depset([f for f in files if f.extension.lower() in ADA_EXTENSIONS]).to_list()

def _setting(ctx, name, default):
    return getattr(ctx.rule.attr, name) if ctx.rule.kind == "spark_library" else default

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

def _analyse(ctx, sources, deps):
    """Declares the actions up to proof. Returns the artifacts by kind, and the findings."""
    mode = _setting(ctx, "mode", "all")
    pragmas = ctx.rule.files.configuration if ctx.rule.kind == "spark_library" else []
    files = [parse(ctx, f, _name(ctx, f)) for f in sources]
    configuration = [parse(ctx, f, _name(ctx, f)) for f in pragmas]
    cut = interface(ctx, files, [_stem(ctx, f) for f in sources], configuration)
    lowered = {stem: sema(ctx, stem, units, cut.bundle, deps) for stem, units in cut.units.items()}
    generated = effects(ctx, {stem: unit.skeleton for stem, unit in lowered.items()}, deps)
    flows = [flow(ctx, stem, unit.ir, generated.slices[stem]) for stem, unit in lowered.items()]

    legality = [unit.findings for unit in lowered.values()]
    findings = [cut.findings] + legality
    if mode != "check":
        findings += [f.findings for f in flows]
    if mode in ["prove", "all"]:
        level = _setting(ctx, "level", 0)
        findings += [proof(ctx, stem, unit.ir, generated.slices[stem], level) for stem, unit in lowered.items()]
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
    if ctx.rule.kind == "spark_check":
        return []  # it has these output groups already
    deps = getattr(ctx.rule.attr, "deps", [])
    deps = gather(deps if type(deps) == "list" else [])
    sources = _sources(ctx)
    if not sources:
        return [deps, OutputGroupInfo(spark_check = deps.closure.verdicts)]

    own, findings = _analyse(ctx, sources, deps)
    renderings = []
    if not ctx.label.workspace_name and _OPT_OUT_TAG not in ctx.rule.attr.tags:
        reported = report(ctx, findings, own["listings"], deps.closure.public_listings, _setting(ctx, "mode", "all"))
        own.update(reports = [reported.report], verdicts = [verdict(ctx, reported.report)])
        renderings = reported.renderings
    info = SparkInfo(own = artifacts(own), closure = artifacts(own, [deps.closure]))
    return [info, OutputGroupInfo(spark_check = info.closure.verdicts, spark_report = depset(renderings))]

spark_aspect = aspect(
    implementation = _spark_aspect_impl,
    attr_aspects = ["deps"],
    attrs = TOOLCHAIN_ATTRS,
    doc = "Verifies the Ada sources of a target and of its dependencies, for the output group spark_check.",
)
