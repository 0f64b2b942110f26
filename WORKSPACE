workspace(name = "sparkcheck")

load("//aspects:repositories.bzl", "sparkcheck_repositories")

sparkcheck_repositories()

# The rest is for "bazel build //tools/sparkcheck".
load("//tools/rulesgo:repositories.bzl", "go_repositories", "required_modules")

required_modules(name = "go_mod")

load("@go_mod//:modules.bzl", "MODULES")

go_repositories(MODULES)
