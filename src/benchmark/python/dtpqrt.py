"""Prints the rows a second that LAPACK's dtpqrt folds into a factor, at its best block sizes."""
import sys
import time

import numpy
from scipy.linalg import lapack


def rate(columns, rows, block, seconds):
    random = numpy.random.default_rng(1)
    factor = numpy.asfortranarray(numpy.triu(random.standard_normal((columns, columns))))
    source = numpy.asfortranarray(random.standard_normal((rows, columns)))
    work = source.copy(order="F")
    folded, spent = 0, 0.0
    while spent < seconds:
        work[...] = source  # It overwrites its rows; putting them back is not counted.
        start = time.perf_counter()
        info = lapack.dtpqrt(0, block, factor, work, overwrite_a=1, overwrite_b=1)[3]
        spent += time.perf_counter() - start
        assert info == 0
        folded += rows
    return folded / spent


columns = int(sys.argv[1])
shapes = [(rows, block) for rows in (32, 64, 128, 256, 512, 1024, 4096) for block in (2, 4, 8, 16, 32)]
finalists = sorted(shapes, key=lambda shape: -rate(columns, *shape, 0.05))[:3]
print(max(rate(columns, *shape, 1) for shape in finalists))
