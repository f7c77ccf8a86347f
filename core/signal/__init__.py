"""From samples to 1X readings."""

from .meter import Block
from .tachometer import Edge, Tachometer
from .transducer import Transducer
from .wattmetric import Reading, measure

__all__ = ["Block", "Edge", "Reading", "Tachometer", "Transducer", "measure"]
