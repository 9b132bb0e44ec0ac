"""Finds SCCs with SciPy and prints the result as `lasso scc --json` would.

scipy_scc.py csr FILE    a graph in the raw form that graphs.go writes
scipy_scc.py text FILE   an edge list of small whole numbers
"""

import json
import sys
import time

import numpy as np
from scipy.sparse import coo_matrix, csr_matrix
from scipy.sparse.csgraph import connected_components


def read_csr(path):
    """Uses the types that SciPy works in, so that the timed call converts nothing."""
    with open(path, "rb") as file:
        order = int(np.fromfile(file, "<i4", 1)[0])
        offsets = np.fromfile(file, "<i4", order + 1)
        targets = np.fromfile(file, "<i4")
    return csr_matrix((np.ones(len(targets)), targets, offsets), shape=(order, order))


def read_text(path):
    """Takes names for indexes, which spares SciPy the renumbering that Lasso does."""
    edges = np.loadtxt(path, dtype=np.int32, usecols=(0, 1), ndmin=2)
    order = int(edges.max()) + 1
    return coo_matrix((np.ones(len(edges)), (edges[:, 0], edges[:, 1])), shape=(order, order)).tocsr()


def peak_bytes():
    try:
        with open("/proc/self/status") as status:
            return int(status.read().split("VmHWM:")[1].split()[0]) << 10
    except OSError:
        return 0


def main(kind, path):
    graph = read_csr(path) if kind == "csr" else read_text(path)
    start = time.perf_counter()
    count, labels = connected_components(graph, connection="strong")
    seconds = time.perf_counter() - start
    peak = peak_bytes()
    print(json.dumps({
        "complete": True, "seconds": seconds, "peak_bytes": peak,
        "vertices": graph.shape[0], "sccs": int(count), "largest": int(np.bincount(labels).max()),
    }))


main(*sys.argv[1:])
