"""Trains the networks on a job: {"photos": [path], "captures": [{"path", "rows", "columns"}], "output": path}."""

import base64
import json
import sys

import numpy as np
import torch
from PIL import Image

from examples import Dice, examples_of
from features import FEATURES, SUMMARY, WINDOWS, features_of
from network import Network, train

EXAMPLES = 800_000
# The widths of each network's layers, and how many examples it is shown.
NETWORKS = {"quick": ([16, 16], 16, 4_000_000), "full": ([64, 64, 64, 64], 48, 13_000_000)}
# Features are held in bytes, of this many steps to 1. The examples then take 12 GB.
STEPS = 24
LONGEST_SIDE = 2600
# The product's kernel makes this many outputs at a time.
OUTPUTS_AT_ONCE = 16


def photo_at(path):
    image = Image.open(path).convert("L")
    image.thumbnail((LONGEST_SIDE, LONGEST_SIDE))
    return np.asarray(image).astype("u2") * 257


def capture_at(path, rows, columns):
    levels = np.nan_to_num(np.fromfile(path, "f4").reshape(rows, columns))
    levels -= levels.min()
    return np.round(levels / levels.max() * 65535).astype("u2")


def gathered(pictures, dice):
    windows = np.empty((EXAMPLES, sum(WINDOWS), FEATURES), "i1")
    summaries, answers = np.empty((EXAMPLES, SUMMARY), "f4"), np.empty((EXAMPLES, 3), "f4")
    waiting = []
    for index in range(EXAMPLES):
        while not waiting:
            waiting = list(examples_of(*dice.pick(pictures), dice))
        lines, answers[index] = waiting.pop()
        features, summaries[index] = features_of(lines)
        windows[index] = np.clip(np.round(features * STEPS), -127, 127)
    windows, summaries, answers = map(torch.from_numpy, (windows, summaries, answers))
    return lambda batch: (windows[batch].bfloat16() / STEPS, summaries[batch], answers[batch])


def stored(layer):
    """As little-endian 16-bit multiples of a unit."""
    weights, biases = layer.weight.detach().numpy().T, layer.bias.detach().numpy()
    rows = np.vstack([weights, biases])
    rows = np.pad(rows, ((0, 0), (0, -len(biases) % OUTPUTS_AT_ONCE)))
    unit = float(np.abs(rows).max() / 32767)
    text = base64.b64encode(np.round(rows / unit).astype("<i2").tobytes()).decode()
    return {"inputs": len(weights), "outputs": rows.shape[1], "unit": unit, "weights": text}


def checks_of(network):
    """The odds for lines that border.test.ts makes by the same formula."""
    for length, shift in ((12, 0), (200, 0), (200, 9), (1500, 40)):
        line, x = np.indices((10, length))
        x = x + shift * (line >= 5)
        features, summary = features_of(x * x % 97 + (x // 20 % 3) * 50 + (line * 7 + x * line) % 11)
        odds = network(*(torch.tensor(one[None]).float() for one in (features, summary)))
        yield {"length": length, "shift": shift, "odds": [round(one, 3) for one in odds[0].tolist()]}


def main(job):
    photos = [photo for photo in map(photo_at, job["photos"]) if min(photo.shape) >= 200]
    # Photographs count twice, since many of the captures are crops of one scene.
    pictures = 2 * [(photo, False) for photo in photos] + [(capture_at(**one), True) for one in job["captures"]]
    print(f"Training on {len(photos)} pictures and {len(job['captures'])} frames", flush=True)
    dice = Dice(1)
    torch.manual_seed(1)
    # Batches are too small for threads to pay.
    torch.set_num_threads(1)
    batch_of, results = gathered(pictures, dice), {}
    for name, (widths, hidden, draws) in NETWORKS.items():
        network = Network(widths, hidden)
        train(network, batch_of, EXAMPLES, draws, dice.random)
        results[name] = {"layers": [stored(layer) for layer in network.layers], "checks": list(checks_of(network))}
    with open(job["output"], "w", encoding="utf-8") as file:
        json.dump(results, file)


main(json.load(sys.stdin))
