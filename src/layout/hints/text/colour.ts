import type { Colour } from './statement';

/** From V4L2's three fields, as v4l2-ctl or media-ctl spell them. Where one says "default", the colourspace decides. */
export function v4l2Colour(space?: string, encoding?: string, quantization?: string): Colour {
  const stated = /601|709|2020|240m/i.exec(encoding ?? '')?.[0];
  const implied = space === undefined ? undefined : (/709|p3|2020|240m/i.exec(space)?.[0] ?? '601');
  const colour = matrixOf((stated ?? implied)?.toLowerCase());
  if (/const/i.test(encoding ?? '')) colour.note = 'Constant-luminance BT.2020 is shown as ordinary BT.2020.';
  if (/full/i.test(quantization ?? '')) colour.range = 'full';
  else if (/lim/i.test(quantization ?? '')) colour.range = 'limited';
  else if (space !== undefined) colour.range = /jpeg/i.test(space) ? 'full' : 'limited';
  return colour;
}

/** From one of libcamera's names, or its long form: primaries/transfer/encoding/range. */
export function libcameraColour(name = ''): Colour {
  const parts = name.split('/');
  if (parts.length === 4) return v4l2Colour(undefined, parts[2], parts[3]);
  if (/^(?:sycc|jpeg)/i.test(name)) return { matrix: '601', range: 'full' };
  return /^(?:smpte170m|rec709|rec2020)/i.test(name) ? v4l2Colour(name) : {};
}

function matrixOf(name: string | undefined): Colour {
  if (name === '240m') return { matrix: '709', note: 'SMPTE 240M is shown with the nearest matrix, BT.709.' };
  if (name === 'p3') return { matrix: '709' };
  return name === '601' || name === '709' || name === '2020' ? { matrix: name } : {};
}
