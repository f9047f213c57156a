"""Layers that each merge neighbouring windows, pooled for each scale, and two layers for the whole border."""

import numpy as np
import torch
from torch import nn

from features import FEATURES, SUMMARY, WINDOWS

BATCH = 64
DRAWN = 400
LEAST_URGENCY = 0.05
RATE = 3e-3
DECAY = 0.02
# A false yes costs so many misses: of joined, cut and torn.
ALARM_COSTS = torch.tensor([3.0, 3.0, 6.0])


class Network(nn.Module):
    """The first of the `widths` is for each window. Every later layer takes two results of the layer before."""

    def __init__(self, widths, hidden):
        super().__init__()
        inputs = [FEATURES, *(2 * width for width in widths[:-1])]
        shapes = [*zip(inputs, widths), (2 * len(WINDOWS) * widths[-1] + SUMMARY, hidden), (hidden, len(ALARM_COSTS))]
        self.layers = nn.ModuleList(nn.Linear(*shape) for shape in shapes)

    def forward(self, windows, summary):
        *merging, hidden, last = self.layers
        for layer in merging:
            windows = layer(windows.reshape(len(windows), -1, layer.in_features)).relu()
        scales = windows.float().split([count * windows.shape[1] // sum(WINDOWS) for count in WINDOWS], 1)
        means, roots = [one.mean(1) for one in scales], [(one.square().mean(1) + 1e-6).sqrt() for one in scales]
        return last(hidden(torch.cat([*means, *roots, summary], 1)).relu()).float()


def train(network, batch_of, count, draws, random):
    """`batch_of` gives the windows, summaries and labels at some of `count` indices."""
    optimiser = torch.optim.AdamW(network.parameters(), betas=(0.9, 0.998), weight_decay=DECAY)
    steps = draws // BATCH
    # Most examples are soon easy. They are drawn less often, and count for more when they are.
    urgency = np.ones(count)
    for step in range(steps):
        if step % DRAWN == 0:
            shares = urgency / urgency.mean()
            drawn = random.choice(count, (DRAWN, BATCH), p=shares / shares.sum())
        batch = drawn[step % DRAWN]
        windows, summary, labels = batch_of(batch)
        with torch.autocast("cpu", torch.bfloat16):
            odds = network(windows, summary)
        errors = (odds.detach().sigmoid() - labels).nan_to_num() * torch.where(labels == 0, ALARM_COSTS, 1.0)
        urgency[batch] = LEAST_URGENCY + errors.abs().sum(1).sqrt().numpy()
        optimiser.zero_grad()
        odds.backward(errors / BATCH / torch.tensor(shares[batch, None]).float())
        nn.utils.clip_grad_norm_(network.parameters(), 2)
        optimiser.param_groups[0]["lr"] = RATE * min(1, (step + 1) / 200) * (1 - step / steps)
        optimiser.step()
