"""The module extension that stands in for repositories.bzl under Bzlmod."""

load("//aspects:repositories.bzl", "sparkcheck_repositories")

def _host_impl(_):
    sparkcheck_repositories()

host = module_extension(implementation = _host_impl)
