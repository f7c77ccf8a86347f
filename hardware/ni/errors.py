"""The driver's errors in the user's terms."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from ..source import SourceError

LOST_SAMPLES = {-200279, -200361, -200010}
TIMED_OUT = -200284
_GONE = {-88705, -88708, -88709, -88710, -201003, -200220}
_LINUX = " NI supports its small USB devices, the USB-6008 among them, on Windows only."

NO_DRIVER = (
    "There is no NI-DAQmx driver. To use an NI device, install it from ni.com and start "
    "heavyspot again."
)


def on_this_system() -> str:
    return "" if sys.platform == "win32" else _LINUX


def explain(code: int, device: str, text: str) -> str:
    if code in _GONE:
        return f"{device} is not connected. Plug it in, wait for its light, and reconnect."
    if code in LOST_SAMPLES:
        return (
            f"{device} keeps losing samples. Plug it straight into the computer with no hub, "
            "close busy programs, and reconnect."
        )
    known = {
        TIMED_OUT: (
            f"{device} has stopped sending samples. Unplug it, plug it in again, and reconnect."
        ),
        -50405: f"The USB link to {device} broke. Unplug it, plug it in again, and reconnect.",
        -50103: (
            f"Another program is using {device}. Close that program, or NI MAX's test panel, and "
            "reconnect."
        ),
        -200170: (
            f"{device} lacks one of the chosen inputs or lines. Choose others in the device's "
            "set-up."
        ),
        -200081: (
            f"The rate is too high for this many inputs on {device}. Lower it in the device's "
            "set-up."
        ),
    }
    said = " ".join(text.split("Task Name")[0].split("Status Code")[0].split())
    return known.get(code) or (
        f"{device} refuses its settings (error {code}). Change them in the device's set-up. The "
        f"driver says: {said}"
    )


@contextmanager
def in_users_terms(device: str) -> Iterator[None]:
    from nidaqmx.errors import DaqError, Error

    try:
        yield
    except DaqError as error:
        raise SourceError(explain(error.error_code, device, str(error))) from None
    except (Error, OSError):
        raise SourceError(NO_DRIVER + on_this_system()) from None
