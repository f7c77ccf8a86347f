"""Another fan of the same design, for a one-shot balance."""

from dataclasses import replace

import numpy as np

from .machine import Simulator
from .rotor import Rotor, fan_rotor


class SisterFan(Simulator):
    """Like fan `design`, with its own unbalance, and every coefficient off by the share `off`."""

    def __init__(self, seed: int, design: int, off: float = 0.1) -> None:
        self._design, self._off = design, off
        super().__init__(seed)

    def _built(self, random: np.random.Generator) -> Rotor:
        own, like = fan_rotor(random), Simulator(self._design)._rotor
        errors = self._off * np.exp(2j * np.pi * random.random(own.unbalance.size))
        return replace(like, forcing=like.forcing * (1 + errors), unbalance=own.unbalance)
