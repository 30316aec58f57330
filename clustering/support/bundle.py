"""Where the app and the demo data are: inside the package when installed, beside it in a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]
ROOT = _PACKAGE / "_bundle" if (_PACKAGE / "_bundle").is_dir() else _PACKAGE.parent
APP = ROOT / "app.py"
SERVER = ROOT / "pages" / "parts" / "server.py"
DEMO_DATA = ROOT / "demo_data"
