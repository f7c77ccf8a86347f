import importlib
import json

from support.interface import RECORD, listed, present


def test_the_manual_lists_just_what_each_module_exports():
    assert len(listed()) > 10
    for module, names in listed().items():
        assert sorted(names) == sorted(importlib.import_module(module).__all__), module


def test_every_call_that_a_release_allowed_is_still_allowed():
    released, now = json.loads(RECORD.read_text("utf-8")), present()
    assert released.keys() == now.keys()
    for name in released:
        before, after = released[name].split(), now[name].split()
        assert len(after) >= len(before), name
        assert all(new in (old, f"{old}=") for old, new in zip(before, after, strict=False)), name
        assert all(added.endswith("=") for added in after[len(before) :]), name
