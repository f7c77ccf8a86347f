"""Whatever gives samples: the source protocol, the threads that read it, and the sources."""

from .source import Source, SourceError, SourceInfo

__all__ = ["Source", "SourceError", "SourceInfo"]
