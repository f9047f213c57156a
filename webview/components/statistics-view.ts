import { html, nothing, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import type { Statistics } from '../../src/analysis/measure/statistics';
import type { ChannelStatistics, Moments } from '../../src/analysis/measure/tally';
import { grouped } from '../../src/text';
import type { Picture } from '../state/picture';
import { actionButton } from './action-button';
import { StoreComponent } from './base';
import { type ChannelRow, channelTable } from './channel-table';
import { histogramChart } from './charts';
import { checkbox } from './checkbox';
import { figureText, sampleText } from '../figures';
import { levelHandles } from './level-handles';

/** Never rounds to 0 or 100 what is not exactly so. */
function percent(share: number, digits: number): string {
  const least = 10 ** -digits;
  if (share === 0 || share === 1) return String(100 * share);
  if (100 * share < least) return `<${least}`;
  return 100 * share > 100 - least ? `>${100 - least}` : (100 * share).toFixed(digits);
}

function momentRows(
  exact: (value: number | null) => string,
  rounded: (value: number) => string,
): ChannelRow<Moments>[] {
  return [
    ['min', ({ min }) => exact(min)],
    ['max', ({ max }) => exact(max)],
    ['mean', ({ mean }) => (mean === null ? '–' : rounded(mean))],
    ['σ', ({ stddev }) => (stddev === null ? '–' : rounded(stddev))],
  ];
}

const NON_FINITE_ROWS: ChannelRow<ChannelStatistics>[] = [
  ['NaN', ({ nan = 0 }) => grouped(nan)],
  ['±∞', ({ infinite = 0 }) => grouped(infinite)],
];

function linearTable(statistics: Statistics): unknown {
  const channels = Object.entries(statistics).flatMap(([name, { linear }]) =>
    linear ? [[name, linear] as const] : [],
  );
  if (channels.length === 0) return nothing;
  const rows = momentRows(
    value => String(Number(value?.toFixed(2))),
    value => value.toFixed(1),
  );
  return html`<p class="hint table-title">The figures above are of codes. After decompanding:</p>
    ${channelTable('linear', Object.fromEntries(channels), rows)}`;
}

@customElement('rawbuf-statistics')
export class StatisticsView extends StoreComponent {
  /** A new white level has the samples counted again. The histogram stays meanwhile, as its handle may be held. */
  private counted?: { key: string; statistics?: Statistics };

  override render(): TemplateResult {
    const { store } = this;
    const rect = store.analysis.selection.value;
    const picture = store.pane.current.value;
    const key = JSON.stringify([picture?.target, rect]);
    const statistics =
      store.analysis.statistics.value ?? (this.counted?.key === key ? this.counted.statistics : undefined);
    this.counted = { key, statistics };
    const scope = rect
      ? html`${rect.width}×${rect.height} at (${rect.x}, ${rect.y})
        ${actionButton(store, 'clearSelection', 'Clear the selection', 'Clear')}`
      : 'The whole frame. Shift-drag to select.';
    const waiting = store.playback.playing.value ? 'Pause to count.' : store.pane.current.value ? 'Counting…' : '';
    return html`<p class="hint scope">${scope}</p>
      ${store.capture.overTime.view.value && html`<p class="hint">Of the current frame, not of the view over time.</p>`}
      ${statistics && picture ? this.figures(statistics, picture) : html`<p class="hint placeholder">${waiting}</p>`}`;
  }

  private figures(statistics: Statistics, picture: Picture): TemplateResult {
    const { store } = this;
    const [type] = picture.layout.components;
    const channels = Object.values(statistics);
    if (channels.length === 0) return html`<p class="hint">The file has no samples there.</p>`;
    const { logHistogram } = store.display.value;
    const depth = Math.max(...channels.map(({ bitsSet }) => bitsSet.length));
    const bits = Array.from({ length: depth }, (_, index) => depth - 1 - index);
    const isFloat = type.sample === 'float';
    const clipLevel = store.analysis.clipLevel.value;
    const rows: ChannelRow<ChannelStatistics>[] = momentRows(
      value => sampleText(type, value),
      value => (isFloat ? figureText(value) : value.toFixed(depth > 13 ? 1 : 2)),
    );
    const isCounted = store.analysis.statistics.value !== undefined;
    if (clipLevel !== undefined) rows.push(['clip %', ({ clipped }) => (isCounted ? percent(clipped, 2) : '…')]);
    if (isFloat) rows.push(...NON_FINITE_ROWS);
    return html`${histogramChart(statistics, type, logHistogram, levelHandles(store, picture, channels[0].histogram))}
      ${checkbox('Logarithmic', logHistogram, checked => store.adjust({ logHistogram: checked }))}
      ${channelTable('summary', statistics, rows)}
      ${clipLevel === undefined ? nothing : html`<p class="hint">Clipped is ${figureText(clipLevel)} or more.</p>`}
      ${linearTable(statistics)}
      <details>
        <summary>How often each bit is set, in %</summary>
        ${channelTable(
          'bits',
          statistics,
          bits.map(bit => [`bit ${bit}`, ({ bitsSet }) => (bit < bitsSet.length ? percent(bitsSet[bit], 1) : '')]),
        )}
      </details>`;
  }
}
