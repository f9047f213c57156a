"""What the network reads of a border. src/simd/assembly/border.ts must give the same."""

import numpy as np

WINDOWS = (128, 128, 64)
FEATURES = 48
SUMMARY = 3


def sizes_of(length):
    middle = max(2, length // 256)
    return [min(size, length // 6) for size in (1, middle, 4 * middle)]


def features_of(lines):
    """Gives the features of each window, and those of the whole border."""
    length = lines.shape[1]
    sums = np.pad(np.cumsum(lines, axis=1, dtype="f8"), ((0, 0), (1, 0)))
    windows, units = [], []
    for scale, (size, count) in enumerate(zip(sizes_of(length), WINDOWS)):
        starts = np.arange(count) * (length - 3 * size) // (count - 1)
        # By line, cell and window.
        cells = np.diff(sums[:, starts + size * np.arange(4)[:, None]], axis=1)
        down = cells[2:9] - cells[1:8]
        along = np.diff(cells, axis=1)
        middle = cells[:, 1]
        steps = np.vstack([
            down.reshape(21, count),
            along[[0, 2, 3, 4, 5, 6, 7, 9]].reshape(16, count),
            middle[[4, 9, 9, 6, 8]] - middle[[0, 5, 0, 3, 1]],
            down[2:5, 2] - down[2:5, 0],
        ])
        roots = np.sqrt(np.abs(down[:, 1])).mean(axis=1)
        unit = ((roots.sum() - roots[3]) / 6) ** 2 + roots[3] ** 2 / 100 or 1
        steps /= unit
        marks = np.zeros((len(WINDOWS), count))
        marks[scale] = 1
        windows.append(np.vstack([steps / (1 + np.abs(steps)) ** 0.75, marks]).T)
        units.append(unit / size)
    return np.vstack(windows), np.clip(np.log([length / 256, units[1] / units[0], units[2] / units[0]]), -4, 2)
