import { nothing, svg } from 'lit';
import type { Finding } from '../../src/analysis/finding';
import type { TimelineRow } from '../../src/timeline';

/** Chart units. The drawing is stretched to its strip. */
export const PLOT = { width: 1000, height: 100 };
/** Longer captures are drawn as the least and the greatest of each stretch, so that one odd frame still shows. */
const MOST_STRETCHES = 500;
/** The lines keep below the heads of the marks. */
const [TOP, BOTTOM] = [24, 92];

export function plotX(frame: number, count: number): number {
  return (PLOT.width * frame) / Math.max(1, count - 1);
}

function envelope(rows: TimelineRow[], channel: string, stretch: number): [frame: number, mean: number][] {
  const points: [number, number][] = [];
  for (let from = 0; from < rows.length; from += stretch) {
    let [least, most] = [Infinity, -Infinity];
    for (let frame = from; frame < Math.min(rows.length, from + stretch); frame++) {
      const mean = rows[frame].means[channel];
      if (mean < least) least = mean;
      if (mean > most) most = mean;
    }
    if (least <= most) points.push([from, least]);
    if (least < most) points.push([from, most]);
  }
  return points;
}

/** The channels share one scale. */
export function meanLines(rows: TimelineRow[], channels: string[], count: number): unknown {
  const envelopes = channels.map(channel => envelope(rows, channel, Math.ceil(count / MOST_STRETCHES)));
  const means = envelopes.flat().map(([, mean]) => mean);
  if (means.length === 0) return nothing;
  const [least, most] = [Math.min(...means), Math.max(...means)];
  // A steady capture is a level line, not its own noise blown up.
  const span = Math.max(most - least, 0.05 * Math.max(Math.abs(least), Math.abs(most))) || 1;
  const yOf = (mean: number): number => (TOP + BOTTOM) / 2 - ((BOTTOM - TOP) * (mean - (least + most) / 2)) / span;
  return envelopes.map((points, index) => {
    const text = points.map(([frame, mean]) => `${plotX(frame, count).toFixed(1)},${yOf(mean).toFixed(1)}`).join(' ');
    return svg`<polyline data-channel=${channels[index]} points=${text} />`;
  });
}

/** An error's mark has a longer head than a warning's, so that colour is not all that tells them apart. */
export function faultMarks(marks: Map<number, Finding[]>, count: number): unknown {
  const places = { warning: new Set<number>(), error: new Set<number>() };
  for (const [frame, findings] of marks)
    places[findings.some(({ severity }) => severity === 'error') ? 'error' : 'warning'].add(
      Math.round(plotX(frame, count)),
    );
  return Object.entries(places).map(([severity, xs]) => {
    const strokes = (length: number): string => [...xs].map(x => `M${x} 0v${length}`).join('');
    if (xs.size === 0) return nothing;
    return svg`<g class="marks ${severity}">
      <path class="stem" d=${strokes(PLOT.height)} /><path class="head" d=${strokes(severity === 'error' ? 40 : 18)} />
    </g>`;
  });
}
