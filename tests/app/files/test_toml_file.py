import pytest
from pydantic import BaseModel, ConfigDict, Field

from heavyspot.app.files.toml_file import MOST_BYTES, parse_toml, read_toml
from heavyspot.core.errors import InputError


class Ring(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True, allow_inf_nan=False)
    mass: float = Field(gt=0)
    steps: int = 1


class Head(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True)
    name: str = ""
    ring: list[Ring] = []


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_file_is_read_in_whichever_encoding_an_editor_saved_it(tmp_path, encoding):
    path = tmp_path / "head.toml"
    path.write_bytes('name = "Müller"\r\n[[ring]]\r\nmass = 2\r\n'.encode(encoding))
    assert read_toml(path).validated(Head) == Head(name="Müller", ring=[Ring(mass=2)])


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (
            "[[ring]]\nmass=1\n[[ring]]\nmas=1",
            "line 4, ring 2, mas: this key is unknown. Is it mass",
        ),
        ("[[ring]]\nmass=1\n\n[[ring]]\nsteps=1", "line 4, ring 2: mass is missing"),
        ("[[ring]]\nmass=-1", "line 2, ring 1, mass: it is -1, and should be greater than 0"),
        ("[[ring]]\nmass=nan", "should be a finite number"),
        ('[[ring]]\nmass="2 kg"', 'it is "2 kg", and should be a number'),
        ("[ring]\nmass=1", "should be headed [[ring]]"),
        ("[[colour]]", "line 1, colour: this key is unknown. The keys here are name and ring"),
        ("[[ring]]\nmass = 1,5", "line 2, column 9: this is not valid TOML"),
        ("a = " + "[" * 5000, "line 1: it is nested more than 20 deep"),
        ("a." * 5000 + "b = 1", "nested more than 20 deep"),
        ("a = " + "1" * 5000, "a number is too long"),
        (" \n", "it is empty"),
    ],
    ids=range(12),
)
def test_a_refusal_names_the_line_the_key_and_the_cause(text, said):
    with pytest.raises(InputError) as refusal:
        parse_toml(text).validated(Head)
    assert said in str(refusal.value)


def test_an_oversized_file_is_refused(tmp_path):
    (tmp_path / "big.toml").write_bytes(b"#" * (MOST_BYTES + 1))
    with pytest.raises(InputError, match="larger than 2 MB"):
        read_toml(tmp_path / "big.toml")
