import { html, nothing, svg, type TemplateResult } from 'lit';
import type { Trace } from '../../src/analysis/measure/profile';
import type { Statistics } from '../../src/analysis/measure/statistics';
import type { SampleType } from '../../src/formats/sample';
import { figureText, sampleText } from '../figures';

/** Chart units. The drawing is stretched to the panel. */
const WIDTH = 256;
const HEIGHT = 100;

interface Line {
  channel: string;
  points: [x: number, y: number][];
}

/** Points run from 0 to 1, upward. */
function chart(
  label: string,
  lines: Line[],
  caption: string[],
  { cursor, handles }: { cursor?: number; handles?: unknown },
): TemplateResult {
  const text = ({ points }: Line): string =>
    points.map(([x, y]) => `${(WIDTH * x).toFixed(1)},${(HEIGHT * (1 - y)).toFixed(1)}`).join(' ');
  return html`<figure class="chart">
    <div class="plot">
      <svg role="img" aria-label=${label} viewBox="0 -2 ${WIDTH} ${HEIGHT + 4}" preserveAspectRatio="none">
        ${cursor === undefined ? nothing : svg`<path class="cursor" d="M${WIDTH * cursor} -2 v${HEIGHT + 4}" />`}
        ${lines.map(line => svg`<polyline data-channel=${line.channel} points=${text(line)} />`)}</svg
      >${handles}
    </div>
    <figcaption>${caption.map(part => html`<span>${part}</span>`)}</figcaption>
  </figure>`;
}

export function histogramChart(
  statistics: Statistics,
  type: SampleType,
  logarithmic: boolean,
  handles: unknown,
): TemplateResult {
  const channels = Object.entries(statistics);
  const scaled = (count: number): number => (logarithmic ? Math.log1p(count) : count);
  const peak = scaled(Math.max(1, ...channels.flatMap(([, { histogram }]) => histogram.counts)));
  const lines = channels.map(
    ([
      channel,
      {
        histogram: { counts },
      },
    ]): Line => ({
      channel,
      points: counts.flatMap((count, bin) =>
        [bin, bin + 1].map((edge): [number, number] => [edge / counts.length, scaled(count) / peak]),
      ),
    }),
  );
  const { first, binWidth, counts, inStops } = channels[0][1].histogram;
  if (inStops) {
    const [from, to] = [first, first + binWidth * counts.length].map(stops =>
      figureText(type.sample === 'float' ? 2 ** stops : Math.floor(2 ** stops), 4),
    );
    return chart('Histogram', lines, [`≤${from}`, `${1 / binWidth} bins to a stop`, to], { handles });
  }
  // Whole numbers end on the last that a bin holds, and floats on the bin's edge.
  const last = first + binWidth * counts.length - (type.sample === 'float' ? 0 : 1);
  return chart('Histogram', lines, [figureText(first, 4), `${figureText(binWidth, 3)} to a bin`, figureText(last, 4)], {
    handles,
  });
}

/** Keeps the least and the greatest of each stretch, so that a single spike still shows. */
function envelope({ first, step, values }: Trace): [pixel: number, value: number][] {
  const stretch = Math.ceil(values.length / WIDTH);
  const points: [number, number][] = [];
  for (let start = 0; start < values.length; start += stretch) {
    const part = values.slice(start, start + stretch).filter(value => value !== null);
    if (part.length === 0) continue;
    const pixel = first + step * start;
    points.push([pixel, Math.min(...part)], [pixel, Math.max(...part)]);
  }
  return points;
}

export function profileChart(label: string, traces: Trace[], type: SampleType, length: number, at: number): unknown {
  const envelopes = traces.map(envelope);
  const values = envelopes.flat().map(([, value]) => value);
  if (values.length === 0) return nothing;
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const lines = traces.map(({ channel }, index): Line => ({
    channel,
    points: envelopes[index].map(([pixel, value]) => [(pixel + 0.5) / length, (value - least) / (most - least || 1)]),
  }));
  return chart(label, lines, [label, `${sampleText(type, least)} to ${sampleText(type, most)}`], {
    cursor: (at + 0.5) / length,
  });
}
