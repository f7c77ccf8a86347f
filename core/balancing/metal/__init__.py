"""From a correction's vector to the metal that is fitted or drilled."""

from .placement import Piece, Placement, place

__all__ = ["Piece", "Placement", "place"]
