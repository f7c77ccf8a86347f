"""From a correction's vector to the metal that is fitted or drilled."""

from .placement import Piece, Placement, place
from .whole_rotor import Metal, to_metal

__all__ = ["Metal", "Piece", "Placement", "place", "to_metal"]
