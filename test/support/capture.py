"""`capture.py NAME FRAMES ROWS COLUMNS DTYPE` writes a capture of known noise, and prints nothing but `null`.
`capture.py NAME FRAMES ROWS COLUMNS DTYPE SLICE...` prints numpy's EMVA 1288 figures for each slice of it."""

import json
import sys

import numpy as np

TEMPORAL, PIXELS, ROWS, COLUMNS = 12, 6, 4, 8


def make(shape):
    random = np.random.default_rng(1288)
    _, rows, columns = shape
    levels = 1000 + 300 * (np.arange(rows)[:, None] % 2 + np.arange(columns) % 2)
    pattern = sum(random.normal(0, *part) for part in [(PIXELS, shape[1:]), (ROWS, (rows, 1)), (COLUMNS, columns)])
    return levels + pattern + random.normal(0, TEMPORAL, shape)


def figures(stack):
    frames, m, n = stack.shape
    mean = stack.mean(0)
    temporal = stack.var(0, ddof=1).mean()
    fixed = mean.var(ddof=1) - temporal / frames
    cav = mean.mean(0).var() - temporal / (frames * m)
    rav = mean.mean(1).var() - temporal / (frames * n)
    columns = ((m * n - m) * cav - n * (fixed - rav)) / (m * n - m - n)
    rows = ((m * n - n) * rav - m * (fixed - cav)) / (m * n - m - n)
    variances = dict(temporal=temporal, fixed=fixed, rows=rows, columns=columns)
    return dict(noise={key: max(0, value) ** 0.5 for key, value in variances.items()}, means=list(stack.mean((1, 2))))


name, *sides, dtype = sys.argv[1:6]
shape = tuple(map(int, sides))
if len(sys.argv) == 6:
    make(shape).round().astype(dtype).tofile(name)
    print("null")
else:
    capture = np.fromfile(name, dtype).reshape(shape).astype(float)
    print(json.dumps([figures(eval(f"capture{part}")) for part in sys.argv[6:]]))
