#!python
"""The command `forecastle` of a wheel. It hands over to the binary within the package."""

import importlib.util
import os
import signal
import sys

# Importing the package would load NumPy, and take longer than most commands.
package = importlib.util.find_spec("forecastle")
if package is None or package.origin is None:
    sys.exit("forecastle: its Python package is missing; install that again")
for ignored_by_python in (signal.SIGPIPE, signal.SIGXFSZ):
    signal.signal(ignored_by_python, signal.SIG_DFL)
folder = package.origin.removesuffix("__init__.py") + "bin"
# Without /proc, as in a chroot, the loader must be told where the binary is to find its libraries.
os.execve(f"{folder}/forecastle", sys.argv, os.environ | {"LD_ORIGIN_PATH": folder})
