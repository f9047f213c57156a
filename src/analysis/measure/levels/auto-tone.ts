import type { Samples } from '../../../formats/sample';
import { decompandTable } from '../../../layout/decompand';
import { depthOf, type Layout } from '../../../layout/layout';
import { mean } from '../../../numbers';
import { hasColour, hasPrimaries } from '../../../render/filters';
import { channelGains, LINEAR_MAX, logShare, plainTone, type Tone } from '../../../render/tone';
import { type CellSamples, sameKind, siteValues } from './cells';
import { SceneRange, sortedFinite } from './scene-range';
import { type Balance, whiteBalance } from './white-balance';

/** The commonest pedestal, as a share of the range. It is taken as black in a scene that has nothing so dark. */
const USUAL_PEDESTAL = 1 / 16;
/** Shares of white. A scene whose darkest part would show above the first looks hazy, and above the second, blank. */
const HAZY = 1 / 16;
const WASHED_OUT = 1 / 3;
/**
 * With a median above this share of white, the picture gets no curve: it is bright enough, or is not linear light
 * (companded, heat or distance).
 */
const BRIGHT = 0.4;
/**
 * True black is the same in every channel, and dark grey is not. The channels' darkest levels may differ by this share
 * of their height above the pedestal.
 */
const BLACK_SPREAD = 0.1;
/** An HDR frame opens with the log curve if its brightest sample is this many times its median. */
const HDR_RATIO = 32;
/** The log curve puts the median at this share of the screen's levels, within these stops. */
const LOG = { median: 0.4, least: 2, most: 24 };

export interface Tones {
  /** The tone that the frame opens with. */
  autoTone: Tone;
  /** The best without the logarithmic curve, and the best with it. The automatic tone is one of them. */
  linearTone: Tone;
  logTone: Tone;
}

/** The median difference between the two greens of a cell, or between diagonal neighbours in grey. */
function noiseOf({ values, letters }: CellSamples): number {
  if (letters.length !== 4 || letters[1] !== letters[2]) return 0;
  const differences = sameKind(values, values.length / 4);
  for (let at = 0; at < differences.length; at++) differences[at] = Math.abs(values[4 * at + 1] - values[4 * at + 2]);
  const sorted = sortedFinite(differences);
  return sorted.at(sorted.length >> 1) ?? 0;
}

/** How far apart the darkest levels of a mosaic's channels are. */
function darkestSpread(cells: CellSamples, full: number): number {
  const darkest = cells.letters.map((_, site) => new SceneRange(siteValues(cells, site), full).darkest);
  return Math.max(...darkest) - Math.min(...darkest);
}

/** Noise that is clipped at zero leaves zeros beside other values. Holes and lost rows mostly take whole cells. */
function zerosAreScattered({ values, letters }: CellSamples): boolean {
  let [mixed, whole] = [0, 0];
  for (let at = 0; at < values.length; at += letters.length) {
    let zeros = 0;
    for (let site = 0; site < letters.length; site++) if (values[at + site] === 0) zeros++;
    if (zeros === letters.length) whole++;
    else if (zeros > 0) mixed++;
  }
  return mixed > whole;
}

function blackOf({ mosaic, components }: Layout, cells: CellSamples, scene: SceneRange, full: number): number {
  const usual = components[0].sample ? 0 : Math.floor((full + 1) * USUAL_PEDESTAL);
  const { darkest } = scene;
  if (scene.reachesZero && (darkest > usual || zerosAreScattered(cells))) return 0;
  if (darkest <= usual) return darkest;
  const height = darkest - usual;
  const isHazy = height > HAZY * (scene.whiteOver(usual) - usual);
  return isHazy && (!mosaic || darkestSpread(cells, full) < BLACK_SPREAD * height) ? darkest : usual;
}

/** Adds white balance, and takes off the haze of a scene that would still be blank. */
function balanced(tone: Tone, { values }: CellSamples, scene: SceneRange, noise: number): Tone {
  const { black, white } = tone;
  // Sensors clip at levels of their own, so the brightest cells are taken as clipped unless no others will do.
  const clip = black + 0.98 * (scene.brightest - black);
  const balance = whiteBalance(values, black, clip) ?? whiteBalance(values, black, Infinity);
  if (!balance) return tone;
  const gains = channelGains({ ...tone, ...balance });
  const isNarrow = values instanceof Uint16Array;
  const above = isNarrow ? new Uint16Array(values.length) : new Float32Array(values.length);
  const [most, rounding] = isNarrow ? [LINEAR_MAX, 0.5] : [Infinity, 0];
  for (let at = 0; at < values.length; at++)
    above[at] = Math.min(most, Math.max(0, (values[at] - black) * gains[at & 3] + rounding));
  const even = new SceneRange(above, most, noise);
  const top = even.whiteOver(even.darkest);
  const rounded = (unit: number): Balance => ({
    red: Math.round(unit * balance.red) / unit,
    blue: Math.round(unit * balance.blue) / unit,
  });
  const isBlank = even.darkest > WASHED_OUT * (white - black) && top > even.darkest + 2 * rounding && !even.reachesZero;
  if (!isBlank) return { ...tone, ...rounded(100), gamma: even.median < BRIGHT * (white - black) };
  const gamma = even.median - even.darkest < BRIGHT * (top - even.darkest);
  return {
    ...tone,
    ...rounded(10_000),
    white: black + (isNarrow ? Math.round(top) : top),
    haze: even.darkest / top,
    gamma,
  };
}

/** For filters that are not red, green and blue: the gains that give each the mean of the brightest. */
function filterGains(cells: CellSamples, black: number): Tone['filters'] {
  const means = cells.letters.map((_, site) => mean(sortedFinite(siteValues(cells, site))) - black);
  if (means.some(level => level <= 0)) return undefined;
  return Object.fromEntries(cells.letters.map((letter, site) => [letter, Math.max(...means) / means[site]]));
}

/** The tone with a log curve that reaches from its black to the scene's brightest sample. */
export function withLogCurve(tone: Tone, scene: SceneRange): Tone {
  const white = Math.max(tone.white, scene.sorted.at(-1) ?? tone.white);
  const median = (scene.median - tone.black) / (white - tone.black);
  let log = LOG.least;
  while (log < LOG.most && logShare(Math.max(0, median), log) < LOG.median) log += 0.5;
  return { ...tone, white, haze: undefined, log };
}

function linearValues({ knees, components }: Layout, codes: Samples): Samples {
  if (!knees) return codes;
  const table = decompandTable(knees, components[0].depth);
  return Float32Array.from(codes, code => table[code]);
}

/** For a mosaic or a grey picture. */
export function rawTones(layout: Layout, sampled: CellSamples): Tones {
  const { mosaic, knees } = layout;
  const [{ sample }] = layout.components;
  const cells = { ...sampled, values: linearValues(layout, sampled.values) };
  const plain = plainTone(layout);
  const full = sample === 'float' ? Infinity : plain.white;
  const noise = noiseOf(cells);
  const scene = new SceneRange(cells.values, full, noise);
  // 8-bit grey has usually been through an ISP's curve already, and signed grey does not measure light.
  const isLinear = mosaic !== undefined || knees !== undefined || (depthOf(layout) > 8 && sample !== 'signed');
  if (scene.isConstant) {
    const autoTone = { ...plain, gamma: isLinear };
    return { autoTone, linearTone: autoTone, logTone: withLogCurve(autoTone, scene) };
  }

  const black = blackOf(layout, cells, scene, full);
  const level = scene.whiteOver(black);
  const white = sample === 'float' && level > black ? level : Math.max(black + 1, Math.round(level));
  let tone: Tone = { ...plain, black, white, gamma: isLinear && scene.median - black < BRIGHT * (white - black) };
  if (mosaic && hasPrimaries(mosaic)) tone = balanced({ ...tone, gamma: true }, cells, scene, noise);
  else if (mosaic && hasColour(mosaic)) tone = { ...tone, filters: filterGains(cells, black) };

  const logTone = withLogCurve(tone, scene);
  const mayBeHdr = knees !== undefined || (depthOf(layout) > 16 && (!sample || mosaic !== undefined));
  const isHdr = mayBeHdr && scene.top - black > HDR_RATIO * (scene.median - black);
  return { autoTone: isHdr ? logTone : tone, linearTone: tone, logTone };
}
