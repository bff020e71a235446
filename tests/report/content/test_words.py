import pytest

from exactmoo.report.content.words import printable


def test_control_and_bidi_characters_are_escaped():
    assert printable("a\x1b[31m\u202eb\n\u2066\x9b") == r"a\x1b[31m\u202eb\n\u2066\x9b"


@pytest.mark.parametrize("name", ["利益", "coût\xa0net", "می\u200cخواهم", "[red]"])
def test_ordinary_names_are_unchanged(name):
    assert printable(name) == name
