"""Rosenbrock's function as an external program.

esgpu run --command 'python3 examples/model.py' --dim 2 --lower -2 --upper 2 --algorithm cma --evaluations 2000
"""

import sys
from itertools import pairwise


def value(x: list[float]) -> float:
    return sum(100 * (b - a * a) ** 2 + (1 - a) ** 2 for a, b in pairwise(x))


for line in sys.stdin:
    print(value([float(word) for word in line.split()]), flush=True)
