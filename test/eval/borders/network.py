"""Two layers for each window, pooled for each scale, and two layers for the whole border. Trained by Adam."""

import numpy as np

from features import FEATURES, SUMMARY, WINDOWS

SHAPES = [(FEATURES, 32), (32, 16), (2 * 16 * len(WINDOWS) + SUMMARY, 32), (32, 3)]
EDGES = np.cumsum([0, *WINDOWS])
BATCH = 64
DRAWN = 500
LEAST_URGENCY = 0.05
RATE = 4e-3
DECAY = 0.02


def forward(layers, windows, summary):
    """Gives the log odds, and what each layer was given."""
    (w0, b0), (w1, b1), (w2, b2), (w3, b3) = layers
    inputs = windows.reshape(-1, FEATURES)
    first = np.maximum(inputs @ w0 + b0, 0)
    second = np.maximum(first @ w1 + b1, 0).reshape(len(windows), EDGES[-1], -1)
    scales = np.split(second, EDGES[1:-1], axis=1)
    means = [np.ones(one.shape[1], "f4") @ one / one.shape[1] for one in scales]
    roots = [np.sqrt(np.einsum("bwf,bwf->bf", one, one) / one.shape[1] + 1e-6) for one in scales]
    pooled = np.hstack([*means, *roots, summary])
    third = np.maximum(pooled @ w2 + b2, 0)
    return third @ w3 + b3, (inputs, first, scales, roots, pooled, third)


def gradients(layers, state, errors):
    inputs, first, scales, roots, pooled, third = state
    by_third = errors @ layers[3][0].T * (third > 0)
    by_pools = np.split((by_third @ layers[2][0].T)[:, :-SUMMARY], 2 * len(scales), axis=1)
    by_second = np.concatenate(
        [
            (one > 0) * (by_mean / one.shape[1])[:, None] + one * (by_root / root / one.shape[1])[:, None]
            for one, root, by_mean, by_root in zip(scales, roots, by_pools, by_pools[len(scales) :])
        ],
        axis=1,
    ).reshape(len(first), -1)
    by_first = by_second @ layers[1][0].T * (first > 0)
    pairs = [(inputs, by_first), (first, by_second), (pooled, by_third), (third, errors)]
    return [(given.T @ by, np.ones(len(by), "f4") @ by) for given, by in pairs]


def trained(batch_of, count, epochs, alarm_costs, random):
    """`batch_of` gives the windows, summaries and labels at some indices. A false yes costs `alarm_costs` misses."""
    layers = [[random.standard_normal(shape, "f4") * (2 / shape[0]) ** 0.5, np.zeros(shape[1], "f4")] for shape in SHAPES]
    values = [value for layer in layers for value in layer]
    firsts, seconds = ([np.zeros_like(value) for value in values] for _ in range(2))
    steps = epochs * (count // BATCH)
    # Most examples are soon easy. They are drawn less often, and count for more when they are.
    urgency = np.ones(count)
    for step in range(1, steps + 1):
        if step % DRAWN == 1:
            shares = urgency / urgency.mean()
            drawn = random.choice(count, (DRAWN, BATCH), p=shares / count)
        batch = drawn[step % DRAWN]
        windows, summary, labels = batch_of(batch)
        odds, state = forward(layers, windows, summary)
        errors = np.nan_to_num((1 + np.tanh(odds / 2)) / 2 - labels) * np.where(labels == 0, alarm_costs, 1)
        urgency[batch] = LEAST_URGENCY + np.sqrt(np.abs(errors).sum(axis=1))
        errors /= BATCH * shares[batch, None]
        slopes = [slope for layer in gradients(layers, state, errors.astype("f4")) for slope in layer]
        rate = RATE * min(1, step / 200) * (1 - step / steps)
        for value, slope, first, second in zip(values, slopes, firsts, seconds):
            first += 0.1 * (slope - first)
            second += 0.002 * (slope * slope - second)
            value -= rate * (first / (np.sqrt(second / (1 - 0.998**step)) + 1e-8) + DECAY * value)
    return layers
