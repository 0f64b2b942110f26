"""What the aspect hands from a target to those that depend on it."""

SparkInfo = provider(
    doc = "The artifacts of a target. Each field is a struct of depsets of File, named in KINDS.",
    fields = {
        "closure": "Those of the target and of everything that it depends on.",
        "own": "Those of the target itself or, if it has no sources, of the targets that it groups.",
    },
)

KINDS = [
    "bundles",
    "effects",
    "legality",  # the findings of sema, which hold the waivers
    "listings",
    "public_listings",  # those of the files that the bundles come from
    "reports",
    "summaries",
    "trusted_summaries",  # those of the targets that are not checked
    "verdicts",
]

def artifacts(direct = {}, transitive = []):
    """Returns a struct of depsets.

    Args:
      direct: a list of files for some of the KINDS.
      transitive: other such structs to include, which may lack some kinds.
    """
    return struct(**{
        kind: depset(direct.get(kind, []), transitive = [getattr(t, kind) for t in transitive if hasattr(t, kind)], order = "topological")
        for kind in KINDS
    })

def gather(targets):
    """Returns the SparkInfo of a group of targets."""
    infos = [t[SparkInfo] for t in targets if SparkInfo in t]
    return SparkInfo(
        closure = artifacts(transitive = [i.closure for i in infos]),
        own = artifacts(transitive = [i.own for i in infos]),
    )
