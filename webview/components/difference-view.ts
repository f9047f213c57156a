import { html, nothing, type TemplateResult } from 'lit';
import type { Difference, Figures } from '../../src/analysis/measure/difference';
import { verdictOf } from '../../src/layout/verdict';
import type { FrameInfo } from '../../src/protocol';
import { counted, grouped } from '../../src/text';
import type { Comparison } from '../state/comparison';
import type { Store } from '../state/store';
import { actionButton } from './action-button';
import { valueOf } from './base';
import { channelTable } from './channel-table';
import { figureText } from '../figures';
import './fold-line';
import { icon } from './icons';

function summary({ differing, maxDifference, psnr, limits }: Difference): string {
  const verdict = verdictOf(differing, limits);
  return psnr === null
    ? `${verdict}.`
    : `${verdict}, by up to ${figureText(maxDifference)}. PSNR ${psnr.toFixed(1)} dB.`;
}

function frameLabel(a: FrameInfo, b: FrameInfo): string {
  return a.index === b.index ? `Frame ${a.index}: ` : `Frame ${a.index} of A, frame ${b.index} of B: `;
}

function frameCountNote({ sequence: a }: FrameInfo, { sequence: b }: FrameInfo): string {
  return a.count === b.count ? '' : `A has ${counted(a.count, 'frame')} and B has ${grouped(b.count)}.`;
}

/** One button that starts and cancels, so that it keeps the focus. */
function frameSearchButton(store: Store, { frameSearch }: Comparison): TemplateResult {
  const progress = frameSearch.progress.value;
  const isBrief = store.cramped.value;
  if (progress === undefined)
    return actionButton(
      store,
      'nextDifferingFrame',
      'Next differing frame',
      isBrief ? icon('resume') : 'Next differing frame',
    );
  const share = `${Math.floor(100 * progress)}%`;
  return actionButton(
    store,
    'clearSelection',
    'Cancel the search',
    isBrief ? html`${icon('stop')} ${share}` : `Cancel the search (${share})`,
  );
}

export function differenceLine(store: Store, comparison: Comparison): TemplateResult {
  const { difference, pairing, comparable, frameSearch } = comparison;
  const found = difference.value;
  const [a, b] = store.panes.map(pane => pane.current.value?.info);
  const hasFrames = a && b && comparable.value && Math.max(a.sequence.count, b.sequence.count) > 1;
  const waiting = comparable.value ? (store.playback.playing.value ? 'Pause to compare.' : 'Comparing…') : '';
  const verdict = comparison.seeksOther.value
    ? 'Looking for another layout for B…'
    : found
      ? comparison.isOfItself()
        ? 'A and B are the same frame under the same layout.'
        : summary(found)
      : waiting;
  const notes = [
    frameSearch.outcome.value,
    hasFrames && frameCountNote(a, b),
    ...((found ?? pairing.value)?.notes ?? []),
  ];
  const buttons = [
    found?.first && actionButton(store, 'previousDifference', 'Previous difference', icon('previous')),
    found?.first && actionButton(store, 'nextDifference', 'Next difference', icon('next')),
    hasFrames ? frameSearchButton(store, comparison) : nothing,
  ];
  const line = (unfold: unknown): TemplateResult =>
    html`<div class="notice verdict">
      <span class="message" role="status"
        ><strong>${hasFrames ? frameLabel(a, b) : ''}${verdict}</strong> ${notes.filter(Boolean).join(' ')}</span
      >
      ${buttons} ${unfold}
    </div>`;
  return html`<rawbuf-fold-line .line=${line}></rawbuf-fold-line>`;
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
        ['largest', ({ maxDifference }) => figureText(maxDifference)],
        ['PSNR', ({ psnr, differing }) => psnr?.toFixed(1) ?? (differing > 0 ? '–' : '∞')],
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
