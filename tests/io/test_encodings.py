import pytest

from tests.io.helpers import noted, read, refusal


def ring(names):
    return "from,to\n" + "".join(
        f"{one},{other}\n" for one, other in zip(names, [*names[1:], names[0]], strict=True)
    )


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_unicode_needs_no_guess(encoding):
    graph = read(ring(["Zoë", "李", "Ola 🙂"]).encode(encoding))
    assert graph.names == ("Zoë", "李", "Ola 🙂")
    assert not noted(graph, "encoding")


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", "José Ann Bo"),
        ("cp1252", "Müller Köln Genève"),
        ("cp1252", "O’Neil Søren João"),
        ("cp1252", "ÉCOLE Åke Straße"),
        ("cp1250", "Łódź Kraków Gdańsk"),
        ("cp1250", "Dvořák Čapek Němcová"),
        ("cp1254", "Işık Erdoğan Gül"),
        ("mac-roman", "Müller Köln Genève"),
        ("cp1251", "Иван Мария Пётр"),
        ("cp932", "田中 さくら スズキ"),
        ("gbk", "张伟 王芳 李娜"),
        ("cp949", "김민준 이서연 박지훈"),
    ],
)
def test_code_pages_are_guessed_with_a_note(encoding, names):
    graph = read(ring(names.split()).encode(encoding))
    assert graph.names == tuple(names.split())
    assert noted(graph, "choose another encoding")


def test_the_encoding_can_be_given():
    data = ring(["Νίκος", "Ελένη", "Ann"]).encode("cp1253")
    assert read(data, encoding="cp1253").names == ("Νίκος", "Ελένη", "Ann")
    assert refusal(data, encoding="utf-8").line == 2
    for wrong in ("klingon", "hex"):
        assert "Unknown encoding" in str(refusal(data, encoding=wrong))


def test_files_joined_from_two_encodings():
    graph = read("from,to\nZoë,Åke\n".encode() + "Zoë,Li\n".encode("cp1252"))
    assert graph.names == ("Zoë", "Åke", "Li")
    assert noted(graph, "line 3")


@pytest.mark.parametrize("saved_as", ["iso-8859-2", "utf-8", "utf-16"])
def test_an_xml_declaration_counts_unless_the_bytes_say_otherwise(saved_as):
    text = '<?xml version="1.0" encoding="ISO-8859-2"?><graphml><graph><node id="Świt"/></graph></graphml>'
    assert read(text.encode(saved_as)).names == ("Świt",)
