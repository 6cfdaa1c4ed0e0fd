"""What other programs write and print."""

import pytest

from stopset import InputError, save
from tests.formats.samples import H, loaded

PADDED = "1 4 5 \n2 3 6 \n3 5 0 \n4 6 0 \n"
WIDER = PADDED.replace("\n", "0\n")


@pytest.mark.parametrize(
    "text",
    [
        "6\n4\n3\n" + PADDED,
        "6\n4\n" + PADDED.replace(" 0", ""),
        "6 4 4\n" + WIDER,
        "6\n2\n4\n2\n3\n1 2 1 2 1 2\n2 1 0 0 0 0\n" + PADDED + "5 6\n",
    ],
)
def test_the_forms_of_peg(text):
    assert loaded(text, ".dat") == (H, "")
    with pytest.raises(InputError):
        loaded(text.replace("4 6 0", "4 7 0").replace("4 6 \n", "4 7 \n"), format="peg")


@pytest.mark.parametrize("text", ["6 4 3\n" + PADDED, "6 4 4 0\n" + WIDER, "6 4 0 0\n" + WIDER])
def test_a_header_of_peg_that_looks_like_a_row(text):
    matrix, said = loaded(text)
    assert matrix == H
    assert "--format peg" in said
    assert loaded(text, format="peg") == (H, "")


@pytest.mark.parametrize("head", ["6\n5\n4\n", "6 5 4 0\n"])
def test_a_short_file_of_peg(head):
    with pytest.raises(InputError, match="announces 5 rows"):
        loaded(head + WIDER)


def test_the_information_positions_of_aff3ct(tmp_path):
    save(H, tmp_path / "g.alist")
    text = (tmp_path / "g.alist").read_text() + "# Positions of the information bits\n4\n0 1 2 3\n"
    matrix, said = loaded(text)
    assert matrix == H
    assert "--generator" in said
    assert loaded(text, generator=True) == (H.dual(), "")
    with pytest.raises(InputError, match="more entries"):
        loaded(text[:-3], ".alist")
