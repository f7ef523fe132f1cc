"""Give a new file the readers of another one, and no others."""

from __future__ import annotations

import os
import stat
import sys
from contextlib import suppress

_ACCESS_LIST = "system.posix_acl_access"


def copy_access(model: str, path: str, *, writable: bool = False) -> None:
    """Give a file the owner, the group, the mode and the access list of a model, where that may be.

    If it cannot have the model's group, its own group gets no rights. A `writable` file can be
    written by its owner, even if the model is read-only.
    """
    status = os.stat(model)
    mode = stat.S_IMODE(status.st_mode)
    if writable:
        mode = mode & 0o666 | 0o600
    if sys.platform != "win32":
        for owner in -1, status.st_uid:
            with suppress(OSError):
                os.chown(path, owner, status.st_gid)
        if os.stat(path).st_gid != status.st_gid or not _copy_access_list(model, path):
            mode &= ~stat.S_IRWXG
    os.chmod(path, mode)


def _copy_access_list(model: str, path: str) -> bool:
    """Give a file the model's access list in place of its folder's, and return whether it did."""
    if sys.platform != "linux":
        return True
    with suppress(OSError):
        os.removexattr(path, _ACCESS_LIST)
    try:
        entries = os.getxattr(model, _ACCESS_LIST)
    except OSError:  # it has none
        return True
    try:
        os.setxattr(path, _ACCESS_LIST, entries)
    except OSError:
        return False
    return True
