"""From samples to 1X readings."""

from .block import Block
from .reading import Reading, measure
from .tachometer import Edge, Tachometer
from .transducer import Transducer

__all__ = ["Block", "Edge", "Reading", "Tachometer", "Transducer", "measure"]
