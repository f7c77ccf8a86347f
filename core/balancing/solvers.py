"""The weights that leave the least vibration: `initial + coefficients @ weights`."""

import numpy as np

from ..arrays import Vectors


def least_squares(initial: Vectors, coefficients: Vectors) -> Vectors:
    """The weights with the smallest sum of squared residuals (Goodman, 1964).

    With as many points as planes, this is the exact balance.
    """
    sizes = np.linalg.norm(coefficients, axis=0)
    sizes[sizes == 0] = 1.0
    return np.linalg.lstsq(coefficients / sizes, -initial, rcond=1e-10)[0] / sizes
