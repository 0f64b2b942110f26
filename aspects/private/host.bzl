"""Repository rules that take the checker and the solvers from this machine."""

_SOURCE_FOLDERS = ["frontend", "proto", "stages", "tools"]

# Nothing about the machine or the checkout may reach the binary, since its
# digest is part of every action's cache key.
_GO_FLAGS = ["-trimpath", "-buildvcs=false", "-mod=readonly", "-ldflags=-s -w -buildid="]

def _execute(ctx, command, **kwargs):
    result = ctx.execute(command, **kwargs)
    if result.return_code != 0:
        fail("{} failed:\n{}{}".format(" ".join([str(word) for word in command]), result.stdout, result.stderr))
    return result.stdout

def _watch_sources(ctx, root):
    """Makes Bazel run the rule again when a source of the checker changes."""
    listing = _execute(
        ctx,
        ["find", "-L"] + _SOURCE_FOLDERS + ["-name", "testdata", "-prune", "-o", "-type", "f", "!", "-name", "*_test.go", "!", "-name", "*.bazel", "-print"],
        working_directory = str(root),
    )
    for path in sorted(listing.splitlines()) + ["go.sum"]:
        if hasattr(ctx, "watch"):
            ctx.watch(root.get_child(path))
        else:
            ctx.path(ctx.attr._go_mod.relative(":" + path))

def _build(ctx, root):
    go = ctx.which("go")
    if not go:
        fail("sparkcheck is built from its sources here, but there is no \"go\" on PATH. " +
             "Install Go, or use a release archive, which holds the checker.")
    _watch_sources(ctx, root)
    ctx.report_progress("Building sparkcheck with " + str(go))
    _execute(
        ctx,
        [go, "build"] + _GO_FLAGS + ["-o", ctx.path("sparkcheck"), "./tools/sparkcheck"],
        environment = {"CGO_ENABLED": "0", "GOWORK": "off"},
        timeout = 1800,
        working_directory = str(root),
    )

def _host_checker_impl(ctx):
    root = ctx.path(ctx.attr._go_mod).dirname
    prebuilt = root.get_child("prebuilt").get_child("sparkcheck")
    if prebuilt.exists:
        ctx.symlink(prebuilt, "sparkcheck")
    else:
        _build(ctx, root)
    ctx.file("BUILD.bazel", "exports_files([\"sparkcheck\"])\n")

host_checker = repository_rule(
    implementation = _host_checker_impl,
    attrs = {"_go_mod": attr.label(default = Label("//:go.mod"))},
    doc = "The checker of a release archive, or else one built with this machine's Go.",
)

def _host_solvers_impl(ctx):
    versions = []
    for name in ["z3", "cvc5"]:
        path = ctx.which(name)
        if not path:
            fail("sparkcheck needs the solver \"{0}\", which is not on PATH. On Debian: apt-get install {0}".format(name))
        ctx.symlink(path, name)
        versions.append(_execute(ctx, [path, "--version"]).split("\n")[0] + "\n")

    # A solver may be a small program on top of a shared library, and then its
    # own bytes do not tell its version.
    ctx.file("versions.txt", "".join(versions), executable = False)
    ctx.file("BUILD.bazel", "exports_files([\"cvc5\", \"versions.txt\", \"z3\"])\n")

host_solvers = repository_rule(
    implementation = _host_solvers_impl,
    doc = "The Z3 and cvc5 on PATH.",
    environ = ["PATH"],
    local = True,
)
