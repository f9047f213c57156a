"""As much of PyTorch's interface as Rawbuf uses, over numpy. PyTorch itself is too large to install for a test."""
import sys

import numpy as np

strided, bfloat16 = "torch.strided", "torch.bfloat16"


class Device(str):
    @property
    def type(self):
        return self.split(":")[0]


class Tensor:
    layout = strided

    def __init__(self, array, device="cpu"):
        self.array, self.device, self.requires_grad = array, Device(device), False
        self.shape, self.dtype = array.shape, f"torch.{array.dtype.name}"

    def data_ptr(self):
        # A device's address means nothing to the processor.
        return self.array.ctypes.data if self.device == "cpu" else 16

    def element_size(self):
        return self.array.itemsize

    def stride(self):
        return tuple(step // self.array.itemsize for step in self.array.strides)

    def requires_grad_(self):
        self.requires_grad = True
        return self

    def to(self, device):
        return Tensor(self.array, device)

    def detach(self):
        return self.to(self.device)

    def cpu(self):
        return self.to("cpu")

    def clone(self):
        return Tensor(self.array.copy(), self.device)

    def contiguous(self):
        return Tensor(np.ascontiguousarray(self.array), self.device)

    def permute(self, *axes):
        return Tensor(self.array.transpose(axes), self.device)

    def is_neg(self):
        return False

    def resolve_neg(self):
        return self


from_numpy = Tensor
sys.modules["torch"] = sys.modules[__name__]
