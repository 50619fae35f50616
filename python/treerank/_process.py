"""Telling the native part about a fork, and about the exit. `src/exit.rs` says why."""

import atexit
import os

from treerank import _native


class _LastAtExit:
    """An exit handler that acts after all others, some of which may wait for a daemon thread.

    The interpreter lets go of its handlers once it has called the last.
    """

    def __init__(self) -> None:
        self._is_exiting = False

    def __call__(self) -> None:
        self._is_exiting = True

    def __del__(self) -> None:
        if self._is_exiting:
            _native.before_exit()


def watch() -> None:
    atexit.register(_LastAtExit())
    if hasattr(os, "register_at_fork"):
        os.register_at_fork(after_in_child=_native.after_fork)
