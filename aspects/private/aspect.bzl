"""The aspect that runs the stages on a target's Ada sources."""

load(
    ":actions.bzl",
    "effects",
    "flow",
    "interface",
    "listing",
    "page",
    "parse",
    "policy",
    "pragma_file",
    "program",
    "proof",
    "publish",
    "report",
    "sema",
    "trust",
    "verdict",
)
load(":library.bzl", "ADA_EXTENSIONS")
load(":policy.bzl", "POLICY_ATTRS", "demands_on")
load(":providers.bzl", "SparkInfo", "artifacts", "gather")
load(":toolchain.bzl", "TOOLCHAIN_ATTRS")

# Other rule sets keep Ada sources in these attributes too.
_SOURCE_ATTRIBUTES = ["srcs", "subunits", "main"]

# A target with this tag gives its contracts to others, but no findings.
OPT_OUT_TAG = "no-sparkcheck"

def _sources(ctx):
    # A rule without deps, such as a filegroup or a genrule, only hands its files on.
    if not hasattr(ctx.rule.attr, "deps"):
        return []
    files = [f for name in _SOURCE_ATTRIBUTES for f in getattr(ctx.rule.files, name, [])]
    return depset([f for f in files if f.extension.lower() in ADA_EXTENSIONS]).to_list()

def _main(ctx, sources):
    """Returns the source of a program's main subprogram, as rules_ada chooses it, or None."""
    if not hasattr(ctx.rule.files, "main"):
        return None
    candidates = [f for f in ctx.rule.files.main or sources if f.extension.lower() == "adb"]
    return candidates[0] if candidates else None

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

def _configuration(ctx, demands, trusted):
    """Returns the files of pragmas for the target, the weakest first."""
    files = list(demands.configuration)

    # Others would rely on what a restriction implies, such as a null Global, and nothing would check it.
    if demands.draft_restrictions and not trusted:
        files.append(pragma_file(ctx, "policy", "pragma Restrictions ({});\n".format(", ".join(demands.draft_restrictions))))
    if _library_attr(ctx, "pragmas"):
        files.append(pragma_file(ctx, "pragmas", ctx.rule.attr.pragmas))
    if _library_attr(ctx, "configuration"):
        files += ctx.rule.files.configuration
    return depset(files).to_list()

def _analyse(ctx, sources, deps, demands, trusted):
    """Declares the actions up to flow analysis. Returns their outputs, and the artifacts for others by kind."""
    files = [parse(ctx, f, _name(ctx, f), _library_attr(ctx, "symbols") or {}) for f in sources]
    configuration = [parse(ctx, f, _name(ctx, f)) for f in _configuration(ctx, demands, trusted)]
    dialect = _library_attr(ctx, "dialect") or ("current" if ctx.label.workspace_name else demands.dialect)
    cut = interface(ctx, files, [_stem(ctx, f) for f in sources], configuration, dialect)
    lowered = {stem: sema(ctx, stem, units, cut.bundle, deps, trusted) for stem, units in cut.units.items()}
    generated = effects(ctx, {stem: unit.skeleton for stem, unit in lowered.items()}, deps)
    flows = {stem: flow(ctx, stem, unit.ir, generated.slices[stem]) for stem, unit in lowered.items()}

    listings = [f.listing for f in files + configuration]

    # The bundle goes alone, so that the sema of others need not wait for this target's.
    bundles = publish(ctx, [cut.bundle])
    public_effects, public_listing = publish(ctx, [generated.effects, listing(ctx, cut.bundle, listings)])
    return struct(cut = cut, flows = flows, lowered = lowered, slices = generated.slices), {
        "bundles": bundles,
        "effects": [public_effects],
        "legality": [unit.findings for unit in lowered.values()],
        "listings": listings,
        "public_listings": [public_listing],
        "trusted_summaries" if trusted else "summaries": [f.summary for f in flows.values()],
    }

def _findings(ctx, analysed, demands):
    """Returns the findings of the stages that the policy asks for."""
    findings = [analysed.cut.findings] + [unit.findings for unit in analysed.lowered.values()]
    if demands.mode != "check":
        findings += [f.findings for f in analysed.flows.values()]
    if demands.mode == "all":
        findings += [proof(ctx, stem, unit.ir, analysed.slices[stem], demands.level) for stem, unit in analysed.lowered.items()]
    if demands.required_contracts or demands.forbidden or demands.forbidden_units or demands.restrictions:
        findings.append(policy(ctx, analysed.lowered.values(), analysed.slices.values(), demands))
    return findings

def _report_on_library(ctx, findings, own, deps, demands):
    reported = report(ctx, findings, own["listings"], deps.closure.public_listings, demands)
    return reported, page(ctx, [reported.report], own["listings"])

def _report_on_program(ctx, findings, own, deps, demands, main_summary):
    closure = artifacts(own, [deps.closure])

    # The rules that have a main build with GNAT.
    whole = program(ctx, closure, "gnat", main_summaries = [main_summary])
    included = depset([whole.graph], transitive = [deps.closure.reports])
    reported = report(
        ctx,
        findings + [whole.findings],
        own["listings"],
        deps.closure.listings,
        demands,
        waivers = deps.closure.legality,
        included = included,
    )
    return reported, page(ctx, depset([reported.report], transitive = [included]), closure.listings)

def _spark_aspect_impl(_, ctx):
    if ctx.rule.kind in ["spark_check", "spark_test"]:
        return []  # it has these providers already
    deps = getattr(ctx.rule.attr, "deps", [])
    deps = gather(deps if type(deps) == "list" else [])
    sources = _sources(ctx)
    if not sources:
        return [deps, OutputGroupInfo(spark_check = deps.closure.verdicts)]

    demands = demands_on(ctx, _library_attr(ctx, "policy"))
    trusted = bool(ctx.label.workspace_name) or OPT_OUT_TAG in ctx.rule.attr.tags
    analysed, own = _analyse(ctx, sources, deps, demands, trusted)
    main = _main(ctx, sources)
    renderings = []
    if trusted:
        own.update(reports = [trust(ctx, own["legality"], own["listings"])])
    else:
        findings = _findings(ctx, analysed, demands)
        if main and demands.mode != "check":
            reported, html = _report_on_program(ctx, findings, own, deps, demands, analysed.flows[_stem(ctx, main)].summary)
        else:
            reported, html = _report_on_library(ctx, findings, own, deps, demands)
        own.update(reports = [reported.report], verdicts = [verdict(ctx, reported.report)])
        renderings = reported.renderings + [html]

    # Whoever reports on a program reports on all of it.
    info = SparkInfo(own = artifacts(own, [struct(reports = deps.closure.reports)] if main else []), closure = artifacts(own, [deps.closure]))
    return [info, OutputGroupInfo(spark_check = info.closure.verdicts, spark_report = depset(renderings))]

spark_aspect = aspect(
    implementation = _spark_aspect_impl,
    attr_aspects = ["deps"],
    attrs = dict(TOOLCHAIN_ATTRS, **POLICY_ATTRS),
    doc = "Verifies the Ada sources of a target and of its dependencies, for the output group spark_check.",
)
