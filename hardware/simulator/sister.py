"""Another fan of the same design, for a one-shot balance."""

from dataclasses import replace

import numpy as np

from .machine import Simulator


class SisterFan(Simulator):
    """Like fan `design`, with its own unbalance, and every coefficient off by the share `off`."""

    def __init__(self, seed: int, design: int, off: float = 0.1) -> None:
        super().__init__(seed)
        like = Simulator(design)._rotor
        turns = np.random.default_rng([seed, design]).random(len(self.nameplate.planes))
        forcing = like.forcing * (1 + off * np.exp(2j * np.pi * turns))
        self._rotor = self._this_start = replace(
            like, forcing=forcing, unbalance=self._rotor.unbalance
        )
