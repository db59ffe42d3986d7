"""Builds the wheel and the source archive (PEP 517), and an editable wheel (PEP 660).

It needs no package from an index, so it works offline.
"""
import base64
import hashlib
import io
import os
import re
import shutil
import subprocess
import sysconfig
import tarfile
import zipfile
from pathlib import Path
from typing import Any, Dict

VERSION = re.findall(r'LIFETEST_VERSION "(.*)"', Path("vm/lifetest.h").read_text())[0]
NAME = f"lifetest-{VERSION}"
THIS_PLATFORM = re.sub(r"[-.]", "_", sysconfig.get_platform())
METADATA = f"""Metadata-Version: 2.2
Name: lifetest
Version: {VERSION}
Summary: Plan and run reliability life tests
License: GPL-3.0-or-later
Requires-Python: >=3.9
"""


def _make(*targets: str) -> Path:
    build = os.environ.get("LIFETEST_BUILD", "build")
    subprocess.run(["make", "-s", f"-j{os.cpu_count() or 1}", f"BUILD={build}", *targets], check=True)
    return Path(build)


def _record_line(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(content)}\n"


def _package_files(library: Path, stubs: Path) -> Dict[str, Path]:
    """Where each file of the package comes from, by its name in the package."""
    sources = sorted(path for path in Path("vm/python/lifetest").iterdir() if path.is_file())
    return {**{path.name: path for path in sources}, library.name: library, "__init__.pyi": stubs}


def _files_built_in(build: Path) -> Dict[str, Path]:
    return _package_files(build / "liblifetest.so", build / "lifetest.pyi")


def _contents(files: Dict[str, Path]) -> Dict[str, bytes]:
    return {f"lifetest/{name}": path.read_bytes() for name, path in files.items()}


def _write_wheel(wheel_directory: str, files: Dict[str, bytes], platform: str = THIS_PLATFORM) -> str:
    """Dots in `platform` separate several names of one platform."""
    about = f"{NAME}.dist-info"
    tag = f"py3-none-{platform}"
    tags = "".join(f"Tag: py3-none-{name}\n" for name in platform.split("."))
    files[f"{about}/LICENSE"] = Path("LICENSE").read_bytes()
    files[f"{about}/METADATA"] = METADATA.encode()
    files[f"{about}/WHEEL"] = f"Wheel-Version: 1.0\nGenerator: lifetest\nRoot-Is-Purelib: false\n{tags}".encode()
    record = "".join(_record_line(name, content) for name, content in files.items())
    files[f"{about}/RECORD"] = f"{record}{about}/RECORD,,\n".encode()
    with zipfile.ZipFile(Path(wheel_directory) / f"{NAME}-{tag}.whl", "w", zipfile.ZIP_DEFLATED) as wheel:
        for name, content in files.items():
            wheel.writestr(name, content)
    return f"{NAME}-{tag}.whl"


def build_wheel(wheel_directory: str, config_settings: Any = None, metadata_directory: Any = None) -> str:
    return _write_wheel(wheel_directory, _contents(_files_built_in(_make("python"))))


def build_bundled_wheel(wheel_directory: str, platform: str, library: Path, stubs: Path, notices: Path) -> str:
    """Packs a library that scripts/release has built for `platform`, with every other library linked into it."""
    files = _contents(_package_files(library, stubs))
    files[f"{NAME}.dist-info/NOTICES.txt"] = notices.read_bytes()
    return _write_wheel(wheel_directory, files, platform)


def build_editable(wheel_directory: str, config_settings: Any = None, metadata_directory: Any = None) -> str:
    """Points Python at a folder of links to the sources and the built library, so edits and `make` show at once."""
    build = _make("python")
    package = (build / "editable" / "lifetest").absolute()
    shutil.rmtree(package, ignore_errors=True)
    package.mkdir(parents=True)
    for name, path in _files_built_in(build).items():
        (package / name).symlink_to(path.absolute())
    return _write_wheel(wheel_directory, {"lifetest.pth": os.fsencode(package.parent) + b"\n"})


def build_sdist(sdist_directory: str, config_settings: Any = None) -> str:
    name, about = f"{NAME}.tar.gz", tarfile.TarInfo(f"{NAME}/PKG-INFO")
    about.size = len(METADATA)
    with tarfile.open(_make("dist") / name) as source, tarfile.open(Path(sdist_directory) / name, "w:gz") as archive:
        for member in source:
            archive.addfile(member, source.extractfile(member) if member.isfile() else None)
        archive.addfile(about, io.BytesIO(METADATA.encode()))
    return name
