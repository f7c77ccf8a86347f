"""Balancing like parts on a balancing machine: rotor types, calibration and the cycle."""
