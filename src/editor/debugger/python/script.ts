/**
 * Runs in the debugged program, in a namespace of its own. `contents` and `integer` each answer with one line of
 * hexadecimal JSON, a colon and a range of the bytes in base 64, none of which a debugger has to escape.
 */
export const SCRIPT = `
import binascii, ctypes, json, operator, sys

MAX_CHANNELS = 4

class Refusal(Exception):
    pass

def check_size(size):
    if size > MAX_BYTES:
        raise Refusal('takes %d MiB, over the limit of %d MiB. View a slice of it' % (size >> 20, MAX_BYTES >> 20))

def rows_in_place(shape, strides, item):
    """The strides and the bytes spanned, if the array lies in rows of whole pixels, each after the one before."""
    row_axis = len(shape) - (3 if len(shape) > 2 and shape[-1] <= MAX_CHANNELS else 2)
    frame_axes = sum(side > 1 for side in shape[:max(row_axis, 0)])
    found, span, dense = [], item, item
    for axis in reversed(range(len(shape))):
        stride = strides[axis] if shape[axis] > 1 else dense
        may_have_gaps = axis <= row_axis and frame_axes <= 1
        if stride < span or (stride != dense and not may_have_gaps):
            return None
        found.insert(0, stride)
        span, dense = span + (shape[axis] - 1) * stride, stride * shape[axis]
    return (found, span) if span <= MAX_BYTES else None

def array_contents(shape, dtype, item, address, strides, copy, why_copied):
    size, dense = item, []
    for side in reversed(shape):
        dense.insert(0, size)
        size *= side
    found = {'shape': list(shape), 'dtype': dtype}
    if size == 0:
        return dict(found, strides=dense), b''
    check_size(size)
    place = None if why_copied else rows_in_place(shape, strides, item)
    if place:
        return dict(found, strides=place[0], address=hex(address)), ctypes.string_at(address, place[1])
    return dict(found, strides=dense, copied=why_copied or 'does not lie row after row in memory'), copy(size)

def numpy_contents(array):
    if array.dtype.kind not in 'buif':
        raise Refusal('holds %s values, which are no samples' % array.dtype.name)
    address = array.__array_interface__['data'][0]
    return array_contents(array.shape, array.dtype.str, array.itemsize, address, array.strides,
                          lambda size: array.tobytes(), None)

def tensor_contents(torch, tensor):
    # Not through numpy(), which leaves the tensor's storage fixed in size.
    if tensor.device.type == 'meta':
        raise Refusal('is on the meta device, so it has no values')
    if tensor.layout != torch.strided:
        raise Refusal('is sparse. View its to_dense()')
    tensor, why_copied = tensor.detach(), None
    if tensor.dtype == torch.bfloat16:
        tensor, why_copied = tensor.float(), 'holds bfloat16, which is widened to float32'
    if tensor.device.type != 'cpu':
        why_copied = why_copied or 'is on %s' % tensor.device
    elif tensor.is_neg():
        why_copied = 'is stored negated'
    name, item = str(tensor.dtype).split('.')[-1], tensor.element_size()
    if name.rstrip('0123456789') not in ('bool', 'uint', 'int', 'float'):
        raise Refusal('holds %s values, which Rawbuf does not read' % name)
    def copy(size):
        dense = tensor.cpu().resolve_neg().contiguous()
        return ctypes.string_at(dense.data_ptr(), size)
    dtype = '%s%s%d' % ('<' if sys.byteorder == 'little' else '>', name[0], item)
    strides = [item * step for step in tensor.stride()]
    return array_contents(tensor.shape, dtype, item, why_copied or tensor.data_ptr(), strides, copy, why_copied)

def contents(value):
    numpy, torch = sys.modules.get('numpy'), sys.modules.get('torch')
    if numpy and isinstance(value, numpy.ndarray):
        return numpy_contents(numpy.asarray(value))
    if torch and isinstance(value, torch.Tensor):
        return tensor_contents(torch, value)
    try:
        view = memoryview(value)
    except TypeError:
        raise Refusal("is not an array, a tensor or bytes: its type is '%s'" % type(value).__name__)
    # A bytearray cannot be resized until its view is released.
    with view:
        check_size(view.nbytes)
        return {}, view.tobytes()

def integer(value):
    try:
        return {'integer': operator.index(value)}, b''
    except TypeError:
        raise Refusal("is not a whole number: its type is '%s'" % type(value).__name__)

def answer(job, value, start, end):
    try:
        found, data = globals()[job](value)
    except Refusal as refusal:
        found, data = {'refusal': str(refusal)}, b''
    found.update(size=len(data), checksum=binascii.crc32(data))
    return json.dumps(found).encode().hex() + ':' + binascii.b2a_base64(data[start:end], newline=False).decode()
`;
