// Dumps beyond the usual run of photographs, each of a kind that could mislead detection.

import { resolveLayout } from '../../src/layout/resolve';
import { alignUp } from '../../src/numbers';
import { times } from '../../src/lists';
import { PERFECT_CAMERA } from './camera';
import { bytesOf, type Dump, makeDump, type Part, type Plan, planDump, samplesOfPlan } from './dumps';
import { type Random, seeded } from './random';
import { patternScene, type Scene } from './scenes';

/** The scene's top left corner, repeated without mirroring. */
function tiled(scene: Scene, { width, height }: Plan['layout'], random: Random): Scene {
  const [across, down] = [width, height].map(side => 2 * Math.min(200, Math.round(side * random.between(0.1, 0.4))));
  const rgb = new Float32Array(3 * width * height);
  for (let at = 0; at < width * height; at++) {
    const from =
      3 *
      ((Math.floor(at / width) % Math.min(down, scene.height)) * scene.width +
        ((at % width) % Math.min(across, scene.width)));
    rgb.set(scene.rgb.subarray(from, from + 3), 3 * at);
  }
  return { name: scene.name, width, height, rgb };
}

const WHOLE_VIEW = { zoom: 1, left: 0, top: 0 };
const single = (plan: Plan): Plan => ({ ...plan, frames: 1 });

const KINDS: Record<string, (scene: Scene, plan: Plan, random: Random) => Dump> = {
  'low light': (scene, plan) => makeDump(scene, plan, { exposure: 0.04, shotNoise: 0.03, readNoise: 0.003 }),
  'balanced, no noise': (scene, plan) =>
    makeDump(scene, plan, { cast: [1, 1, 1], black: 0, shotNoise: 0, readNoise: 0 }),
  'enlarged 8 times': (scene, plan) => makeDump(scene, plan, { zoom: 8, left: 200, top: 150 }),
  tiled: (scene, plan, random) => makeDump(tiled(scene, plan.layout, random), single(plan), WHOLE_VIEW),
  chart: (_, plan) =>
    makeDump(patternScene('patches', plan.layout.width, plan.layout.height), single(plan), WHOLE_VIEW),
  'colour bars': (_, plan) =>
    makeDump(patternScene('bars', plan.layout.width, plan.layout.height), single(plan), PERFECT_CAMERA),
  'flat field': (_, plan) =>
    makeDump(patternScene('flat', plan.layout.width, plan.layout.height), single(plan), WHOLE_VIEW),
  'gaps between frames'(scene, plan, random) {
    const { spec } = plan.layout;
    const frameSize = random.chance(0.5) ? alignUp(spec.frameSize, 4096) : spec.frameSize + Math.max(1024, spec.stride);
    return makeDump(scene, {
      ...plan,
      frames: 3,
      streamHeaders: false,
      layout: resolveLayout({ ...spec, offset: 0, frameSize }),
    });
  },
  'unrelated frames'(scene, plan, random) {
    const frames = times(
      3,
      () => samplesOfPlan(scene, single(plan), { left: random.whole(0, 1500), top: random.whole(0, 1000) })[0],
    );
    return { ...plan, frames: 3, scene: scene.name, bytes: bytesOf(plan, frames) };
  },
  'last frame cut short'(scene, plan, random) {
    const dump = makeDump(scene, { ...plan, frames: 3 });
    return { ...dump, bytes: dump.bytes.subarray(0, -Math.round(plan.layout.frameBytes * random.between(0.1, 0.8))) };
  },
};

export function* hardCases(part: Part, scenes: Scene[], each: number): Generator<{ kind: string; dump: Dump }> {
  let seed = part === 'held-out' ? 180_000 : 60_000;
  for (const [kind, make] of Object.entries(KINDS)) {
    for (let index = 0; index < each; index++, seed++) {
      const random = seeded(seed + 0x40000000);
      yield { kind, dump: make(random.pick(scenes), planDump(seed, { maxWidth: 1100 }), random) };
    }
  }
}
