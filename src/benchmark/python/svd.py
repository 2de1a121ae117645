"""Prints the least CPU seconds that a thin SVD takes, of a file of doubles with so many rows and columns."""
import sys
import time

import numpy

with open("/proc/self/maps") as libraries:
    if "openblas" not in libraries.read():
        sys.exit("NumPy runs on the reference BLAS here, which is too slow to compare with.")

snapshots = numpy.fromfile(sys.argv[1], ">f8").astype(float).reshape(int(sys.argv[2]), int(sys.argv[3]))


def seconds(matrix):
    start = time.process_time()
    numpy.linalg.svd(matrix, full_matrices=False)
    return time.process_time() - start


# LAPACK is quicker one way round than the other, and gets the better of the two.
print(min(seconds(matrix) for matrix in (snapshots, snapshots.T) for _ in range(5)))
