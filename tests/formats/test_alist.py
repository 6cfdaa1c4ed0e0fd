from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

import stopset
from stopset import InputError, InputWarning
from stopset.formats import alist
from stopset.formats.files import atomic_writer
from stopset.formats.reading import Reading
from stopset.formats.records import Text
from tests.reference import matrices

TEXT = "4 2\n2 3\n1 2 1 1\n2 3\n1 0\n1 2\n2 0\n2 0\n1 2 0\n2 3 4\n"
ROWS = ((0, 1), (1, 2, 3))


def parse(text):
    return alist.parse(Text(text), Reading())


@given(matrices())
def test_round_trip_with_and_without_padding(matrix):
    lines = list(alist.render(matrix))
    assert parse("\n".join(lines)) == matrix
    unpadded = [" ".join(word for word in line.split() if word != "0") for line in lines[4:]]
    assert parse("\n".join(lines[:4] + unpadded)) == matrix


@pytest.mark.parametrize(
    "data",
    [
        TEXT.encode(),
        TEXT.encode("utf-8-sig"),
        TEXT.encode("utf-16"),
        TEXT.encode("utf-16-be"),
        TEXT.replace("\n", "\r\n\r\n").replace(" ", "\t").encode(),
        TEXT.replace("\n", "\r").encode(),
        ("# Universit\xe4t\n" + TEXT.replace("2 3 4", "4 2 3 # unsorted")).encode("latin-1"),
        b"4 2\n2 3\n1\n1 2\n2\n2 0\n",
    ],
)
def test_files_as_people_save_them(tmp_path, data):
    (tmp_path / "H.ALIST").write_bytes(data)
    assert stopset.load(tmp_path / "H.ALIST").rows == ROWS


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        (TEXT[:-6], "ends before an entry of row 2"),
        (TEXT[:24], "ends before"),
        (TEXT + "1\n", "line 11: more entries"),
        (TEXT.replace("2 3 4", "1 3 4"), "line 10: row 2 disagrees"),
        (TEXT.replace("2 3 4", "2 3 5"), "line 10: .* outside 1..4"),
        (TEXT.replace("1 2\n2 0", "1 1\n2 0"), "line 6: column 2 has an entry twice"),
        (TEXT.replace("1 2 1 1", "2 2 1 1"), "add up to 6"),
        (TEXT.replace("1 0", "x 0"), "line 5: expected a whole number"),
        (TEXT.replace("4 2", "4 2 64"), "GF\\(64\\)"),
        (TEXT.replace("4 2", "4000000000 2"), "limit"),
    ],
)
def test_malformed_files_name_the_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        parse(text)


@given(matrices(), st.integers(0, 10**6))
def test_a_truncated_file_is_never_another_matrix(matrix, cut):
    lines = list(alist.render(matrix))
    with suppress(InputError):
        assert parse("\n".join(lines[: cut % len(lines)])) == matrix


def test_more_rows_than_columns_names_the_doubt(tmp_path):
    path = tmp_path / "t.alist"
    stopset.save("transposed:hamming:7", path)
    with pytest.warns(InputWarning, match="--transpose"):
        stopset.load(path)
    assert stopset.load(f"transposed:{path}") == stopset.load("hamming:7")


def test_a_failed_write_keeps_the_old_file(tmp_path):
    path = tmp_path / "kept"
    path.write_text("old")
    with pytest.raises(InputError, match="No space"), atomic_writer(path):
        raise OSError(28, "No space left on device")
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("kept", "old")]
