"""What a WORKSPACE file calls to set up sparkcheck."""

load("//aspects/private:host.bzl", "host_checker", "host_solvers")

# buildifier: disable=unnamed-macro
def sparkcheck_repositories():
    """Declares the repositories that hold the checker and this machine's solvers."""
    host_checker(name = "sparkcheck_checker")
    host_solvers(name = "sparkcheck_solvers")

def _no_coverage_tools_impl(ctx):
    empty = "filegroup(name = \"{}\", visibility = [\"//visibility:public\"])\n"
    ctx.file("BUILD.bazel", empty.format("coverage_report_generator") + empty.format("lcov_merger"))

_no_coverage_tools = repository_rule(implementation = _no_coverage_tools_impl)

# buildifier: disable=unnamed-macro
def sparkcheck_without_coverage():
    """Lets tests run without a network, by leaving out the tools of "bazel coverage"."""
    _no_coverage_tools(name = "remote_coverage_tools")
