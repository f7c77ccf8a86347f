"""Names for the array types."""

import numpy as np
from numpy.typing import NDArray

Reals = NDArray[np.float64]
Vectors = NDArray[np.complex128]
Flags = NDArray[np.bool_]
Indices = NDArray[np.intp]

RADIUS_95 = float(np.sqrt(-2 * np.log(0.05)))
"""The radius that holds 95 % of a round scatter, in standard deviations of one component."""
