import { channelAt } from '../../src/formats/cfa';
import type { Layout } from '../../src/layout/layout';
import type { Random } from './random';
import type { Scene } from './scenes';

export interface Camera {
  /** Multiplies the scene's light: above 1, highlights clip. */
  exposure: number;
  /** The response of red, green and blue. */
  cast: number[];
  /** This and the noises are shares of full scale. */
  black: number;
  /** The standard deviation at full scale. */
  shotNoise: number;
  readNoise: number;
  /** Pixels for each pixel of the scene, which is mirrored where it runs out. */
  zoom: number;
  /** The view's corner, in pixels of the scene. */
  left: number;
  top: number;
}

/** Copies the scene pixel for pixel, as a pattern generator does. */
export const PERFECT_CAMERA: Camera = {
  exposure: 1,
  cast: [1, 1, 1],
  black: 0,
  shotNoise: 0,
  readNoise: 0,
  zoom: 1,
  left: 0,
  top: 0,
};

export function randomCamera(random: Random, scene: Scene, width: number, height: number): Camera {
  const fitting = Math.max(width / (scene.width - 1), height / (scene.height - 1));
  const zoom = fitting > 1.5 && random.chance(0.15) ? 1 : Math.max(1, fitting * random.between(1, 1.2));
  const shotNoise = random.scaled(0.004, 0.03);
  return {
    exposure: random.chance(0.2) ? random.scaled(0.08, 0.4) : random.scaled(0.5, 1.8),
    cast: random.chance(0.12) ? [1, 1, 1] : [random.between(0.4, 0.9), 1, random.between(0.35, 0.85)],
    black: random.pick([0, 1 / 64, 0.049, 1 / 16, 1 / 16]),
    shotNoise,
    readNoise: shotNoise * random.between(0.03, 0.12),
    zoom,
    left: random.next() * Math.max(0, scene.width - 1 - width / zoom),
    top: random.next() * Math.max(0, scene.height - 1 - height / zoom),
  };
}

function mirrored(position: number, length: number): number {
  const last = length - 1;
  return Math.min(last - 1e-4, last - Math.abs((position % (2 * last)) - last));
}

/** Noisy linear light for each pixel, in the colour that `colourAt` names; it repeats every two pixels. */
function expose(
  scene: Scene,
  { width, height }: Layout,
  camera: Camera,
  random: Random,
  colourAt: (x: number, y: number) => number,
): Float32Array {
  const light = new Float32Array(width * height);
  const columns = Float64Array.from({ length: width }, (_, x) => mirrored(camera.left + x / camera.zoom, scene.width));
  const { rgb } = scene;
  const [shot, read, below] = [camera.shotNoise ** 2, camera.readNoise ** 2, 3 * scene.width];
  for (let y = 0; y < height; y++) {
    const row = mirrored(camera.top + y / camera.zoom, scene.height);
    const down = row % 1;
    for (let phase = 0; phase < 2; phase++) {
      const colour = colourAt(phase, y);
      const gain = camera.exposure * camera.cast[colour];
      for (let x = phase; x < width; x += 2) {
        const across = columns[x] - (columns[x] | 0);
        const at = (row | 0) * below + 3 * (columns[x] | 0) + colour;
        const upper = rgb[at] + across * (rgb[at + 3] - rgb[at]);
        const lower = rgb[at + below] + across * (rgb[at + below + 3] - rgb[at + below]);
        const value = gain * (upper + down * (lower - upper));
        light[y * width + x] = value + Math.sqrt(shot * value + read) * random.normal();
      }
    }
  }
  return light;
}

function quantised(length: number, depth: number, shareAt: (index: number) => number): Uint16Array {
  const top = 2 ** depth - 1;
  const samples = new Uint16Array(length);
  for (let at = 0; at < length; at++) samples[at] = Math.max(0, Math.min(top, top * shareAt(at) + 0.5));
  return samples;
}

const GAMMA = Float32Array.from({ length: 4096 }, (_, code) =>
  code < 13 ? (12.92 * code) / 4095 : 1.055 * (code / 4095) ** (1 / 2.4) - 0.055,
);

/** An offset and the weights of red, green and blue; YUV is BT.601 in limited range. */
const MIXES = {
  R: [0, 1, 0, 0],
  G: [0, 0, 1, 0],
  B: [0, 0, 0, 1],
  A: [1, 0, 0, 0],
  Y: [16 / 255, 0.2568, 0.5041, 0.0979],
  U: [128 / 255, -0.1482, -0.291, 0.4392],
  V: [128 / 255, 0.4392, -0.3678, -0.0714],
};

/** A grid of samples for each component of the layout. YUV and RGB are balanced and gamma-encoded, as after an ISP. */
export function samplesOf(scene: Scene, layout: Layout, camera: Camera, random: Random): Uint16Array[] {
  const { bayer, raw, width } = layout;
  if (raw) {
    const light = expose(scene, layout, camera, random, (x, y) =>
      bayer ? 'RGB'.indexOf(channelAt(bayer, x, y)[0]) : 1,
    );
    return [quantised(light.length, raw.depth, at => camera.black + (1 - camera.black) * light[at])];
  }
  const finished = {
    ...camera,
    cast: camera.cast.map(gain => gain ** 0.15),
    shotNoise: camera.shotNoise / 2,
    readNoise: camera.readNoise / 4,
  };
  const [red, green, blue] = [0, 1, 2].map(colour => {
    const light = expose(scene, layout, finished, random, () => colour);
    for (let at = 0; at < light.length; at++) light[at] = GAMMA[Math.max(0, Math.min(4095, 4095 * light[at])) | 0];
    return light;
  });
  return layout.components.map(({ name, columns, rows, subX, subY, depth }) => {
    const [offset, r, g, b] = MIXES[name];
    return quantised(columns * rows, depth, index => {
      const at = Math.floor(index / columns) * subY * width + (index % columns) * subX;
      return offset + r * red[at] + g * green[at] + b * blue[at];
    });
  });
}
