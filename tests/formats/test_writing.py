"""What other programs need of a written file, and what a format cannot hold."""

import warnings

import pytest

from stopset import CheckMatrix, InputWarning, load, save
from stopset.codes.check_matrix import with_punctured
from tests.formats.samples import H


def test_a_comment_follows_the_banner_of_matrix_market(tmp_path):
    save(H, tmp_path / "h.mtx")
    assert (tmp_path / "h.mtx").read_text().splitlines()[1].startswith("% ")
    with warnings.catch_warnings(action="error"):
        assert load(tmp_path / "h.mtx") == H
        assert load(tmp_path / "h.mtx", generator=True) == H.dual()


@pytest.mark.parametrize("ending", [".alist", ".mtx", ".txt", ".csv.gz", ".npz", ".npy", ".mat"])
def test_losing_the_punctured_columns_warns(tmp_path, ending):
    with pytest.warns(InputWarning, match="2 punctured columns"):
        save(with_punctured(H, [0, 1]), tmp_path / f"h{ending}")


def test_a_table_of_shifts_keeps_whole_punctured_blocks_only(tmp_path):
    with warnings.catch_warnings(action="error"):
        save(with_punctured(H, [0, 1]), tmp_path / "h.qc")
    with pytest.warns(InputWarning, match="1 punctured column "):
        save(with_punctured(H, [0]), tmp_path / "h.qc")


def test_sums_of_circulants_come_with_a_warning(tmp_path):
    rows = [[i, (i + 1) % 5, 5 + i] for i in range(5)]
    with pytest.warns(InputWarning, match="sums of circulants"):
        save(CheckMatrix.from_rows(10, rows), tmp_path / "h.qc")
    assert "0&1" in (tmp_path / "h.qc").read_text()
