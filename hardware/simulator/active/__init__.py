"""Rotors integrated in time, with simulated balancers and a controller in the loop."""
