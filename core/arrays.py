"""Names for the array types."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Reals = NDArray[np.float64]
Vectors = NDArray[Any]
"""Complex. The type is left open, as numpy's stubs lose it in a product with a real array."""
Flags = NDArray[np.bool_]
Indices = NDArray[np.intp]

RADIUS_95 = float(np.sqrt(-2 * np.log(0.05)))
"""The radius that holds 95 % of a round scatter, in standard deviations of one component."""


def column_norms(matrix: Vectors) -> Reals:
    """The length of each column; 1 for an empty one, so that it is safe to divide by."""
    norms = np.linalg.norm(matrix, axis=0)
    return np.where(norms > 0, norms, 1.0)


def term_variances(covariances: Vectors) -> Reals:
    """The diagonal of each matrix in a stack of covariances."""
    return np.einsum("pkk->pk", covariances).real
