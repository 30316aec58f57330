"""A kernel on disk is used only while all that went into it is unchanged."""

import os
import subprocess
import sys

CALLER = """
from clustering.support.compilation import kernel
from clustering.support.kernel_cache import is_cached
from made.callee import inner
from made.constants import STEP

@kernel
def outer():
    return inner() + STEP

print(is_cached(outer), outer())
"""
CALLEE = "from clustering.support.compilation import kernel\n@kernel\ndef inner():\n    return {}\n"


def test_a_change_in_another_file_is_noticed_and_a_new_date_is_not(tmp_path):
    (folder := tmp_path / "made").mkdir()
    for name, text in {"caller": CALLER, "callee": CALLEE.format(10), "constants": "STEP = 1"}.items():
        (folder / f"{name}.py").write_text(text)

    def run():
        paths = os.pathsep.join([str(tmp_path), *sys.path])
        command = [sys.executable, "-B", "-c", "import made.caller"]
        return subprocess.check_output(command, env=os.environ | {"PYTHONPATH": paths}, text=True).strip()

    assert run() == "False 11"
    os.utime(folder / "caller.py", (2**31, 2**31))
    assert run() == "True 11"
    (folder / "callee.py").write_text(CALLEE.format(20))
    assert run() == "False 21"
    (folder / "constants.py").write_text("STEP = 2")
    assert run() == "False 22"
