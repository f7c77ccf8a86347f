"""What a trainee may conclude about a machine."""

from enum import Enum


class Answer(Enum):
    """The values are those of a scenario file's `answer`."""

    BALANCED = "balance"
    MISALIGNMENT = "misalignment"
    LOOSENESS = "looseness"
    RUB = "rub"
    WHIRL = "oil whirl"
    WORKSHOP = "workshop"

    @property
    def words(self) -> str:
        return _WORDS[self]


_WORDS = {
    Answer.BALANCED: "Hand it over: it is within its limits",
    Answer.MISALIGNMENT: "Do not balance: align the coupling",
    Answer.LOOSENESS: "Do not balance: something is loose",
    Answer.RUB: "Do not balance: the rotor rubs",
    Answer.WHIRL: "Do not balance: the bearings whirl",
    Answer.WORKSHOP: "Do not balance here: it does not repeat, or these planes cannot do it",
}
