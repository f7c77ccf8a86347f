"""A simulated machine, sampled as a USB-6008 would sample it."""

from .faults import Fault
from .machine import Simulator

__all__ = ["Fault", "Simulator"]
