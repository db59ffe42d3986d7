"""Runs a command while a file is open as Excel opens it, for others to read only: hold_like_excel.py FILE COMMAND..."""
import _winapi
import subprocess
import sys

FILE_SHARE_READ = 1

access = _winapi.GENERIC_READ | _winapi.GENERIC_WRITE
_winapi.CreateFile(sys.argv[1], access, FILE_SHARE_READ, _winapi.NULL, _winapi.OPEN_EXISTING, 0, _winapi.NULL)
sys.exit(subprocess.run(sys.argv[2:]).returncode)
