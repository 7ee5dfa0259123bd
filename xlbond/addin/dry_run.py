"""Play Excel's part: start the server through xlwings' DLL, and call it.

`doctor` runs this file in the add-in's own Python, which may hold another xlbond or none. So it
imports nothing of ours. Its arguments are the report's file, and then those of `call_server`.
"""

import ctypes
import json
import os
import sys
import sysconfig
from importlib import import_module
from pathlib import Path
from typing import Any

# The first example on XLeratorDB's PRICE page, with the two settings that the VBA adds.
_CALL = ("xlbond.udfs", "PRICE", (41760.0, 49110.0, 0.025, 0.0276, 100.0, 2.0, 1.0, False, "MDY"))
_PRICE = 96.0043799057024
_START_IF_NOT_RUNNING = 1
_METHOD_OR_PROPERTY = 1 | 2  # VBA cannot tell which it calls


class _Variant(ctypes.Structure):
    _fields_ = (("kind", ctypes.c_uint64), ("pointer", ctypes.c_void_p), ("_", ctypes.c_void_p))


def call_server(dll: str, command: str, member: str) -> dict[str, Any]:
    """The platform, the versions of xlwings and xlbond, and the error of each step that failed."""
    versions, errors = {}, {}
    try:
        server = _start(dll, command)
        price = _invoke(server, member, *_CALL)
        if not (isinstance(price, float) and abs(price - _PRICE) < 1e-10):
            raise ValueError(f"the price is {price!r}, and should be {_PRICE}")
        for name in ("xlwings", "xlbond"):
            version = _invoke(server, "Eval", f"__import__('{name}').__version__")
            versions[name] = _invoke(server, "Str", version)
    except Exception as error:
        errors["call"] = " ".join(str(error).split())
        # The DLL seldom knows why. What the server imports may tell.
        for name in ("pywintypes", "pythoncom", "win32api", "xlwings", "xlbond", "xlbond.udfs"):
            try:
                versions[name] = str(getattr(import_module(name), "__version__", ""))
            except Exception as error:
                errors[name] = f"{type(error).__name__}: {error}"
    return {"platform": sysconfig.get_platform(), "versions": versions, "errors": errors}


def _start(dll: str, command: str) -> Any:
    _allow_breaking_away()
    com = import_module("pythoncom")
    answer = _Variant()
    activate = ctypes.CDLL(dll).XLPyDLLActivateAuto
    if activate(ctypes.byref(answer), command.encode("mbcs", "replace"), _START_IF_NOT_RUNNING):
        raise OSError(ctypes.wstring_at(answer.pointer))
    return com.ObjectFromAddress(answer.pointer, com.IID_IDispatch)


def _invoke(server: Any, member: str, *arguments: object) -> Any:
    """Call a method by its name, or the default one for ""."""
    number = server.GetIDsOfNames(member) if member else 0
    return server.Invoke(number, 0, _METHOD_OR_PROPERTY, True, *arguments)


def _allow_breaking_away() -> None:
    """The DLL starts Python outside its caller's job. Some terminals' jobs would deny it that."""
    jobs = import_module("win32job")
    job = jobs.CreateJobObject(None, "")
    limits = jobs.QueryInformationJobObject(job, jobs.JobObjectExtendedLimitInformation)
    limits["BasicLimitInformation"]["LimitFlags"] = jobs.JOB_OBJECT_LIMIT_BREAKAWAY_OK
    jobs.SetInformationJobObject(job, jobs.JobObjectExtendedLimitInformation, limits)
    jobs.AssignProcessToJobObject(job, import_module("win32api").GetCurrentProcess())


if __name__ == "__main__":
    report, *arguments = sys.argv[1:]
    Path(report).write_text(json.dumps(call_server(*arguments)))
    os._exit(0)  # ends the server too, and skips xlwings' exit hook (see this package)
