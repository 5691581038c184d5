import shutil
import subprocess
from pathlib import Path

import pytest

FINDER = Path(__file__).parents[1] / ".ci" / "pythons"


def fake_python(path, version):
    """Answers the finder's question; with no version it fails, as one that is too old or has no ensurepip does."""
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f'#!/bin/sh\necho "{version} $0"\n' if version else "#!/bin/sh\nexit 1\n")
    path.chmod(0o755)


@pytest.mark.parametrize(
    ("pythons", "chosen"),
    [
        ({"bin/python3": "3.11.2"}, ["3.11.2"]),
        ({"bin/python3": "3.11.2", "bin/python3.13": "3.13.1", "bin/python3.14": ""}, ["3.11.2", "3.13.1"]),
        ({"bin/python3": "3.13.9", "my home/.pyenv/versions/a/bin/python3": "3.11.7"}, ["3.11.7", "3.13.9"]),
        ({"bin/python3": "3.13.9", "root/versions/b/bin/python3": "3.13.10"}, ["3.13.9", "3.13.10"]),
        ({"bin/python3": ""}, []),
    ],
)
def test_ci_finds_the_oldest_supported_python_and_the_newest(tmp_path, pythons, chosen):
    for name, version in pythons.items():
        fake_python(tmp_path / name, version)
    for tool in ("bash", "sort", "grep", "head", "tail"):
        (tmp_path / "bin" / tool).symlink_to(shutil.which(tool))
    places = {"PATH": tmp_path / "bin", "HOME": tmp_path / "my home", "PYENV_ROOT": tmp_path / "root"}
    done = subprocess.run([FINDER], env=places, capture_output=True, text=True)
    paths = {version: tmp_path / name for name, version in pythons.items()}
    assert done.stdout.splitlines() == [f"{version} {paths[version]}" for version in chosen]
    assert done.returncode == (0 if chosen else 1)
