"""Build the Cython kernels. Everything else is declared in pyproject.toml."""

import contextlib
import os
import sys
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

JOBS = os.cpu_count() or 1
FLAGS = [
    "-O2",
    "-g0",
    "-finline-limit=200",
    "-fno-tree-slp-vectorize",  # its paired stores stall the decoder's next loads
    "-Wno-sign-compare",
    "-Wno-unused-function",
]


class BuildKernels(build_ext):
    def finalize_options(self) -> None:
        super().finalize_options()
        self.parallel = self.parallel or JOBS

    def run(self) -> None:
        super().run()
        # Python started in the checkout imports it in place of the installed copy,
        # so the checkout needs the kernels too. A read-only one goes without.
        if not self.inplace:
            with contextlib.suppress(Exception):
                self.copy_extensions_to_source()


if sys.byteorder != "little":
    sys.exit("nx-succinct needs a little-endian machine")

kernels = [
    Extension(
        ".".join(path.with_suffix("").parts),
        [path.as_posix()],
        extra_compile_args=FLAGS,
    )
    for path in sorted(Path("nx_succinct").rglob("*.pyx"))
]

setup(
    cmdclass={"build_ext": BuildKernels},
    ext_modules=cythonize(
        kernels,
        build_dir="build/cython",
        nthreads=JOBS if sys.platform == "linux" else 0,  # its workers must fork
        compiler_directives={
            "language_level": 3,
            "cdivision": True,
            "auto_pickle": False,
        },
    ),
)
