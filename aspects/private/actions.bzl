"""One function for each action. Each only wires files to the flags of "sparkcheck action"."""

load(":toolchain.bzl", "SparkToolchainInfo")

# The version of these flags. A checker that speaks another refuses to run.
PROTOCOL = 1

def target_name(ctx):
    """Returns the label as a BUILD file has it. From Bazel 6 on, str() marks the main repository."""
    return str(ctx.label) if ctx.label.workspace_name else str(ctx.label).lstrip("@")

def _file(ctx, name):
    return ctx.actions.declare_file("{}.spark/{}".format(ctx.label.name, name))

def _toolchain(ctx):
    return ctx.attr._toolchain[SparkToolchainInfo]

def _files(value):
    return value if type(value) == "depset" else depset(value)

def _run(ctx, stage, message, inputs, outputs, settings = {}, tools = []):
    """Runs a stage. Inputs, outputs and settings each map a flag to its values."""
    args = ctx.actions.args()
    args.use_param_file("@%s", use_always = True)
    args.set_param_file_format("multiline")
    args.add(stage)
    args.add(PROTOCOL, format = "--protocol=%s")
    for flags in [settings, inputs, outputs]:
        for flag, values in flags.items():
            args.add_all(values, format_each = "--" + flag + "=%s")
    ctx.actions.run(
        arguments = ["action", args],
        executable = _toolchain(ctx).checker,
        execution_requirements = {"supports-workers": "1", "worker-key-mnemonic": "Spark"},
        inputs = depset(transitive = [_files(value) for value in inputs.values()] + tools),
        mnemonic = "Spark" + stage.capitalize(),
        outputs = [f for files in outputs.values() for f in files],
        progress_message = message,
    )

def pragma_file(ctx, name, text):
    """Returns a file that holds the text."""
    out = _file(ctx, name + ".adc")
    ctx.actions.write(out, text)
    return out

def parse(ctx, source, name, symbols = {}):
    """Parses a file, whose name within the target is given. Returns its syntax and listing."""
    out = struct(name = source.short_path, syntax = _file(ctx, name + ".syntax"), listing = _file(ctx, name + ".listing"))
    _run(
        ctx,
        "parse",
        "Parsing " + source.short_path,
        settings = {"name": [out.name], "symbol": ["=".join(item) for item in symbols.items()]},
        inputs = {"source": [source]},
        outputs = {"syntax-out": [out.syntax], "listing-out": [out.listing]},
    )
    return out

def interface(ctx, files, stems, configuration, dialect):
    """Cuts parsed files, each with its stem, into the target's bundle and the units of each stem."""
    out = struct(
        bundle = _file(ctx, "target.bundle"),
        findings = _file(ctx, "target.findings"),
        units = {stem: _file(ctx, stem + ".units") for stem in stems},
    )
    _run(
        ctx,
        "interface",
        "Collecting the units of {}".format(target_name(ctx)),
        settings = {
            "dialect": [dialect],
            "file-stem": stems,
            "name": [f.name for f in files],
            "stem": out.units.keys(),
            "target": [target_name(ctx)],
        },
        inputs = {"syntax": [f.syntax for f in files], "configuration": [f.syntax for f in configuration]},
        outputs = {"bundle-out": [out.bundle], "findings-out": [out.findings], "units-out": out.units.values()},
    )
    return out

def listing(ctx, bundle, listings):
    """Keeps the listings that other targets' reports can need, so that other edits leave those alone."""
    out = _file(ctx, "target.listing")
    _run(
        ctx,
        "listing",
        "Listing the interface of {}".format(target_name(ctx)),
        inputs = {"bundle": [bundle], "listing": listings},
        outputs = {"listing-out": [out]},
    )
    return out

def publish(ctx, files):
    """Returns copies of files, for other targets to read.

    When an action runs again, Bazel examines every action that reads one of its
    outputs, even if the bytes are the same. A copy is not made again then, so
    the examination ends with it, and does not spread over the repository.

    Args:
      ctx: the context of the aspect.
      files: a list of the target's artifacts.
    """
    copies = [_file(ctx, "public." + f.extension) for f in files]
    _run(ctx, "publish", "Publishing {}".format(target_name(ctx)), inputs = {"original": files}, outputs = {"copy-out": copies})
    return copies

def sema(ctx, stem, units, bundle, deps, trusted):
    """Resolves and lowers the units of a stem. Returns their IR, findings and skeletons."""
    out = struct(ir = _file(ctx, stem + ".ir"), findings = _file(ctx, stem + ".legality"), skeleton = _file(ctx, stem + ".skeleton"))
    _run(
        ctx,
        "sema",
        "Analysing {} in {}".format(stem, target_name(ctx)),
        settings = {"trusted": [trusted]},
        inputs = {"units": [units], "bundle": [bundle], "direct": deps.own.bundles, "closure": deps.closure.bundles},
        outputs = {"ir-out": [out.ir], "findings-out": [out.findings], "skeleton-out": [out.skeleton]},
    )
    return out

def effects(ctx, skeletons, deps):
    """Generates the target's contracts from the skeleton of each stem. Returns them, and each stem's slice."""
    out = struct(effects = _file(ctx, "target.effects"), slices = {stem: _file(ctx, stem + ".slice") for stem in skeletons})
    _run(
        ctx,
        "effects",
        "Generating the contracts of {}".format(target_name(ctx)),
        inputs = {"skeleton": skeletons.values(), "effects": deps.closure.effects},
        outputs = {"effects-out": [out.effects], "slice-out": out.slices.values()},
    )
    return out

def flow(ctx, stem, ir, slice):
    """Analyses the flow of the units of a stem. Returns their findings and summaries."""
    out = struct(findings = _file(ctx, stem + ".flow"), summary = _file(ctx, stem + ".summary"))
    _run(
        ctx,
        "flow",
        "Analysing the flow of {} in {}".format(stem, target_name(ctx)),
        inputs = {"ir": [ir], "slice": [slice]},
        outputs = {"findings-out": [out.findings], "summary-out": [out.summary]},
    )
    return out

def proof(ctx, stem, ir, slice, level):
    """Proves the units of a stem. Returns their findings."""
    out = _file(ctx, stem + ".proof")
    _run(
        ctx,
        "proof",
        "Proving {} in {}".format(stem, target_name(ctx)),
        settings = {"level": [level]},
        inputs = {"ir": [ir], "slice": [slice], "z3": [_toolchain(ctx).z3], "cvc5": [_toolchain(ctx).cvc5]},
        outputs = {"findings-out": [out]},
        tools = [_toolchain(ctx).solver_files],
    )
    return out

def policy(ctx, lowered, slices, demands):
    """Holds what sema made of each stem to a SparkPolicyInfo. Returns the findings."""
    out = _file(ctx, "target.policy")
    _run(
        ctx,
        "policy",
        "Applying the policy to {}".format(target_name(ctx)),
        settings = {
            "forbid": demands.forbidden,
            "forbidden-unit": demands.forbidden_units,
            "require": demands.required_contracts,
            "restriction": demands.restrictions,
        },
        inputs = {"ir": [unit.ir for unit in lowered], "legality": [unit.findings for unit in lowered], "slice": slices},
        outputs = {"findings-out": [out]},
    )
    return out

def program(ctx, scope, elaboration, mains = [], main_summaries = []):
    """Checks what only the summaries in a scope can show. Returns the findings, and the graph as a report."""
    out = struct(findings = _file(ctx, "program.findings"), graph = _file(ctx, "program.graph"))
    _run(
        ctx,
        "program",
        "Checking the program of {}".format(target_name(ctx)),
        settings = {"main": mains, "elaboration": [elaboration]},
        inputs = {"main-summary": main_summaries, "summary": scope.summaries, "trusted-summary": scope.trusted_summaries},
        outputs = {"findings-out": [out.findings], "graph-out": [out.graph]},
    )
    return out

def report(ctx, findings, listings, other_listings, demands, waivers = [], included = []):
    """Gives findings their positions. Returns the report, and its renderings with the included reports."""
    text, sarif, baseline, out = [_file(ctx, "report." + ending) for ending in ["txt", "sarif", "baseline", "pb"]]
    _run(
        ctx,
        "report",
        "Reporting on {}".format(target_name(ctx)),
        settings = {
            "assurance": [demands.assurance],
            "mode": [demands.mode],
            "target": [target_name(ctx)],
            "warnings-as-errors": [demands.warnings_as_errors],
        },
        inputs = {
            "baseline": demands.baseline,
            "findings": findings,
            "include": included,
            "listing": listings,
            "other-listing": other_listings,
            "waivers": waivers,
        },
        outputs = {"baseline-out": [baseline], "report-out": [out], "sarif-out": [sarif], "text-out": [text]},
    )
    return struct(report = out, renderings = [text, sarif, baseline])

def page(ctx, reports, listings):
    """Returns the reports as one page of HTML, with the sources in the listings."""
    out = _file(ctx, "report.html")
    _run(
        ctx,
        "page",
        "Writing the page of {}".format(target_name(ctx)),
        inputs = {"listing": listings, "report": reports},
        outputs = {"html-out": [out]},
    )
    return out

def trust(ctx, legality, listings):
    """Returns the report of a target that is not checked, which lists its units as assumptions."""
    out = _file(ctx, "report.pb")
    _run(
        ctx,
        "trust",
        "Taking {} on trust".format(target_name(ctx)),
        inputs = {"legality": legality, "listing": listings},
        outputs = {"report-out": [out]},
    )
    return out

def verdict(ctx, report, require_spark = False):
    """Prints a report's findings and fails on them. Returns a file that exists only after a pass."""
    out = _file(ctx, "passed")
    _run(
        ctx,
        "verdict",
        "Checking {}".format(target_name(ctx)),
        settings = {"require-spark": [require_spark]},
        inputs = {"report": [report]},
        outputs = {"stamp-out": [out]},
    )
    return out
