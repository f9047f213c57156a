"""The usual numpy and OpenCV code. `peers.py FOLDER` prints timings; `peers.py IN OUT.npy` converts."""
import json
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


def timed(work):
    times = []
    for _ in range(11):
        start = time.perf_counter()
        work()
        times.append(1000 * (time.perf_counter() - start))
    return sorted(times)[5]


def report(folder):
    import cv2

    dumps = {name: np.fromfile(f"{folder}/{name}.bin", np.uint8) for name in UNPACK}
    times = {name: timed(lambda: UNPACK[name](dumps[name])) for name in UNPACK}
    # OpenCV calls RGGB "BG".
    times["develop"] = timed(lambda: (cv2.cvtColor(UNPACK["pRCC"](dumps["pRCC"]), cv2.COLOR_BayerBG2RGB) >> 4).astype(np.uint8))
    print(json.dumps(times))


if len(sys.argv) == 2:
    report(sys.argv[1])
else:
    np.save(sys.argv[2], UNPACK["pRCC"](np.fromfile(sys.argv[1], np.uint8)))
