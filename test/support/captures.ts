import { scatter } from './reference';

export const SCENE = { format: 'GREY', width: 128, height: 96 };

/** A frame of a smooth scene with noise of its own, moved `shift` pixels to the left. */
export function sceneFrame(index, shift = 0) {
  const { width, height } = SCENE;
  return Uint8Array.from({ length: width * height }, (_, at) => {
    const [x, y] = [(at % width) + shift, Math.floor(at / width)];
    const noise = scatter(at, 2 * index, 5) + scatter(at, 2 * index + 1, 5);
    return 110 + 45 * Math.sin(x / 17 + y / 31) + 35 * Math.cos(y / 13 - x / 43) + noise;
  });
}

/** Frame 17 stops at row 60, and frame 30 is frame 29 again. */
export function faultyFrames(count = 40) {
  const frames = Array.from({ length: count }, (_, index) => sceneFrame(index === 30 ? 29 : index));
  frames[17].fill(0, 60 * SCENE.width);
  return frames;
}
