"""Build the Cython modules. Everything else is declared in pyproject.toml.

Each is built beside its source, since Python started in a checkout imports that, and a
wheel takes it from there. It is built again only if the hash of all that goes into it has
changed: times would not do, as pip unpacks a new Cython for every build.
"""

import gc
import hashlib
import multiprocessing
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import Cython
from Cython.Build import cythonize
from Cython.Build.Dependencies import create_dependency_tree
from setuptools import Extension, setup
from setuptools.command.build import build
from setuptools.command.build_ext import build_ext

JOBS = os.cpu_count() or 1
PACKAGE = Path("nx_succinct")
HEADER = PACKAGE / "bits" / "portability.h"
STAMPS = Path("build", "stamps")
RUNTIME = "nx_succinct._cython"  # Cython's own helpers, compiled once for all modules

CYTHON_OPTIONS = {
    "shared_utility_qualified_name": RUNTIME,
    "shared_utility_features_disabled": ["AutoPickle", "MemoryView"],
    "compiler_directives": {
        "language_level": 3,
        "cdivision": True,
        "auto_pickle": False,
        "binding": False,  # a module whose functions become methods turns it on
        "emit_code_comments": False,
    },
}
# Where the C that Cython 3.3 writes would crash once memory has run out.
MENDS = {
    # A list comprehension frees the item twice that it cannot append.
    rb"(result = PyList_Append\(list, x\);\s+)(Py_DECREF)": rb"\1if (!result) \2",
    # Python and NumPy may then fail with no exception, which a traceback takes for granted.
    rb"(static void __Pyx_AddTraceback\([^)]*\) {)": rb"""\1
    if (!PyErr_Occurred())
        PyErr_SetString(PyExc_MemoryError, "a call failed and gave no cause");""",
    # Then there may be no traceback either, which a `return` from an `except` lets go of.
    rb"__Pyx_DECREF(\(__pyx_t_\d+\); __pyx_t_\d+ = 0;\s+goto )": rb"__Pyx_XDECREF\1",
}

FLAGS = ["-O2", "-g0", "-pipe", "-Wno-sign-compare", "-Wno-unused-function"]
FLAGS += ["-ffp-contract=off"]  # a fused multiply-add would round otherwise than Python
# The decoder and the kernels gain from -O2, but its paired stores stall the next loads.
GCC_HOT_FLAGS = ["-fno-tree-vectorize"]
# These layers are mostly calls to Python, for which -O2 takes half as long again as -O1.
# Only a few of its passes gain anything there.
COOL_LAYERS = "columns", "convert", "kernel", "plain"
GCC_COOL_FLAGS = [
    "-O1",
    "-falign-functions",
    "-falign-jumps",
    "-falign-loops",
    "-finline-functions",
    "-finline-small-functions",
    "-fipa-ra",
    "-foptimize-sibling-calls",
    "-freorder-blocks-algorithm=stc",
    "-fstrict-aliasing",
]
GCC_FLAGS = [
    "-finline-limit=200",
    "-fno-plt",
    # Cython marks the code that runs once, at import.
    '-DCYTHON_SMALL_CODE=__attribute__((cold,optimize("O0")))',
    # These take a fifth of GCC's time, and make our code only some 2% faster.
    "-w",
    "-Wno-all",
    "-ftrack-macro-expansion=0",
    "-fno-cse-follow-jumps",
    "-fno-gcse",
    "-fno-ipa-icf",
    "-fno-rerun-cse-after-loop",
    "-fno-schedule-insns2",
    "-fno-tree-tail-merge",
]


def flags(compiler: str, module: str) -> list[str]:
    if compiler != "gcc":
        return [] if compiler == "msvc" else FLAGS
    is_cool = module.split(".")[1] in COOL_LAYERS
    return FLAGS + GCC_FLAGS + (GCC_COOL_FLAGS if is_cool else GCC_HOT_FLAGS)


def mend(source: Path) -> None:
    text = source.read_bytes()
    for fault, remedy in MENDS.items():
        text = re.sub(fault, remedy, text)
    source.write_bytes(text)


class Build(build):
    def run(self) -> None:
        # Or a wheel would get the modules that an earlier version has left there.
        if Path(self.build_lib).exists():
            shutil.rmtree(self.build_lib)
        super().run()


class BuildModules(build_ext):
    def build_extensions(self) -> None:
        modules, self.hashes = self.extensions, {}
        packaged = [Path(self.get_ext_fullpath(module.name)) for module in modules]
        self.remove_orphans()
        compiler = self.compiler_name()
        for module in modules:
            module.extra_compile_args = flags(compiler, module.name)
            self.hashes[module.name] = self.hash(module)
        self.compile([module for module in modules if not self.is_current(module)])
        self.extensions = modules
        for module, target in zip(modules, packaged, strict=True):
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy2(self.built(module), target)

    def compiler_name(self) -> str:
        if self.compiler.compiler_type == "msvc":
            if not self.compiler.initialized:  # or each thread would do it
                self.compiler.initialize()
            return "msvc"
        macros = [*self.compiler.compiler_so, "-dM", "-E", "-x", "c", os.devnull]
        defined = subprocess.run(macros, capture_output=True, text=True).stdout
        return (
            "gcc" if "__GNUC__" in defined and "__clang__" not in defined else "other"
        )

    def compile(self, modules: list[Extension]) -> None:
        if not modules:
            return
        gc.set_threshold(1_000_000)  # collecting took half of Cython's time
        forks = sys.platform == "linux"
        if forks:  # workers that start in any other way run this script again
            multiprocessing.set_start_method("fork", force=True)
        translated = cythonize(
            modules,
            force=True,
            build_dir="build/cython",
            nthreads=JOBS if forks else 0,
            **CYTHON_OPTIONS,
        )
        sources = {module.name: module.sources for module in translated}
        for module in modules:
            module.sources = sources[module.name]
            for source in module.sources:
                mend(Path(source))
        # The largest first, so that no core is left alone with one at the end.
        modules.sort(key=lambda module: -sum(map(os.path.getsize, module.sources)))
        self.extensions, self.parallel = modules, self.parallel or JOBS
        self.inplace = self.force = True
        super().build_extensions()
        self.inplace = self.force = False

    def build_extension(self, module: Extension) -> None:
        self.stamp(module).unlink(missing_ok=True)
        super().build_extension(module)
        STAMPS.mkdir(parents=True, exist_ok=True)
        self.stamp(module).write_text(self.hashes[module.name])

    def built(self, module: Extension) -> Path:
        return Path(self.get_ext_filename(module.name))

    def stamp(self, module: Extension) -> Path:
        return STAMPS / ".".join(self.built(module).parts)

    def is_current(self, module: Extension) -> bool:
        stamp = self.stamp(module)
        return (
            self.built(module).exists()
            and stamp.exists()
            and stamp.read_text() == self.hashes[module.name]
        )

    def hash(self, module: Extension) -> str:
        files = {HEADER}
        for source in module.sources:
            files.update(Path(source).parent.glob("*.h"))
            files.update(map(Path, create_dependency_tree().all_dependencies(source)))
        settings = (
            sys.version,
            Cython.__version__,
            CYTHON_OPTIONS,
            MENDS,
            self.plat_name,
            getattr(self.compiler, "compiler_so", None),
            module.extra_compile_args,
        )
        texts = sorted(file.read_bytes() for file in files)
        return hashlib.sha256(repr((settings, texts)).encode()).hexdigest()

    def remove_orphans(self) -> None:
        """A module whose source has gone would still be imported, in place of any other."""
        wanted = {self.built(module) for module in self.extensions}
        for path in PACKAGE.rglob(self.get_ext_filename("*")):
            if path not in wanted:
                path.unlink()


if sys.byteorder != "little":
    sys.exit("nx-succinct needs a little-endian machine")

HEADER_FOLDERS = sorted({path.parent.as_posix() for path in PACKAGE.rglob("*.h")})
SOURCES = {RUNTIME: []} | {
    ".".join(path.with_suffix("").parts): [path.as_posix()]
    for path in sorted(PACKAGE.rglob("*.pyx"))
}

setup(
    cmdclass={"build": Build, "build_ext": BuildModules},
    ext_modules=[
        Extension(name, sources, include_dirs=HEADER_FOLDERS)
        for name, sources in SOURCES.items()
    ],
)
