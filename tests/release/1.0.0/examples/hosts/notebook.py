"""Runs a plan from Python, through ctypes alone.

    python3 notebook.py [PATH_OF_liblifetest.so]
"""

import ctypes
import json
import pathlib
import sys

DOUBLES = ctypes.POINTER(ctypes.c_double)
HostFunction = ctypes.CFUNCTYPE(ctypes.c_void_p, ctypes.c_void_p, DOUBLES, ctypes.c_size_t, DOUBLES)

library = ctypes.CDLL(sys.argv[1] if len(sys.argv) > 1 else "liblifetest.so.1")
library.lifetest_error.restype = ctypes.c_char_p
handle = ctypes.c_void_p()


def check(status: int) -> None:
    if status != 0:
        raise RuntimeError(library.lifetest_error(handle).decode())


@HostFunction
def rig_speed(_user, _arguments, _count, result):
    result[0] = 2.0


check(library.lifetest_open(None, ctypes.byref(handle)))
try:
    check(library.lifetest_register(handle, b"rig_speed", rig_speed, None))
    check(library.lifetest_set_number(handle, b"rated_life", ctypes.c_double(2400)))
    check(library.lifetest_load_file(handle, bytes(pathlib.Path(__file__).with_name("rig.lua"))))

    decision = ctypes.c_int()
    for hours in (520, 310, 705, 450, 390, 610):
        check(library.lifetest_observe(handle, ctypes.c_double(hours), ctypes.byref(decision)))
        if decision.value != 0:
            break

    text = ctypes.c_char_p()
    check(library.lifetest_get_json(handle, None, ctypes.byref(text)))
    print(json.loads(text.value)["plans"][0]["summary"][0])
finally:
    library.lifetest_close(handle)
