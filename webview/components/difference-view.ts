import { html, nothing, type TemplateResult } from 'lit';
import type { Difference, Figures } from '../../src/analysis/difference';
import { counted, grouped } from '../../src/text';
import type { Comparison } from '../state/comparison';
import type { Store } from '../state/store';
import { actionButton } from './action-button';
import { valueOf } from './base';
import { channelTable } from './channel-table';
import { icon } from './icons';

function summary({ equal, differing, maxDifference, psnr }: Difference): string {
  if (psnr === null) return equal ? 'Identical.' : 'Equal where both have pixels.';
  return `${counted(differing, 'pixel')} differ${differing === 1 ? 's' : ''}, by up to ${maxDifference}. PSNR ${psnr.toFixed(1)} dB.`;
}

export function differenceLine(store: Store, comparison: Comparison): TemplateResult {
  const { difference, pairing, comparable } = comparison;
  const found = difference.value;
  const waiting = comparable.value ? (store.playback.playing.value ? 'Pause to compare.' : 'Comparing…') : '';
  const verdict = found
    ? comparison.isOfItself()
      ? 'A and B are the same frame under the same layout.'
      : summary(found)
    : waiting;
  return html`<div class="notice verdict" role="status">
    <span><strong>${verdict}</strong> ${(found ?? pairing.value)?.notes.join(' ')}</span>
    ${
      found?.first
        ? [
            actionButton(store, 'previousDifference', 'Previous difference', icon('previous')),
            actionButton(store, 'nextDifference', 'Next difference', icon('next')),
          ]
        : nothing
    }
  </div>`;
}

export function differenceSection({ difference, gain, mode }: Comparison): TemplateResult {
  const onGain = (event: Event): void => {
    gain.value = 2 ** Number(valueOf(event));
    mode.value = 'difference';
  };
  return html`${
      difference.value &&
      channelTable<Figures>('differences', difference.value.channels, [
        ['differ', ({ differing }) => grouped(differing)],
        ['largest', ({ maxDifference }) => String(maxDifference)],
        ['PSNR', ({ psnr }) => psnr?.toFixed(1) ?? '∞'],
      ])
    }
    <div class="controls">
      <span>Gain</span>
      <input
        type="range"
        aria-label="Difference gain"
        min="0"
        max="14"
        .value=${String(Math.log2(gain.value))}
        @input=${onGain}
      />
      <span>${gain.value}×</span>
    </div>`;
}
