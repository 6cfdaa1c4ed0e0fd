"""Frame errors and decoding time of the package ldpc: MATRIX.json EB_N0 FRAMES. The rate is 1/2."""

import json
import sys
import time
from pathlib import Path

import numpy as np
from ldpc import BpDecoder
from scipy.sparse import lil_matrix

n, rows = json.loads(Path(sys.argv[1]).read_text())
matrix = lil_matrix((len(rows), n), dtype=np.uint8)
for i, row in enumerate(rows):
    matrix[i, row] = 1
decoder = BpDecoder(
    matrix.tocsr(),
    error_rate=0.1,
    max_iter=50,
    bp_method="product_sum",
    input_vector_type="received_vector",
)
deviation, rng = 10 ** (-float(sys.argv[2]) / 20), np.random.default_rng(0)
errors, seconds = 0, 0.0
for _ in range(int(sys.argv[3])):
    llrs = 2 * rng.normal(1, deviation, n) / deviation**2
    decoder.update_channel_probs(1 / (1 + np.exp(np.abs(llrs))))
    received = (llrs < 0).astype(np.uint8)
    started = time.perf_counter()
    errors += int(decoder.decode(received).any())
    seconds += time.perf_counter() - started
print(json.dumps([errors, seconds]))
