"""Plan and run reliability life tests.

The names are those of the lifetest language, with keyword arguments:

    import lifetest as lt
    lt.fit(distribution=lt.weibull, data=lt.life_data(failures=[54, 187, 216, 240], units=6))
"""
import os
from typing import Any, List, Union

from . import _language
from ._language import Warning  # noqa: F401 (it would hide the built-in one under import *)
from ._library import Error
from ._messages import Record
from ._messages import Table as table

__version__ = version = _language.version


def load(path: Union[str, "os.PathLike[str]"], **parameters: Any) -> List[Any]:
    """Runs a script, with values for its param() calls, and gives the plans that it declares."""
    plans: List[Any] = _language.request({"load": path, "fields": parameters})
    return plans


_names = {**_language.functions, **{kind.__name__: kind for kind in _language.classes.values()}}
globals().update(_names)
__all__ = ["Error", "Record", "load", "table", "version"]
__all__ += [name for name in _names if name != "help"]
