"""Install the package outside the checkout, and use it there as a new user would.

    python .ci/check_install.py wheel [sdist] [git]

Each kind gets a fresh virtual environment of this Python. It needs `build` and uv.
"""

import os
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
JOB = """
import circulants
assert "site-packages" in circulants.__file__
assert circulants.max_det(41, progress=True) == 2311393009109010944326
assert circulants.tables.known("pm1")[64].n == 64
"""


def source(kind: str, folder: Path) -> str:
    if kind == "git":
        return f"git+{ROOT.as_uri()}"
    if not (folder / "dist").exists():  # The wheel is built from the sdist.
        command = [
            sys.executable,
            "-m",
            "build",
            "-q",
            "--installer=uv",
            "-o",
            folder / "dist",
            ROOT,
        ]
        subprocess.run(command, check=True)
    return str(next((folder / "dist").glob({"wheel": "*.whl", "sdist": "*.tar.gz"}[kind])))


def run(home: Path, copies: int, *, compiles: bool) -> None:
    # Root ignores a file's permissions, unless it gives up that power.
    prefix = ["setpriv", "--bounding-set", "-dac_override"] if os.geteuid() == 0 else []
    command = [*prefix, home / "env" / "bin" / "python", "-c", JOB]
    bytecode = str(home.with_name("bytecode"))  # It may be kept, where kernels may not.
    variables = {"HOME": str(home), "PATH": os.defpath, "PYTHONPYCACHEPREFIX": bytecode}
    options = {"cwd": home, "env": variables, "text": True}
    jobs = [subprocess.Popen(command, stderr=subprocess.PIPE, **options) for _ in range(copies)]
    messages = "".join(job.communicate()[1] for job in jobs)
    if any(job.returncode for job in jobs) or ("compiling" in messages) != compiles:
        sys.exit(f"expected success{' after compiling' * compiles}, got:\n{messages}")


def check(kind: str, folder: Path) -> None:
    home = folder / kind
    venv.create(home / "env")
    install = ["uv", "pip", "install", "-q", "--link-mode=copy", "-p", home / "env"]
    subprocess.run([*install, source(kind, folder)], check=True)
    if kind == "wheel":
        # With nowhere to write it compiles; with a home, it keeps the kernels there.
        subprocess.run(["chmod", "-R", "a-w", home], check=True)
        run(home, 1, compiles=True)
        home.chmod(0o755)
    run(home, 2, compiles=True)
    run(home, 1, compiles=False)
    if left := list((home / "env").rglob("*.nbc")):
        sys.exit(f"the package wrote into its installation: {left[0]}")
    subprocess.run(["chmod", "-R", "u+w", home], check=True)
    print(f"{kind}: works on Python {sys.version.split()[0]}", flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for name in sys.argv[1:]:
            check(name, Path(scratch))
