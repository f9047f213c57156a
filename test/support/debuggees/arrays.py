"""Holds pictures in the types that Rawbuf knows, with values that a test can work out, and stops twice."""
import json
import os

import numpy as np

stands_in = not os.environ.get("RAWBUF_REAL_TORCH")
if stands_in:
    import torch_stand_in as torch
else:
    import torch


def values(round, channels=3):
    y, x, channel = np.indices((40, 60, channels))
    return x + 2 * y + 40 * channel + round


def inner(round):
    if "STOPS_ITSELF" in os.environ:
        breakpoint()
    return round  # STOP


def main():
    for round in range(2):
        colour = values(round).astype(np.uint8)
        grey = (100 * values(round)[..., 0]).astype(np.uint16)
        roi = grey[10 + round : 30, 5 : 35 + round]
        big_endian = (-grey.astype(int)).astype(">i2")
        turned = grey.T[::-1, ::2]
        green = colour[..., 1]
        mask = grey > 5000
        batch = np.stack([grey, grey + 1])
        large = np.arange(1900 * 1800, dtype=np.uint32).reshape(1900, 1800)
        doubles, flat, empty = grey / 2, grey.ravel(), grey[:0]
        packet = grey.tobytes()
        mutable, view = bytearray(packet), memoryview(packet)[2:]
        tensor = torch.from_numpy(np.ascontiguousarray(values(round).transpose(2, 0, 1) / 2, np.float32))
        learning = tensor.clone().requires_grad_()
        permuted = torch.from_numpy(colour).permute(2, 0, 1)
        shapeless = tensor.to("meta")
        size = {"width": 60 - round, "stride": np.int64(120)}
        # Names that a program may well use, and that an expression must not count on.
        bytes = type = len = None
        with open("addresses.json", "w") as report:
            json.dump({"roi": hex(roi.ctypes.data)}, report)
        names = set(globals())
        inner(round)
        # Being looked at has changed nothing, and has left nothing locked.
        assert set(globals()) == names and grey.tobytes() == packet and learning.requires_grad
        mutable.clear()
        if not stands_in:
            learning.detach().storage().resize_(1 << 20)


main()
