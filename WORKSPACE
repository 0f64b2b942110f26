workspace(name = "sparkcheck")

load("//aspects:repositories.bzl", "sparkcheck_repositories")

sparkcheck_repositories()
