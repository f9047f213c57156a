"""The usual numpy and OpenCV code. `peers.py IN OUT` converts to .npy or .png; `peers.py --time JOB IN` prints a time in ms."""

import sys
import time

import numpy as np

WIDTH, HEIGHT = 4056, 3040


def unpack_pairs(data, first, second):
    groups = data.reshape(-1, 3).astype(np.uint16)
    samples = np.empty((len(groups), 2), np.uint16)
    samples[:, 0] = first(groups)
    samples[:, 1] = second(groups)
    return samples.reshape(HEIGHT, WIDTH)


UNPACK = {
    "pRCC": lambda data: unpack_pairs(data, lambda g: g[:, 0] << 4 | g[:, 2] & 15, lambda g: g[:, 1] << 4 | g[:, 2] >> 4),
    "MBRC": lambda data: unpack_pairs(data, lambda g: g[:, 0] | (g[:, 1] & 15) << 8, lambda g: g[:, 1] >> 4 | g[:, 2] << 4),
    "RG12": lambda data: (data.view("<u2") & 4095).reshape(HEIGHT, WIDTH),
}


def develop(data, order="RGB"):
    import cv2

    # OpenCV calls RGGB "BG".
    return (cv2.cvtColor(UNPACK["pRCC"](data), getattr(cv2, "COLOR_BayerBG2" + order)) >> 4).astype(np.uint8)


def timed(work, data):
    """The median of five runs after two to warm up."""
    times = []
    for _ in range(7):
        start = time.perf_counter()
        work(data)
        times.append(1000 * (time.perf_counter() - start))
    return sorted(times[2:])[2]


if sys.argv[1] == "--time":
    print(timed({**UNPACK, "develop": develop}[sys.argv[2]], np.fromfile(sys.argv[3], np.uint8)))
elif sys.argv[2].endswith(".png"):
    import cv2

    cv2.imwrite(sys.argv[2], develop(np.fromfile(sys.argv[1], np.uint8), "BGR"))
else:
    np.save(sys.argv[2], UNPACK["pRCC"](np.fromfile(sys.argv[1], np.uint8)))
