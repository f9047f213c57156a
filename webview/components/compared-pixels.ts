import { html, nothing, type TemplateResult } from 'lit';
import { decompand, type Knee } from '../../src/layout/decompand';
import { describeFed } from '../state/bytes';
import { SIDE_NAMES, type Comparison } from '../state/comparison';
import type { Readout } from '../state/readout';
import { figureText } from '../figures';
import { pixelDetails } from './pixel-details';

/** Enough to tell float32 values apart. */
const FLOAT_DIGITS = 9;

function differenceText(from: number, to: number): string {
  if (Number.isNaN(from) && Number.isNaN(to)) return '0 (both NaN)';
  const difference = from === to ? 0 : to - from;
  return `${difference > 0 ? '+' : ''}${figureText(difference, FLOAT_DIGITS)}`;
}

/** A linear value is compared as the float32 that an export holds. */
function comparedValue(value: number, scale: number, knees: Knee[] | undefined): number {
  return knees ? Math.fround(decompand(knees, value)) : value * scale;
}

/** B minus A for each component that they share, in the deeper one's units. */
function pixelDifference({ pairing }: Comparison, a: Readout, b: Readout): unknown {
  const pairs = a.picture.left === 0 && b.picture.left === 0 ? (pairing.value?.pairs ?? []) : [];
  const parts = pairs.flatMap(pair => {
    const from = a.pixel.samples[a.picture.layout.components.indexOf(pair.a)].value;
    const to = b.pixel.samples[b.picture.layout.components.indexOf(pair.b)].value;
    if (from === null || to === null) return [];
    const difference = differenceText(
      comparedValue(Number(from), pair.scaleA, pair.kneesA),
      comparedValue(Number(to), pair.scaleB, pair.kneesB),
    );
    const units = pair.scaleA === pair.scaleB ? '' : ` in ${Math.max(pair.a.depth, pair.b.depth)} bits`;
    return `${pairs.length > 1 ? `${pair.a.name} ` : ''}${difference}${units}`;
  });
  const kind = pairs.some(({ kneesA, kneesB }) => kneesA ?? kneesB) ? ' (linear)' : ' (codes)';
  const codes = (a.picture.layout.knees ?? b.picture.layout.knees) ? kind : '';
  return parts.length > 0 ? html`<p class="delta">B − A = ${parts.join(', ')}${codes}</p>` : nothing;
}

export function comparedPixels(comparison: Comparison, readouts: (Readout | undefined)[]): TemplateResult {
  const [a, b] = readouts;
  const sideOf = (readout: Readout | undefined, side: number): unknown => {
    const crossing = comparison.crossings[side].value;
    const fed = readout && crossing && describeFed(crossing, readout.picture.info.index);
    return html`${readout && pixelDetails(readout, `${SIDE_NAMES[side]} `)}
    ${fed && html`<p class="crossing">In ${SIDE_NAMES[1 - side]} these bytes feed ${fed}.</p>`}`;
  };
  return html`${readouts.map(sideOf)} ${a && b && pixelDifference(comparison, a, b)}`;
}
