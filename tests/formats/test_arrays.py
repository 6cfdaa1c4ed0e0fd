"""What MATLAB's and NumPy's files hold other than one matrix in full."""

import numpy as np
import pytest
from scipy.io import savemat

from stopset import InputError
from tests.formats.samples import H, loaded
from tests.formats.test_shift_tables import summed, written

ARRAY = H.to_numpy()


def mat(**variables):
    return written(savemat, variables)


def cells(*rows):
    array = np.empty((len(rows), len(rows[0])), object)
    for i, j in np.ndindex(array.shape):
        array[i, j] = rows[i][j]
    return array


def test_matrices_within_structs_and_cells():
    nested = mat(n=6, ldpc={"title": "mine", "empty": {}, "parts": {"H": H.to_sparse(), "z": 2}})
    assert loaded(nested) == loaded(nested, variable="ldpc.parts.H") == (H, "")
    several = mat(s=np.array([(ARRAY.T,), (ARRAY,)], [("H", object)]), c=cells(["text", ARRAY]))
    assert loaded(several, variable="s(2).H") == loaded(several, variable="c{2}") == (H, "")
    with pytest.raises(InputError, match=r"s\(1\).H, s\(2\).H, c\{2\}: choose"):
        loaded(several)
    assert loaded(mat(H=ARRAY, other={"H": ARRAY.T})) == (H, "")
    assert "--generator" in loaded(mat(code={"G": ARRAY}))[1]


def test_a_cell_array_of_shifts():
    table = cells([[], 2, [1.0, 3.0], "0+4"], [-1, "-", "3", ""])
    expected = summed([[(), (2,), (1, 3), (0, 4)], [(), (), (3,), ()]], 5)
    assert loaded(mat(P=table, Z=5), lift=5) == (expected, "")
    assert loaded(mat(code={"P": table}), lift=5) == (expected, "")
    with pytest.raises(InputError, match="needs --lift"):
        loaded(mat(P=table, Z=5))
    for cell, cause in ([2, 2], "twice"), (0.5, "whole number"), ("x", "whole number"):
        with pytest.raises(InputError, match=f"row 2: .*{cause}"):
            loaded(mat(P=cells([0, 1], [cell, 1])), lift=5)


@pytest.mark.parametrize("base", [0, 1])
def test_an_array_of_coordinates(base):
    pairs = np.argwhere(ARRAY) + base
    for data in written(np.save, pairs.T.astype("u2")), written(np.savez, pairs), mat(p=pairs / 1):
        matrix, said = loaded(data)
        assert (matrix, f"say so with --base {base}" in said) == (H, True)
        assert loaded(data, base=base) == (H, "")


def test_other_arrays_of_two_rows_are_no_coordinates():
    assert loaded(written(np.save, [[0, 0, 1, 1], [0, 1, 0, 1]]))[0].n == 4
    for table in [[0, 0, 0, 0], [0, 1, 2, 3]], [[0, 1, 1, 0], [0, 5, 3, 1]]:
        with pytest.raises(InputError, match=r"needs --lift.*need --base"):
            loaded(written(np.save, table))
    with pytest.raises(InputError, match="--base has a meaning only"):
        loaded(written(np.save, ARRAY), base=1)
    with pytest.raises(InputError, match=r"entry 3: .*twice"):
        loaded(written(np.save, [[1, 2, 1], [1, 2, 1]]), base=1)
