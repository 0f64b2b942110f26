"""Rules that verify SPARK programs. See docs/bazel.md."""

load("//aspects/private:aspect.bzl", _spark_aspect = "spark_aspect")
load("//aspects/private:check.bzl", _spark_check = "spark_check", _spark_test = "spark_test")
load("//aspects/private:library.bzl", "spark_library_macro")
load("//aspects/private:policy.bzl", "spark_policy_macro")
load("//aspects/private:toolchain.bzl", _spark_toolchain = "spark_toolchain")

spark_aspect = _spark_aspect
spark_check = _spark_check
spark_library = spark_library_macro
spark_policy = spark_policy_macro
spark_test = _spark_test
spark_toolchain = _spark_toolchain
