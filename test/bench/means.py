"""The usual numpy script for each frame's channel means, of 1920x1080 pRCC. Prints them as JSON."""

import json
import sys

import numpy as np

WIDTH, HEIGHT = 1920, 1080

means = []
with open(sys.argv[1], "rb") as file:
    while (data := np.fromfile(file, np.uint8, WIDTH * HEIGHT * 3 // 2)).size:
        groups = data.reshape(HEIGHT, WIDTH // 2, 3).astype(np.uint16)
        even = groups[..., 0] << 4 | groups[..., 2] & 15
        odd = groups[..., 1] << 4 | groups[..., 2] >> 4
        means.append([columns[row::2].mean() for row in (0, 1) for columns in (even, odd)])
print(json.dumps(means))
