import { ascii, type Chunks } from './output';

export async function* encodePpm(width: number, height: number, rgbBands: Chunks): Chunks {
  yield ascii(`P6\n${width} ${height}\n255\n`);
  yield* rgbBands;
}
