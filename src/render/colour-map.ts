import { bytesOfBase64 } from '../text';
import { COLOUR_TABLES_BASE64 } from './colour-tables';
import type { ColourMap } from './tone';

const TABLES = new Map<ColourMap, Uint8Array>();

/** Red, green and blue for each of the 256 grey levels. */
export function colourTable(map: ColourMap): Uint8Array {
  const table = TABLES.get(map) ?? bytesOfBase64(COLOUR_TABLES_BASE64[map]);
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
