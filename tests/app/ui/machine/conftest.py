import pytest

from heavyspot.core.signal import meter
from heavyspot.hardware import monitor
from heavyspot.hardware.simulator import balancing_machine
from support.operator import Operator


@pytest.fixture(autouse=True)
def fewer_looks(monkeypatch):
    """Nobody watches the live view, and it costs more than all the readings that are kept."""
    monkeypatch.setattr(monitor, "_LOOK_SECONDS", 1.0)
    monkeypatch.setattr(meter, "_SEARCH_SECONDS", 1.2)
    monkeypatch.setattr(balancing_machine, "BLOCK_SECONDS", 0.1)


@pytest.fixture
def operator(user):
    return Operator(user)


@pytest.fixture(scope="session")
def made_earlier():
    return []


@pytest.fixture
def ready(operator, made_earlier):
    """At the simulated hard-bearing machine, calibrated and indexed for the example armature."""
    shift = operator.simulate().shift
    if made_earlier:
        machine, calibration, tooling = made_earlier
        shift.records.put_machine(shift.pairing.machine, machine)
        shift.records.put_calibration(shift.pairing._replace(rotor_type=0), calibration)
        shift.records.put_tooling(shift.pairing, tooling)
        shift.changed.emit()
    else:
        operator.get_ready()
        made_earlier += [shift.machine, shift.calibration, shift.tooling]
    return operator
