import sys

import pytest
from openpyxl.styles import Font

from support import answer_of, at, near, weights_in
from support.library import processes
from support.oversized import CASES, run_capped, workbook


@pytest.mark.skipif(sys.platform != "linux", reason="the caps and sparse files are Linux's")
@pytest.mark.parametrize("name", CASES)
def test_a_file_past_a_limit_is_refused_within_little_memory_and_time(tmp_path, name):
    verb, make, words = CASES[name]
    make(tmp_path / name)
    hear, tell = processes().Pipe(duplex=False)
    capped = processes().Process(target=run_capped, args=([verb, tmp_path / name], tell))
    capped.start()
    tell.close()
    status, message = hear.recv()
    capped.join()
    (tmp_path / name).unlink()
    assert status == 2
    assert name in message and words in message


def test_formatting_far_from_the_runs_is_no_obstacle(tmp_path):
    workbook(
        tmp_path / "t.xlsx", lambda sheet: setattr(sheet.cell(2**20, 2**14), "font", Font(b=True))
    )
    assert weights_in(answer_of("solve", tmp_path / "t.xlsx")) == near([at(2, 0)], 1e-6)
