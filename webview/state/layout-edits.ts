import { Refusal } from '../../src/errors';
import { BAYER_ORDERS } from '../../src/formats/cfa';
import { describeMosaic, type Mosaic, mosaicAfter, parseMosaic, siteAt } from '../../src/formats/mosaic';
import { familyOf } from '../../src/formats/packings';
import { isStatedPacking } from '../../src/formats/stated-packing';
import type { RawSamples } from '../../src/formats/table';
import type { Layout } from '../../src/layout/layout';
import { alignUp } from '../../src/numbers';
import { range } from '../../src/lists';
import type { LayoutForm } from './layout-form';

// One-key changes to a layout. Each returns what it did, to be shown over the picture.

function layoutOf(form: LayoutForm): Layout {
  if (form.stated.value) return form.stated.value.layout;
  throw form.refusal.value ?? new Refusal('Give the format and the size first.');
}

function samplesOf(form: LayoutForm): RawSamples {
  const { raw } = layoutOf(form);
  if (!raw) throw new Refusal('That applies to Bayer and grey formats only.');
  return raw;
}

/** The side of the squares of one filter that a mosaic is made of: 2 for quad Bayer. */
function blockSide(mosaic: Mosaic): number {
  const { width, height, sites } = mosaic;
  const isMadeOf = (side: number): boolean =>
    sites.every((site, at) => {
      const [x, y] = [at % width, Math.floor(at / width)];
      return site === siteAt(mosaic, x - (x % side), y - (y % side));
    });
  return range(1, width + 1).findLast(side => width % side === 0 && height % side === 0 && isMadeOf(side)) ?? 1;
}

/** The patterns that a mosaic has from each of its blocks, in an order that is the same from any of them. */
function phasesOf(mosaic: Mosaic): string[] {
  const side = blockSide(mosaic);
  const phases = range(0, mosaic.height / side).flatMap(y =>
    range(0, mosaic.width / side).map(x => mosaicAfter(mosaic, side * x, side * y).pattern),
  );
  // Backwards, since that gives the Bayer orders their usual sequence.
  return [...new Set(phases)].sort().reverse();
}

export function cycleCfa(form: LayoutForm): string {
  const { cfa } = samplesOf(form);
  const mosaic = parseMosaic(cfa);
  const phases: readonly string[] = mosaic ? phasesOf(mosaic) : BAYER_ORDERS;
  const next = phases[(phases.indexOf(cfa) + 1) % phases.length];
  form.edit({ cfa: next });
  return `CFA order ${next}`;
}

export function toggleMono(form: LayoutForm): string {
  if (samplesOf(form).cfa !== 'mono') {
    form.cfaBeforeMono = form.texts.value.cfa;
    form.edit({ cfa: 'mono' });
    return 'Read as a mono sensor';
  }
  form.edit({ cfa: form.cfaBeforeMono ?? '' });
  if (samplesOf(form).cfa === 'mono') form.edit({ cfa: 'RGGB' });
  return `Read as ${describeMosaic(samplesOf(form).cfa)}`;
}

export function swapBytes(form: LayoutForm): string {
  const { packing } = samplesOf(form);
  const { wordBits } = familyOf(packing);
  if (!wordBits && !isStatedPacking(packing))
    throw new Refusal('Only samples in 16-bit words, 32-bit words or a stated packing have a byte order.');
  const order = packing.includes('be') ? 'le' : 'be';
  const { shift } = layoutOf(form).spec;
  form.edit({
    packing: wordBits ? `${order}${wordBits}` : packing.replace(/[lb]e/, order),
    shift: shift ? String(shift) : '',
  });
  return order === 'le' ? 'Little-endian' : 'Big-endian';
}

export function nudge(form: LayoutForm, field: 'stride' | 'width' | 'height' | 'offset', by: number): string {
  const layout = form.stated.value?.layout;
  // From the text when the layout is refused, so that a nudge too far can be taken back.
  const current = layout ? layout.spec[field] : Number(form.texts.value[field]);
  const least = { stride: layout?.planes[0].rowBytes ?? 1, width: 1, height: 1, offset: 0 }[field];
  const value = Math.max(least, (current || 0) + by);
  form.edit({ [field]: String(value) });
  return `${field[0].toUpperCase()}${field.slice(1)} ${value}`;
}

export function alignStride(form: LayoutForm, alignment: number): void {
  form.edit({ stride: '' });
  const layout = form.stated.value?.layout;
  if (layout && alignment > 1) form.edit({ stride: String(alignUp(layout.planes[0].rowBytes, alignment)) });
}
