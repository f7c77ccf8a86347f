"""A balancing machine's records with every field set. Each released library holds exactly these."""

import numpy as np

from heavyspot.app.store import production, results
from heavyspot.app.store.production import Pairing, Standing, read_shop
from heavyspot.app.store.results import Batch, Result
from heavyspot.core.angles import Conventions, Rotation, WeightAngles
from heavyspot.core.balancing.fitting import Drill, Fitting
from heavyspot.core.production.calibration import Calibration, Tooling
from heavyspot.core.production.key import Key, Keyway
from heavyspot.core.production.machine import BalancingMachine, Bearings, Encoder, Pickup, Spin
from heavyspot.core.production.part import Measurement, Outcome, Part, Tally
from heavyspot.core.production.residual import ResidualCheck
from heavyspot.core.production.rotor_type import CorrectionPlane, Dimensions, Indexing, RotorType
from heavyspot.core.production.routine import Purpose, Routine, Setup
from heavyspot.core.signal import Edge, Tachometer
from heavyspot.core.units import Unit

_DRILLED = Fitting((0.0, 100.0, 220.0), drill=Drill(0.006, 0.01, 2700.0, 140.0, True))
ROTOR = RotorType(
    name="'); <b>Läufer</b> --",
    mass=12.0,
    rpm=900.0,
    planes=(
        CorrectionPlane("A", 0.05, True, _DRILLED),
        CorrectionPlane("B", 0.06, False, Fitting(stock=(0.001, 0.002)), 4e-5),
    ),
    grade=None,
    service_rpm=3000.0,
    dimensions=Dimensions(0.08, 0.2, -0.12),
    mass_centre=0.15,
    key=Key(Keyway.FULL_KEY, 0.01, 0.008, 0.05, 0.04, 30.0, -0.02, 8000.0),
    indexing=Indexing(120.0, True),
    conventions=Conventions(weight_angles=WeightAngles.WITH, rotation=Rotation.ANTICLOCKWISE),
    unit=Unit("oz"),
    static_couple=True,
    most_corrections=5,
    repeatability=0.05,
    locked=True,
    notes="Belt on the left journal",
)
MACHINE = BalancingMachine(
    bearings=Bearings.SOFT,
    pickup=Pickup.VELOCITY,
    channels=(1, 0),
    tachometer=Tachometer(1, Edge.FALLING),
    encoder=Encoder((3, 2), 100, 45.0),
    name="Bay 3",
    device="Dev1",
    locked=True,
)
BASIS = {
    "bearings": "soft",
    "device": "Dev1",
    "pickups": "velocity",
    "channels": "1 0",
    "tachometer": "1 falling",
    "planes": "2",
    "speed": "900",
    "mass": "12",
    "dimensions": "0.08 0.2 -0.12",
}
_PAIRING, _SPIN = Pairing("device", 1), Spin((0.1 + 0.2j, -0.3j), (1e-5, 2e-5), 901.0)
_CALIBRATION = Calibration(
    coefficients=np.array([[700 + 150j, 260 + 55j], [-220 - 80j, -760 - 275j]]),
    covariance=np.array([[[4, 1j], [-1j, 3]], [[5, 2], [2, 6]]]),
    rpm=900.0,
    dimensions=ROTOR.dimensions,
    basis=BASIS,
    made=1.6e9,
    remark="The planes act nearly alike.",
    mass=12.0,
)
_TOOLING = Tooling(_SPIN, BASIS | {"mark": "part"}, 1.65e9)
_ROUTINE = Routine(
    Purpose.CALIBRATE,
    (Setup(), Setup(0, 0.004j), Setup(turn_deg=120.0)),
    (_SPIN,),
    basis=_TOOLING.basis,
)
_BATCH = Batch(1, "device", 1, "Monday", 1.69e9)
_PART = Part(
    rotor=ROTOR,
    number=4,
    serial="=SN 1",
    measurements=(
        Measurement((4e-4 + 1e-4j, -2e-4j), (5e-6, 4e-6), 900.0, 1.7e9),
        Measurement((2e-6j, 1e-5), (1e-6, 1e-6), 901.0, 1.7e9 + 60, True),
    ),
    outcome=Outcome.PASS,
    checks=(ResidualCheck(7e-5, (1.0, 2.0), 1e-5j, 1.02),) * 2,
    operator="Shift 2",
    machine="Bay 3",
    calibrated=1.6e9,
)
_RESULT = Result(9, _BATCH, _PART)


def keep_shop(library):
    production.keep_machine(library, "device", MACHINE)
    production.keep_rotor_type(library, 1, ROTOR, deleted=True)
    production.keep_calibration(library, _PAIRING, _CALIBRATION)
    production.keep_tooling(library, _PAIRING, _TOOLING)
    production.keep_routine(library, _PAIRING, _ROUTINE)
    results.keep_batch(library, _BATCH)
    results.keep_result(library, _RESULT)


def assert_shop_is_whole(library):
    shop = read_shop(library)
    assert (shop.machines, shop.rotor_types, shop.deleted) == ({"device": MACHINE}, {1: ROTOR}, {1})
    assert (shop.toolings, shop.routines) == ({_PAIRING: _TOOLING}, {_PAIRING: _ROUTINE})
    assert shop.standings == {_PAIRING: Standing(_BATCH, Tally(1, 0, 1), _RESULT)}
    for name, kept in vars(_CALIBRATION).items():
        assert np.all(getattr(shop.calibrations[_PAIRING], name) == kept), name
    assert results.search(library, "n 1").results == [_RESULT]
