"""The Correct step: the drag plot, the metal, the coefficients and the method."""
