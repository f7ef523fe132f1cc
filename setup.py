"""Build the compiled kernel where there is a compiler. The package works without it."""

import sys
from glob import glob

from pybind11.setup_helpers import Pybind11Extension
from setuptools import setup

setup(
    ext_modules=[
        Pybind11Extension(
            "fca_dynamic.kernel._compiled",
            ["fca_dynamic/kernel/src/module.cpp"],
            depends=sorted(glob("fca_dynamic/kernel/src/*.hpp")),
            cxx_std=17,
            extra_compile_args=[] if sys.platform == "win32" else ["-O3"],
            optional=True,
        )
    ]
)
