import { channelIndexAt, type BayerOrder } from '../formats/cfa';
import { tileIndex, type TileRegion } from '../layout/tile';

/** Linear red, green and blue of a tile's own pixels, interleaved. `mosaic` includes the apron. */
export function demosaicBilinear(mosaic: Uint16Array, tile: TileRegion, order: BayerOrder): Uint16Array {
  const { width, height } = tile;
  const pitch = tileIndex(tile, 0, 1) - tileIndex(tile, 0, 0);
  const rgb = new Uint16Array(3 * width * height);
  for (let y = 0; y < height; y++) {
    const first = channelIndexAt(order, 0, y);
    // Where this row's red or blue goes in a pixel, and where that of the rows beside it goes.
    const own = first < 2 ? 0 : 2;
    const other = 2 - own;
    const greenParity = first === 1 || first === 2 ? 0 : 1;
    for (let x = 0, at = tileIndex(tile, 0, y), out = 3 * y * width; x < width; x++, at++, out += 3) {
      const across = mosaic[at - 1] + mosaic[at + 1];
      const down = mosaic[at - pitch] + mosaic[at + pitch];
      if ((x & 1) === greenParity) {
        rgb[out + own] = (across + 1) >> 1;
        rgb[out + 1] = mosaic[at];
        rgb[out + other] = (down + 1) >> 1;
      } else {
        const corners =
          mosaic[at - pitch - 1] + mosaic[at - pitch + 1] + mosaic[at + pitch - 1] + mosaic[at + pitch + 1];
        rgb[out + own] = mosaic[at];
        rgb[out + 1] = (across + down + 2) >> 2;
        rgb[out + other] = (corners + 2) >> 2;
      }
    }
  }
  return rgb;
}
