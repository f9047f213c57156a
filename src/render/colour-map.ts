import { interpolateInferno, interpolateTurbo, interpolateViridis } from 'd3-scale-chromatic';
import { times } from '../lists';
import type { ColourMap } from './tone';

const SCALES: Record<ColourMap, (share: number) => string> = {
  viridis: interpolateViridis,
  inferno: interpolateInferno,
  turbo: interpolateTurbo,
};

/** A scale gives `#rrggbb` or `rgb(r, g, b)`. */
function primariesOf(colour: string): number[] {
  return colour.startsWith('#')
    ? times(3, index => parseInt(colour.slice(1 + 2 * index, 3 + 2 * index), 16))
    : (colour.match(/\d+/g) ?? []).map(Number);
}

const TABLES = new Map<ColourMap, Uint8Array>();

/** Red, green and blue for each of the 256 grey levels. */
export function colourTable(map: ColourMap): Uint8Array {
  const table = TABLES.get(map) ?? Uint8Array.from(times(256, level => primariesOf(SCALES[map](level / 255))).flat());
  TABLES.set(map, table);
  return table;
}

/** Colours grey pixels in place. */
export function paintColourMap(pixels: Uint8Array, channels: number, map: ColourMap): void {
  const table = colourTable(map);
  for (let at = 0; at < pixels.length; at += channels) {
    const entry = 3 * pixels[at];
    pixels[at] = table[entry];
    pixels[at + 1] = table[entry + 1];
    pixels[at + 2] = table[entry + 2];
  }
}
