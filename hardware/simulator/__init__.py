"""A simulated machine, sampled as a USB-6008 would sample it."""

from .machine import Simulator

__all__ = ["Simulator"]
