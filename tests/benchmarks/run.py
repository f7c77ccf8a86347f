"""Run every benchmark, or those named: python tests/benchmarks/run.py [NAME...]"""

import os
import runpy
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent

if __name__ == "__main__":
    os.environ.setdefault("OMP_NUM_THREADS", "1")
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    sys.path.insert(0, str(HERE.parent))
    for path in sorted(HERE.glob("*.py")):
        if path.stem != "run" and path.stem in (sys.argv[1:] or [path.stem]):
            print(f"\n== {path.stem}")
            runpy.run_path(str(path), run_name="__main__")
