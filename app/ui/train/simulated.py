"""The machine of a saved training job."""

from ....core.errors import InputError
from ....hardware.simulator import Simulator
from ...training.scenario_file import parse_scenario


def simulator_from(text: str, seed: int) -> Simulator:
    """It comes back as an ordinary simulator, with no score and no work by hand."""
    try:
        return parse_scenario(text).plant(seed)
    except InputError as error:
        raise error.at("The job's simulated machine cannot be built") from None
