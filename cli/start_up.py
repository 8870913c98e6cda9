"""Settings that make an audit quicker. They touch the whole process, so they are made only when it is our own."""

import gc
import os
import sys
import threading
from importlib import import_module

_OWN_PROCESS = threading.Event()


def take_over_process() -> None:
    _OWN_PROCESS.set()
    # Imports are most of a small audit. They are quicker without collections, or an idle maths thread spinning.
    gc.set_threshold(200_000)
    sys.setswitchinterval(0.0002)  # or the threads that read the files would wait on those imports
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if sys.platform == "linux":  # Arrow's own allocator keeps what numpy could reuse, and adds 15% to the peak
        os.environ.setdefault("ARROW_DEFAULT_MEMORY_POOL", "system")


class _NoPandas:
    def find_spec(self, name: str, path: object = None, target: object = None) -> None:
        if name == "pandas":
            raise ModuleNotFoundError(name)


def spare_pandas(stores: bool) -> None:
    """For a command that makes no DataFrame. Arrow and sqlite-utils each look for pandas once, and would import it."""
    if not _OWN_PROCESS.is_set():
        return
    hiding = _NoPandas()
    sys.meta_path.insert(0, hiding)
    try:
        import_module("pyarrow").array([])  # it looks when it makes its first array
        if stores:
            import_module("sqlite_utils")
    finally:
        sys.meta_path.remove(hiding)
