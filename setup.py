"""Build the compiled kernel where there is a compiler. The package works without it."""

import hashlib
import os
import sys
import sysconfig
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pybind11
from pybind11.setup_helpers import Pybind11Extension, build_ext
from setuptools import setup

SOURCES = Path("fca_dynamic/kernel/src")
CACHE = Path("build/kernel")
BUILD_VARIABLES = ("CC", "CXX", "CFLAGS", "CPPFLAGS", "CXXFLAGS", "ARCHFLAGS", "CL")


class ParallelBuild(build_ext):
    """Compile the units side by side, and keep their objects for the next install."""

    def build_extension(self, extension):
        compile_all = self.compiler.compile
        headers = b"".join(Path(header).read_bytes() for header in extension.depends)

        def compile_one(source, options):
            flags = list(options.get("extra_postargs") or [])
            if sys.platform != "win32":  # the bindings hold no inner loop, and are slow to optimise
                flags.append("-O1" if source.endswith("module.cpp") else "-O3")
            tools = (
                getattr(self.compiler, "compiler_so", ""),
                [os.environ.get(name) for name in BUILD_VARIABLES],
                getattr(self.compiler, "compiler_so_cxx", ""),
            )
            setting = tools, flags, sys.version, sysconfig.get_platform(), pybind11.__version__
            content = repr(setting).encode() + headers + Path(source).read_bytes()
            kept = CACHE / (hashlib.sha256(content).hexdigest()[:20] + self.compiler.obj_extension)
            if not kept.exists():
                (made,) = compile_all([source], **options | {"extra_postargs": flags})
                CACHE.mkdir(parents=True, exist_ok=True)
                partial = kept.with_suffix(f".{os.getpid()}")
                partial.write_bytes(Path(made).read_bytes())
                partial.replace(kept)
            return str(kept)

        def compile_each(sources, **options):
            bindings_first = sorted(sources, key=lambda source: not source.endswith("module.cpp"))
            with ThreadPoolExecutor(1 if sys.platform == "win32" else os.cpu_count()) as pool:
                objects = list(
                    pool.map(lambda source: compile_one(source, options), bindings_first)
                )
            # Of an inline function the linker keeps the first copy, so the bindings' comes last.
            return objects[::-1]

        self.compiler.compile, self.force = compile_each, True
        super().build_extension(extension)


setup(
    cmdclass={"build_ext": ParallelBuild},
    ext_modules=[
        Pybind11Extension(
            "fca_dynamic.kernel._compiled",
            sorted(path.as_posix() for path in SOURCES.glob("*.cpp")),
            depends=sorted(path.as_posix() for path in SOURCES.glob("*.hpp")),
            cxx_std=17,
            optional=os.environ.get("FCA_DYNAMIC_KERNEL") != "compiled",
        )
    ],
)
