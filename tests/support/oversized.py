"""Files past each limit, and a command run on them under a cap on memory and processor time."""

import struct
import zipfile
import zlib

from openpyxl import Workbook

from support import command

HEADER = "Run,Condition,Fan [g],Bearing [mm/s]\n"


def sparse(path, start, megabytes):
    with path.open("wb") as file:
        file.write(start)
        file.truncate(megabytes * 2**20)


def workbook(path, change=lambda sheet: None, rewrite=lambda xml: xml):
    book = Workbook()
    for row in (
        ["Run", "Fan [g]", "Bearing [mm/s]"],
        ["Initial", "", "4@0"],
        ["Trial", "1@0", "2@0"],
    ):
        book.active.append(row)
    change(book.active)
    book.save(plain := path.with_stem("plain"))
    with zipfile.ZipFile(plain) as old, zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            new.writestr(name, rewrite(old.read(name)) if "sheet1" in name else old.read(name))


def mat_of_4_gigabytes(path):
    packed = zlib.compress(struct.pack("<II", 14, 2**32 - 8) + bytes(100))
    path.write_bytes(
        b"MATLAB 5.0".ljust(124) + b"\x00\x01IM" + struct.pack("<II", 15, len(packed)) + packed
    )


def mat_of_cells(path, depth, side=1):
    head = struct.pack("<4I4I2I", 6, 8, 1, 0, 5, 8, side, side, 1, 0)
    tags = (struct.pack("<II", 14, 48 * level) + head for level in range(depth, 0, -1))
    packed = zlib.compress(b"".join(tags) + struct.pack("<II", 14, 0))
    path.write_bytes(
        b"MATLAB 5.0".ljust(124) + b"\x00\x01IM" + struct.pack("<II", 15, len(packed)) + packed
    )


def columns(planes, sensors):
    names = [*(f"P{k} [g]" for k in range(planes)), *(f"S{k} [um]" for k in range(sensors))]
    return f"Run,{','.join(names)}\nInitial{',' * planes}{',1@0' * sensors}\n"


_MERGED = b'</sheetData><mergeCells><mergeCell ref="E5:XFD1048576"/></mergeCells>'
CASES = {
    "large.csv": ("solve", lambda p: sparse(p, HEADER.encode(), 4000), "larger than 10 MB"),
    "cells.csv": ("solve", lambda p: p.write_text("," * 2_000_000), "more than 1000000 cells"),
    "planes.csv": ("solve", lambda p: p.write_text(columns(101, 1)), "101 planes"),
    "sensors.csv": ("solve", lambda p: p.write_text(columns(1, 20_000)), "20000 points"),
    "runs.csv": (
        "solve",
        lambda p: p.write_text(HEADER + "".join(f"R{n},a,{n}@0,1@0\n" for n in range(30_000))),
        "30000 runs",
    ),
    "conditions.csv": (
        "solve",
        lambda p: p.write_text(HEADER + "".join(f"R,c{n},,1@0\n" for n in range(30_000))),
        "30000 points",
    ),
    "far.xlsx": (
        "solve",
        lambda p: workbook(p, lambda sheet: sheet.cell(2**20, 2**14, 1)),
        "more than 1000000 cells",
    ),
    "merged.xlsx": (
        "solve",
        lambda p: workbook(p, rewrite=lambda xml: xml.replace(b"</sheetData>", _MERGED)),
        "merges or links",
    ),
    "packed.xlsx": (
        "solve",
        lambda p: workbook(p, rewrite=lambda xml: xml + b" " * 2**25),
        "unpacks to 32 MB",
    ),
    "line.csv": ("info", lambda p: sparse(p, b"1," * 50_000, 4000), "a line is longer"),
    "wide.csv": ("info", lambda p: p.write_text(("1.5," * 2000 + "1\n") * 20), "2001 channels"),
    "large.lvm": ("info", lambda p: sparse(p, b"LabVIEW Measurement", 4000), "larger than 200 MB"),
    "large.uff": ("info", lambda p: sparse(p, b"    -1\n", 4000), "larger than 200 MB"),
    "packed.mat": ("info", mat_of_4_gigabytes, "unpacks to more than 1000 MB"),
    "deep.mat": ("info", lambda p: mat_of_cells(p, 200_000), "nested over 20 deep"),
    "cells.mat": ("info", lambda p: mat_of_cells(p, 1, 40_000), "over 1000000 cells"),
}


def run_capped(arguments, told):
    import resource

    resource.setrlimit(resource.RLIMIT_AS, (1500 * 2**20,) * 2)
    resource.setrlimit(resource.RLIMIT_CPU, (15, 15))
    result = command(*arguments)
    told.send((result.exit_code, result.stderr))
