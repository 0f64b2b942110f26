"""The programs that the actions run."""

SparkToolchainInfo = provider(
    doc = "The checker and its solvers.",
    fields = {
        "checker": "File: the sparkcheck binary.",
        "cvc5": "File: the cvc5 binary.",
        "solver_files": "depset of File: everything that the solvers need.",
        "z3": "File: the Z3 binary.",
    },
)

def _spark_toolchain_impl(ctx):
    return [SparkToolchainInfo(
        checker = ctx.file.checker,
        cvc5 = ctx.file.cvc5,
        solver_files = depset([ctx.file.z3, ctx.file.cvc5] + ctx.files.solver_data),
        z3 = ctx.file.z3,
    )]

def _program(doc):
    return attr.label(allow_single_file = True, cfg = "exec", doc = doc, mandatory = True)

spark_toolchain = rule(
    implementation = _spark_toolchain_impl,
    attrs = {
        "checker": attr.label(
            allow_single_file = True,
            cfg = "exec",
            default = Label("@sparkcheck_checker//:sparkcheck"),
            doc = "The sparkcheck binary. By default, the one that comes with the rules.",
        ),
        "cvc5": _program("The cvc5 binary."),
        "solver_data": attr.label_list(allow_files = True, cfg = "exec", doc = "Other files that the solvers need."),
        "z3": _program("The Z3 binary."),
    },
    doc = "Names a checker and solvers, for --@sparkcheck//aspects:toolchain.",
)

TOOLCHAIN_ATTRS = {
    "_toolchain": attr.label(default = Label("//aspects:toolchain"), providers = [SparkToolchainInfo]),
}
