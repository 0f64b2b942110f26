"""The repositories with which Bazel 4 builds the checker.

They are made of the host's Go, Go modules and one Debian package. WORKSPACE
loads nothing from rules_go, so they are fetched only when a Go target is built.
"""

# The last release that runs on Bazel 4.
_RULES_GO = "github.com/bazelbuild/rules_go@v0.33.0"
_RULES_GO_SUM = "h1:WW9CHmFxbE+Lm4qiLOFAPogmiAUzZtvQsWxUcm4wwaU="

# Today's compiler and assembler must be told the package.
_PATCHES = [
    ("go/private/rules/binary.bzl", "tool compile -o", "tool compile -p main -o"),
    ("go/tools/builders/asm.go", "asmhdr string) (", "asmhdr string, flags ...string) ("),
    ("go/tools/builders/asm.go", "asmargs := goenv.goTool(\"asm\")", "asmargs := append(goenv.goTool(\"asm\"), flags...)"),
    ("go/tools/builders/compilepkg.go", "srcs.hSrcs, asmHdrPath)", "srcs.hSrcs, asmHdrPath, \"-p\", packagePath)"),
    ("go/tools/builders/compilepkg.go", "sSrc.filename, asmFlags,", "sSrc.filename, append(asmFlags, \"-p\", packagePath),"),
]

_PINS = [Label("//:go.mod"), Label("//:go.sum")]

def _root(ctx):
    """Returns the checkout. The rule runs again when the versions of its modules change."""
    return [ctx.path(pin) for pin in _PINS][0].dirname

def _execute(ctx, command):
    root = _root(ctx)
    result = ctx.execute(command, environment = {"CGO_ENABLED": "0", "GOWORK": "off"}, timeout = 1800, working_directory = str(root))
    if result.return_code != 0:
        fail("{} failed:\n{}{}".format(" ".join([str(word) for word in command]), result.stdout, result.stderr))
    return result.stdout

def _list(ctx, template, arguments):
    """Returns the words of each line that "go list" prints."""
    lines = _execute(ctx, ["go", "list", "-trimpath", "-buildvcs=false", "-f", template] + arguments).splitlines()
    return [line.split(" ") for line in lines if line]

def _replace(ctx, path, old, new):
    text = ctx.read(path)
    if old not in text:
        fail("{} does not hold {}".format(path, old))
    ctx.file(path, text.replace(old, new), executable = False)

def _rules_go_impl(ctx):
    module = json.decode(_execute(ctx, ["go", "mod", "download", "-json", _RULES_GO]))
    if module["Sum"] != _RULES_GO_SUM:
        fail("{} has the checksum {}, not {}".format(_RULES_GO, module["Sum"], _RULES_GO_SUM))
    _execute(ctx, ["cp", "-R", "--no-preserve=mode", module["Dir"] + "/.", ctx.path(".")])

    for path, old, new in _PATCHES:
        _replace(ctx, path, old, new)

_rules_go = repository_rule(implementation = _rules_go_impl)

def _skylib_impl(ctx):
    root = _root(ctx)
    _execute(ctx, ["tools/setup", "--unpack", "bazel-skylib"])
    _execute(ctx, ["cp", "-R", "{}/.cache/debian/bazel-skylib/usr/share/bazel/tools/skylib/.".format(root), ctx.path(".")])

_skylib = repository_rule(implementation = _skylib_impl)

def _sdk_impl(ctx):
    template = ctx.path(Label("@io_bazel_rules_go//go/private:BUILD.sdk.bazel"))
    goroot, goos, goarch = _execute(ctx, ["go", "env", "GOROOT", "GOOS", "GOARCH"]).splitlines()
    platform = goos + "_" + goarch
    tools = "pkg/tool/" + platform
    for path in ["lib", "pkg/include", "src"] + [tools + "/" + tool for tool in ["asm", "compile", "link"]]:
        ctx.symlink(goroot + "/" + path, path)

    # The command takes the folder of its real file for the SDK.
    _execute(ctx, ["install", "-D", goroot + "/bin/go", ctx.path("bin/go")])

    # Go no longer comes with these compiled, and rules_go expects them.
    ctx.report_progress("Compiling the standard library")
    _execute(ctx, ["go", "build", "-trimpath", "-o", ctx.path(tools + "/pack"), "cmd/pack"])
    for path, archive in _list(ctx, "{{if .Export}}{{.ImportPath}} {{.Export}}{{end}}", ["-export", "std"]):
        _execute(ctx, ["install", "-D", "-m", "644", archive, ctx.path("pkg/{}/{}.a".format(platform, path))])

    ctx.file("ROOT")
    substitutions = {"{exe}": "", "{goarch}": goarch, "{goos}": goos, "{rules_go_repo_name}": "io_bazel_rules_go"}
    ctx.template("BUILD.bazel", template, substitutions, executable = False)

_sdk = repository_rule(implementation = _sdk_impl)

def _repository_name(module):
    """Returns the name that Gazelle gives a module: org_golang_x_text for golang.org/x/text."""
    host, _, path = module.lower().partition("/")
    return "_".join(reversed(host.split(".")) + [path]).replace("/", "_").replace("-", "_").replace(".", "_")

def _library_name(package):
    """Returns the name that Gazelle gives a package's library: its last element but a major version."""
    elements = package.split("/")
    is_version = elements[-1].startswith("v") and elements[-1][1:].isdigit()
    return elements[-2 if is_version else -1].replace(".", "_")

def _label(package, modules):
    """Returns the label of a package, or None if it is in none of the modules."""
    holders = [module for module in modules if (package + "/").startswith(module + "/")]
    if not holders:
        return None
    module = max(holders)
    return "@{}//{}:{}".format(_repository_name(module), package[len(module) + 1:], _library_name(package))

_LIBRARY = """load("@io_bazel_rules_go//go:def.bzl", "go_library")

go_library(name = "{}", importpath = "{}", srcs = {}, embedsrcs = {}, deps = {}, visibility = ["//visibility:public"])
"""

# The go command checks the module against go.sum, and chooses the files for this platform.
def _module_impl(ctx):
    fields = ["{{join .%s \",\"}}" % field for field in ["GoFiles", "SFiles", "HFiles", "EmbedFiles", "Imports"]]
    for words in _list(ctx, " ".join(["{{.ImportPath}}"] + fields + ["{{.Dir}}"]), ["-e", ctx.attr.module + "/..."]):
        package, origin = words[0], " ".join(words[6:])
        go, assembly, headers, embedded, imports = [word.split(",") if word else [] for word in words[1:6]]
        folder = "." + package[len(ctx.attr.module):]
        sources = go + assembly + headers
        for name in sources + embedded:
            if not ctx.path(folder + "/" + name).exists:
                ctx.symlink(origin + "/" + name, folder + "/" + name)
        deps = [_label(path, ctx.attr.modules) for path in imports]
        ctx.file(folder + "/BUILD.bazel", _LIBRARY.format(_library_name(package), package, sources, embedded, [dep for dep in deps if dep]))

_module = repository_rule(implementation = _module_impl, attrs = {"module": attr.string(), "modules": attr.string_list()})

def _files_impl(ctx):
    for path, content in ctx.attr.files.items():
        ctx.file(path, content, executable = False)

_files = repository_rule(implementation = _files_impl, attrs = {"files": attr.string_dict()})

def _native_rules(language, kinds):
    macros = ["def {0}_{1}(**kwargs):\n    native.{0}_{1}(**kwargs)\n".format(language, kind) for kind in kinds]
    _files(name = "rules_" + language, files = {language + "/BUILD.bazel": "", language + "/defs.bzl": "".join(macros)})

def _required_impl(ctx):
    lines = [line.strip().split(" ") for line in ctx.read(_PINS[0]).splitlines() if line.startswith("\t")]
    ctx.file("BUILD.bazel")
    ctx.file("modules.bzl", "MODULES = {}\n".format([words[0] for words in lines]), executable = False)

required_modules = repository_rule(implementation = _required_impl, doc = "Lists the modules of go.mod in modules.bzl.")

# buildifier: disable=unnamed-macro
def go_repositories(modules):
    """Declares rules_go with what it needs, and a repository for each module.

    Args:
      modules: the paths of the modules that go.mod requires.
    """
    _rules_go(name = "io_bazel_rules_go")
    _skylib(name = "bazel_skylib")
    _sdk(name = "go_sdk")
    native.register_toolchains("@go_sdk//:all")
    no_analyser = "alias(name = 'nogo', actual = '@io_bazel_rules_go//:default_nogo', visibility = ['//visibility:public'])"
    _files(name = "io_bazel_rules_nogo", files = {"BUILD.bazel": no_analyser})

    # Bazel's own toolchains load these, and would download them.
    _native_rules("cc", ["binary", "library", "proto_library", "toolchain", "toolchain_suite"])
    _native_rules("java", ["binary", "import", "runtime", "toolchain"])
    for module in modules:
        _module(name = _repository_name(module), module = module, modules = modules)
