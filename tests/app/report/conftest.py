import pytest

from heavyspot.app.report import write_report


@pytest.fixture
def written(qapp, tmp_path):
    def write(document, kind="pdf"):
        write_report(document, path := tmp_path / f"report.{kind}")
        return path

    return write
