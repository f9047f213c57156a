"""Borders to learn from. Each is ten lines of samples: a far one, eight adjacent ones and a far one."""

import numpy as np
from PIL import Image

NEAR = 4
LOOKALIKES = ["blinds"] * 3 + ["horizon", "inset", "door", "letterbox"] * 2 + ["line", "banner", "fields", "enlarged"]
# What a border is an example of, for each of the network's answers. NaN teaches that answer nothing.
#                       joined   cut     torn
INSIDE, BESIDE_START, SUSPECT, ENDS, START, TEAR = (
    (1, 0, 0),
    (1, 0, np.nan),
    (np.nan, 0, 0),
    (0, np.nan, np.nan),
    (np.nan, 1, np.nan),
    (np.nan, np.nan, 1),
)


class Dice:
    def __init__(self, seed):
        self.random = np.random.default_rng(seed)
        self.pool = self.random.standard_normal(1 << 22, dtype="f4")

    def chance(self, share):
        return self.random.random() < share

    def between(self, low, high):
        return float(self.random.uniform(low, high))

    def scaled(self, low, high):
        return low * (high / low) ** self.between(0, 1)

    def whole(self, low, high):
        return int(self.random.integers(low, max(low, high) + 1))

    def pick(self, items):
        return items[self.whole(0, len(items) - 1)]

    def noise(self, *shape):
        size = int(np.prod(shape))
        start = self.whole(0, len(self.pool) - size)
        return self.pool[start : start + size].reshape(shape)


def view_of(picture, is_capture, dice):
    """Part of a picture, at any zoom and any way up. A capture keeps its own pixels more often, and so its noise."""
    picture = picture.T if dice.chance(0.25 if is_capture else 0.4) else picture
    picture = picture[:: dice.pick([1, -1]), :: dice.pick([1, -1])]
    rows, columns = picture.shape
    width = int(dice.scaled(40, 1500))
    height = int(np.clip(width * dice.between(0.5, 1), 40, 400))
    if dice.chance(0.8 if is_capture else 0.25):
        zoom = 1
    else:
        zoom = min(4, width / columns * dice.scaled(1, 4))
    across, down = min(columns, int(width / zoom)), min(rows, int(height / zoom))
    left, top = dice.whole(0, columns - across), dice.whole(0, rows - down)
    view = picture[top : top + down, left : left + across].astype("f4") / 65535
    if zoom != 1:
        kernel = dice.pick([Image.BILINEAR, Image.BICUBIC, Image.BOX if zoom < 1 else Image.LANCZOS])
        view = np.asarray(Image.fromarray(view).resize((round(across * zoom), round(down * zoom)), kernel))
    # The lines along a frame's sides come from some of its rows only.
    return np.clip(view[:, :: dice.pick([1, 1, 1, 1, 2, 3])], 0, 1)


def chart(shape, dice):
    """A chessboard or a grid of patches, nearly level, behind a lens."""
    y, x = np.indices(shape, dtype="f4")
    side, tilt = max(4, dice.between(1 / 24, 1 / 6) * shape[1]), dice.between(-1, 1) * dice.pick([0, 0.004, 0.04])
    across, down = (x + tilt * y) / side + dice.between(4, 6), (y - tilt * x) / side + dice.between(4, 6)
    sharpness = side / np.pi / dice.between(0.25, 1.5)
    if dice.chance(0.6):
        return 0.5 + 0.45 * np.tanh(np.sin(np.pi * across) * sharpness) * np.tanh(np.sin(np.pi * down) * sharpness)
    levels = dice.random.random((64, 64), dtype="f4")[down.astype(int) % 64, across.astype(int) % 64]
    inside = [np.clip((np.abs(np.sin(np.pi * at)) - 0.3) * sharpness, 0, 1) for at in (across, down)]
    return 0.05 + 0.9 * levels * inside[0] * inside[1]


def plain(view, dice):
    """A flat field, or a floor as a depth camera sees it. It may have a post, or points of light."""
    y, x = np.meshgrid(*(np.linspace(0, 1, size, dtype="f4") for size in view.shape), indexing="ij")
    slope = dice.pick([0, dice.between(-0.5, 0.5)]) * (dice.pick([x, y]) ** dice.scaled(0.5, 2) - 0.5)
    view = 0.5 + slope + (view - 0.5) * dice.pick([0, 0, dice.scaled(0.005, 0.3)])
    if dice.chance(0.3):
        view = np.where(np.abs(x - dice.between(0, 1)) < dice.scaled(0.005, 0.2), dice.between(0, 1), view)
    if dice.chance(0.2):
        view = view + 0.4 * (dice.noise(*view.shape) > dice.between(2.2, 3.5))
    return np.clip(view, 0, 1)


def staged(view, dice):
    """What a lab puts in front of a camera."""
    rows, columns = view.shape
    if dice.chance(0.08):
        top, left = (int(size * dice.pick([0, 0.1, 0.2])) for size in view.shape)
        view = view.copy()
        view[top : rows - top, left : columns - left] = chart((rows - 2 * top, columns - 2 * left), dice)
    elif dice.chance(0.12):
        view = plain(view, dice)
    elif dice.chance(0.02):
        view = np.vstack([view[: rows // 2], view[: rows // 2][::-1]])
    if dice.chance(0.3):
        y, x = (np.linspace(-1, 1, size, dtype="f4") for size in view.shape)
        view = view * (1 - dice.between(0.05, 0.4) * (y[:, None] ** 2 + x**2))
    return view


def exposed(view, is_capture, dice):
    """Light to samples from 0 to 1."""
    if is_capture and dice.chance(0.7):
        return view
    light = view ** dice.pick([1, 2.2]) * dice.scaled(0.15, 2)
    noise = dice.noise(*view.shape)
    if dice.chance(0.3):
        # An ISP spreads the noise over neighbours.
        noise = noise + np.roll(noise, 1, 0) * dice.between(0.3, 1)
        noise = (noise + np.roll(noise, 1, 1)) / 2
    if dice.chance(0.8):
        light = light + noise * dice.scaled(0.001, 0.05) * np.sqrt(np.abs(light) + dice.scaled(0.003, 0.3))
    light = np.clip(light + dice.pick([0, 0.02]), 0, 1)
    return np.sqrt(light) if dice.chance(0.3) else light


def read_out(frame, dice):
    """The faults of a healthy sensor stay in place while the scene moves. Gives the frame, and what to add to columns."""
    rows, columns = frame.shape
    level = frame.mean() * dice.scaled(0.002, 0.06)
    if dice.chance(0.2):
        frame = frame + level * dice.noise(rows, 1)
    pattern = np.zeros(columns, "f4")
    if dice.chance(0.2):
        pattern += level * np.resize(dice.noise(dice.pick([2, 4, 8, columns, columns])), columns)
    return frame, pattern


def lookalike(frame, kind, dice):
    """Paints in something that resembles a fault, and gives the rows of its edges."""
    rows, columns = frame.shape
    frame, level = frame.copy(), frame.mean() + 0.01
    y, x = np.arange(rows, dtype="f4")[:, None], np.arange(columns, dtype="f4")
    row = dice.whole(NEAR, rows - NEAR)
    gain = dice.pick([0, 0, 0, dice.between(0.1, 0.8), dice.between(1.2, 2)])
    paint = level * (dice.pick([dice.scaled(0.05, 2), dice.between(0.8, 1.8)]) + dice.pick([0, 1, 1]) * dice.scaled(0.002, 0.08) * dice.noise(rows, columns))
    if dice.chance(0.5):
        waves = dice.between(1, 20) / columns * x + dice.between(0, 6) + y / dice.scaled(30, 900)
        paint = paint * (1 + dice.between(0, 0.2) * np.sin(waves))
    paint = np.minimum(1, gain * frame + paint * dice.pick([1, 1, 1, 1, 0]))
    edges = [row]
    if kind == "horizon":
        cover = np.clip(row - y + dice.pick([0, 0, 0.5, dice.between(-3, 3) * (x / columns - 0.5)]), 0, 1)
    elif kind == "blinds":
        period = dice.whole(4, 40)
        slat = max(1, round(period * dice.pick([0.5, dice.between(0.1, 0.9)])))
        first = dice.pick([0, dice.whole(0, period)])
        cover = ((x if dice.chance(0.2) else y) - first) % period < slat
        edges = [at + first + side for at in range(0, rows, period) for side in (0, slat)]
    elif kind == "letterbox":
        bar = dice.whole(1, rows // 5)
        cover, edges = (y < bar) | (y >= rows - bar), [bar, rows - bar]
    elif kind == "line":
        thickness = dice.whole(1, 3)
        paint = paint * (1 + dice.pick([0, 0.3]) * dice.noise(rows, columns))
        cover, edges = (y >= row) & (y < row + thickness), [row, row + thickness]
    elif kind == "inset":
        paint = np.roll(frame, (dice.whole(8, rows - 8), dice.whole(8, columns - 8)), (0, 1))
        cover = (y >= row) & (x[:: dice.pick([1, -1])] >= dice.between(0.4, 0.8) * columns)
    elif kind == "banner":
        size = dice.whole(1, 3)
        strokes = np.kron(dice.noise(rows // size + 1, columns // size + 1) > 0.5, np.ones((size, size)))
        is_text = (y >= row + dice.pick([0, 1, 3, 6])) & (x < dice.between(0.1, 0.7) * columns)
        paint = np.where(is_text & (strokes[:rows, :columns] > 0), 1, paint)
        cover, edges = (y >= row) & (y < row + 12 * size), [row, row + 12 * size]
    elif kind == "door":
        left = dice.whole(0, columns)
        cover = (x >= left) & (x < left + dice.scaled(2, columns))
    elif kind == "fields":
        paint, cover = np.roll(frame, dice.whole(1, 24), 1), y % 2 == 1
    else:
        factor = dice.pick([1.25, 1.5, 2, 3, 4])
        paint, cover = frame[(y[:, 0] / factor).astype(int)][:, (x / factor).astype(int)], True
    return np.where(cover == 1, paint, frame + cover * (paint - frame)).astype("f4"), edges


def lines_at(upper, lower, row):
    """Rows go round, so that row 0 is where a frame's two ends meet."""
    rows = len(upper)
    far = max(NEAR + 1, round(rows / 16))
    above = np.array([-1 - far, *range(-NEAR, 0)])
    return np.vstack([upper[(row + above) % rows], lower[(row - 1 - above[::-1]) % rows]])


def with_edge(frame, dice):
    """Many sensors and scalers leave a few odd rows at one end, or both."""
    frame = frame.copy()
    for end in dice.pick([[frame], [frame[::-1]], [frame, frame[::-1]]]):
        odd = end[: dice.pick([1, 1, 2, 3, 4])]
        odd[:] = odd * dice.pick([0, 0, 0.3, 0.7]) + dice.pick([0, 0.002]) * dice.noise(*odd.shape)
    return frame


def turned(scene, shape, dice):
    """The frame after the camera has turned, by a little or by much. The scene is mirrored where it runs out."""
    rows, columns = shape
    if dice.chance(0.3):
        down, across = dice.whole(0, rows), dice.whole(columns // 8, columns)
    else:
        down, across = dice.pick([0, dice.whole(0, 4), dice.whole(0, rows // 8)]), int(dice.scaled(3, 4 + columns / 6))
    return np.pad(scene, ((0, down), (0, across)), "reflect")[down : down + rows, across : across + columns]


def torn(frame, other, row, dice):
    """Where a tear begins inside a row, that place may be misjudged. A part of the border is then one line off."""
    upper, lower = dice.pick([(frame, other), (other, frame)])
    lines = lines_at(upper, lower, row)
    if dice.chance(0.2):
        left = dice.whole(0, frame.shape[1])
        part = slice(left, left + int(dice.scaled(1, frame.shape[1] / 3)))
        lines[NEAR + 1, part] += dice.pick([0.5, 1]) * (upper[row, part] - lower[row, part])
    return lines


def suspects_of(frame, count):
    """The rows that follow the row above them worst, for their neighbourhood."""
    steps = np.abs(np.diff(frame, axis=0))
    costs = np.log1p(steps / (np.median(steps[::4, ::4]) + 1e-4)).mean(axis=1)
    excess = costs[1:-1] - (costs[:-2] + costs[2:]) / 2
    return [row for row in np.argsort(-excess)[: count + 2] + 2 if NEAR <= row <= len(frame) - NEAR][:count]


def examples_of(picture, is_capture, dice):
    """Some lines of one made frame, each with its labels."""
    view = view_of(picture, is_capture, dice)
    if view.shape[0] < 30 or view.shape[1] < 16:
        return
    scene, pattern = read_out(exposed(staged(view, dice), is_capture, dice), dice)
    # The frame is a window on the scene, which leaves room for the camera to turn.
    rows, columns = (int(0.8 * size) for size in scene.shape)
    top = dice.pick([255, 255, 1020, 4095, 65535])
    frame = scene[:rows, :columns]
    any_row = lambda: dice.whole(NEAR, rows - NEAR)
    found = [(lines_at(frame, frame, any_row()), INSIDE) for _ in range(2)]
    found += [(lines_at(frame, frame, row), SUSPECT) for row in suspects_of(frame, 2)]
    edged = with_edge(frame, dice) if dice.chance(0.15) else frame
    found += [(lines_at(edged, edged, 0), np.fmax(ENDS, START))]
    # A picture that wraps round by a line or two goes on across the frame's edge too.
    found += [(lines_at(frame, frame, dice.pick([-3, -2, -1, 1, 1, 2, 3])), BESIDE_START)]
    found += [(torn(frame, turned(scene, frame.shape, dice), any_row(), dice), TEAR) for _ in range(2)]
    painted, edges = lookalike(frame, dice.pick(LOOKALIKES), dice)
    edges = [row for row in edges if NEAR <= row <= rows - NEAR] or [any_row()]
    found += [(lines_at(painted, painted, row), SUSPECT) for row in [dice.pick(edges), *suspects_of(painted, 1)]]
    found += [(lines_at(painted, painted, 0), ENDS)]
    # A tear under a plain sky looks like a horizon, which is by far the commoner.
    painted, (row,) = lookalike(frame, "horizon", dice)
    found += [(lines_at(painted, painted, row), SUSPECT)]
    # Lines of a frame's sides run down through a horizon or blinds.
    if dice.chance(0.4):
        yield np.round(lines_at(painted.T, painted.T, 0) * top), ENDS
        yield np.round(lines_at(painted.T, painted.T, dice.whole(NEAR, columns - NEAR)) * top), INSIDE
    for lines, labels in found:
        yield np.round((lines + pattern[:columns]) * top), labels
