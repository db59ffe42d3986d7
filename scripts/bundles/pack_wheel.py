"""Packs a wheel around a library that has been built already: pack_wheel.py FOLDER PLATFORM LIBRARY STUBS NOTICES"""
import sys
from pathlib import Path

import backend

folder, platform, library, stubs, notices = sys.argv[1:]
backend.build_bundled_wheel(folder, platform, Path(library), Path(stubs), Path(notices))
