import re

from heavyspot.app.files.active import write_table
from heavyspot.hardware.simulator.active.balancer import SimulatedBalancer
from heavyspot.hardware.simulator.active.plants import Spindle
from support import ROOT
from support.active import scenario, spindle_tables


def test_the_manuals_driver_balances_the_simulated_spindle(tmp_path):
    [example] = re.findall(
        r"```python\n(.*?)```", (ROOT / "docs" / "active.md").read_text("utf-8"), re.S
    )
    exec(example, manual := {})
    spindle = scenario("spindle")
    plant, device, stretches = Spindle(spindle), SimulatedBalancer(spindle.balancers[0]), []
    device.read_rings, device.step_to = device.positions, device.move_to
    driver = manual["MyBalancer"](device)

    def blocks():
        for step in range(1, 600):
            driver.tick()
            stretches.append(plant.advance(step / 300, [device]))
            yield stretches[-1].samples

    write_table(tmp_path / "table.csv", spindle_tables().measured)
    assert manual["control"](driver, tmp_path / "table.csv", blocks()) == []
    assert max(s.peak for s in stretches) < 0.25 * max(s.uncontrolled_peak for s in stretches)
