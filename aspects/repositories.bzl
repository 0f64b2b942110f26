"""What a WORKSPACE file calls to set up sparkcheck."""

load("//aspects/private:host.bzl", "host_checker", "host_solvers")

# buildifier: disable=unnamed-macro
def sparkcheck_repositories():
    """Declares the repositories that hold the checker and this machine's solvers."""
    host_checker(name = "sparkcheck_checker")
    host_solvers(name = "sparkcheck_solvers")
