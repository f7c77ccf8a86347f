"""Run a built bundle as a computer with no Python would: from another folder, with a bare PATH.

python installer/try_bundle.py dist/heavyspot
"""

import json
import os
import subprocess
import sys
import tempfile
import wave
from pathlib import Path

# 2 g at 0° takes the vibration from 4 to 2 mm/s, so 4 g at 0° cancels it.
_TABLE = "Run,Fan [g],Bearing [mm/s]\nInitial,,4@90\nTrial,2@0,2@90\n"
_STARTS = {"pdf": b"%PDF", "html": b"<!DOCTYPE html>", "xlsx": b"PK"}
_KEPT = ("DISPLAY", "XAUTHORITY", "SYSTEMROOT", "TEMP", "TMP", "USERPROFILE", "LOCALAPPDATA")


def try_bundle(bundle: Path) -> None:
    program = bundle.resolve() / ("heavyspot.exe" if os.name == "nt" else "heavyspot")
    with tempfile.TemporaryDirectory(prefix="heavyspot trial é ") as name:
        folder = Path(name)
        bare = {key: os.environ[key] for key in _KEPT if key in os.environ}
        bare |= {"PATH": name, "HOME": name}

        def run(*arguments: str) -> str:
            done = subprocess.run(
                [program, *arguments], cwd=folder, env=bare, capture_output=True, timeout=600
            )
            if done.returncode or b"Traceback" in done.stderr:
                reason = done.stderr.decode(errors="replace")
                sys.exit(f"The bundle fails at `heavyspot {' '.join(arguments)}`:\n{reason}")
            return done.stdout.decode(errors="replace")

        def require(what: str, holds: object) -> None:
            if not holds:
                sys.exit(f"The bundle fails: {what}.")
            print(f"  ok: {what}", flush=True)

        print("Trying the bundle…", flush=True)
        (folder / "runs.csv").write_text(_TABLE)
        for method in ("least-squares", "min-max"):
            [weight] = json.loads(run("solve", "runs.csv", "--method", method, "--json"))[
                "correction"
            ]
            require(f"solve by {method} gives 4 g", abs(weight["mass"] - 4) < 1e-3)
        require("solve prints its table", "4.00 g" in run("solve", "runs.csv"))
        for kind, start in _STARTS.items():
            run("report", "runs.csv", "-o", f"report.{kind}")
            require(
                f"report writes {kind}",
                (folder / f"report.{kind}").read_bytes().lstrip().startswith(start),
            )
        _write_silence(folder / "sound.wav")
        [channel] = json.loads(run("info", "sound.wav", "--json"))["channels"]
        require("info reads a WAV file", channel["samples"] == 800)
        require("devices lists the simulator", "Simulator" in run("devices", "--json"))
        require("help lists the commands", "report" in run("--help"))
        require(" ".join(run("--self-check").split()), True)


def _write_silence(path: Path) -> None:
    with wave.open(str(path), "wb") as sound:
        sound.setparams((1, 2, 8000, 0, "NONE", ""))
        sound.writeframes(bytes(1600))


if __name__ == "__main__":
    try_bundle(Path(sys.argv[1]))
