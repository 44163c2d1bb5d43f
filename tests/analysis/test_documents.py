import pytest

from analysis.documents import Document, InvalidInput, Name, Number, decode_json, parse


class Part(Document):
    name: Name
    mass: Number = 0


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ({}, "name: This is required."),
        ({"name": "  "}, "name: This may not be blank."),
        ({"name": "a\0"}, "name: Text may not contain the NUL character."),
        ({"name": "\ud800"}, 'name: "\\ud800" is not allowed: give valid Unicode text.'),
        ({"name": "x" * 201}, "name: The text is too long: at most 200 characters are allowed."),
        ({"name": "x", "mass": "7"}, 'mass: "7" is not allowed: give a number.'),
        ({"name": ""}, "name: This may not be blank."),
        ({"name": "x", "mass": float("inf")}, "mass: Infinity is not allowed: give a finite number."),
        ([], "a list is not allowed: give an object."),
    ],
)
def test_a_refusal_names_the_place_and_the_cause(data, message):
    with pytest.raises(InvalidInput) as refusal:
        parse(Part, data)
    assert str(refusal.value) == message


@pytest.mark.parametrize(
    ("typed", "advice"),
    [
        ("0,5", "no comma"),
        ("20 000", "or space"),
        ("80%", "5 % is 0.05"),
        ("48 h", "unit"),
        ("2e-5/h", "unit"),
        ("€9", "unit"),
    ],
)
def test_a_mistyped_number_is_told_its_cure(typed, advice):
    with pytest.raises(InvalidInput, match=advice):
        parse(Part, {"name": "x", "mass": typed})


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_json_is_read_as_editors_save_it(encoding):
    assert decode_json('{"name": "Lüfter"}'.encode(encoding)) == {"name": "Lüfter"}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b'{\n"a": }', "line 2, column 6"),
        (b'{"a": 1, "a": 2}', '"a" stands twice'),
        ('"Lüfter"'.encode("cp1252"), "not UTF-8"),
        (b"[" * 100_000, "nested too deeply"),
        (b"9" * 5000, "too many digits"),
    ],
    ids=["syntax", "repeated key", "code page", "depth", "digits"],
)
def test_bad_json_is_refused_with_its_cause(content, message):
    with pytest.raises(InvalidInput, match=message):
        decode_json(content)
