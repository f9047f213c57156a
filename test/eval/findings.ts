import type { Finding, FindingId } from '../../src/analysis/finding';
import { findFaults } from '../../src/analysis/findings';
import type { LayoutSpec } from '../../src/layout/spec';
import { frameOf } from '../support/frames';
import { PERFECT_CAMERA } from './camera';
import { type Dump, makeDump, type Part, planDump, plansOf, scenesOf } from './dumps';
import { FAULTS, isTrueFix, plant } from './findings-faults';
import { seeded } from './random';
import { corpus, corpusBytes, PATTERNS, patternScene, type Scene } from './scenes';

/** Findings that healthy captures often get, so they are no false alarms. */
const HARMLESS: FindingId[] = ['clipped', 'low-bits-zero'];
export const isHarmless = ({ id, severity }: Finding) =>
  HARMLESS.includes(id) || (id === 'pattern-errors' && severity === 'info');
const MAX_WIDTH = 1100;
/** Dumps for each fault. Twelve times as many healthy ones are tried. */
const COUNT = 15;

async function faultsOf(bytes: Uint8Array, spec: LayoutSpec): Promise<Finding[]> {
  return findFaults(await frameOf(bytes, spec));
}

const fieldValues = (spec?: LayoutSpec) => Object.values(spec ?? {}).join(' ');
const messageLines = (findings: Finding[]) => findings.map(({ id, message }) => `\n    ${id}: ${message}`).join('');

async function reportPlanted(part: Part, scenes: Scene[]): Promise<void> {
  console.log('| Planted fault | Id | Dumps | Found | True fix | Also a false finding |\n|---|---|---|---|---|---|');
  for (const [index, [name, { id }]] of Object.entries(FAULTS).entries()) {
    const tally = { dumps: 0, found: 0, fixable: 0, fixed: 0, wrong: 0 };
    for (let seed = 1000 * index + (part === 'held-out' ? 120_000 : 0); tally.dumps < COUNT; seed++) {
      const [random, plan] = [seeded(seed + 0x40000000), planDump(seed, { maxWidth: MAX_WIDTH })];
      const scene = random.pick(scenes);
      const planted = plant(name, scene, plan, random);
      if (!planted) continue;
      const findings = await faultsOf(planted.bytes, planted.stated);
      const found = findings.find(finding => finding.id === id);
      const isFixed = found && planted.truth && isTrueFix(found, planted.truth);
      const strideDiffers = planted.truth && planted.truth.stride !== planted.stated.stride;
      const isTrue = (other: FindingId) =>
        [id, ...HARMLESS].includes(other) || (other === 'wrong-stride' && strideDiffers);
      const isWrong = findings.some(finding => !isTrue(finding.id));
      tally.dumps++;
      if (found) tally.found++;
      if (planted.truth) tally.fixable++;
      if (isFixed) tally.fixed++;
      if (isWrong) tally.wrong++;
      if (found && !isWrong && (isFixed || !planted.truth)) continue;
      console.log(
        `  ${seed} ${scene.name} true [${fieldValues(plan.layout.spec)}] stated [${fieldValues(planted.stated)}] fix [${fieldValues(found?.fix)}]${messageLines(findings)}`,
      );
    }
    console.log(
      `| ${name} | \`${id}\` | ${COUNT} | ${tally.found} | ${tally.fixable ? tally.fixed : ''} | ${tally.wrong} |`,
    );
  }
}

type Healthy = Pick<Dump, 'bytes' | 'scene'> & { spec: LayoutSpec };

function* healthy(kind: string, part: Part, scenes: Scene[], count: number): Generator<Healthy> {
  for (const { scene, plan } of plansOf(part, scenes, count)) {
    const single = { ...plan, frames: 1 };
    const { width, height, spec } = plan.layout;
    const pattern = () => patternScene(PATTERNS[Math.floor(plan.seed / 12) % PATTERNS.length], width, height);
    const makers = {
      scenes: () => makeDump(scene, plan),
      'noiseless scenes': () => makeDump(scene, single, PERFECT_CAMERA),
      'patterns with noise': () => makeDump(pattern(), single, { zoom: 1, left: 0, top: 0 }),
      'noiseless patterns': () => makeDump(pattern(), single, PERFECT_CAMERA),
    };
    yield { ...makers[kind](), spec };
  }
}

async function reportAlarms(name: string, dumps: Iterable<Healthy>): Promise<void> {
  const ids: FindingId[] = [];
  let count = 0;
  for (const { bytes, spec, scene } of dumps) {
    const alarms = (await faultsOf(bytes, spec)).filter(finding => !isHarmless(finding));
    if (alarms.length > 0) console.log(`  #${count} ${scene} [${fieldValues(spec)}]${messageLines(alarms)}`);
    ids.push(...alarms.map(({ id }) => id));
    count++;
  }
  const others = [...new Set(ids)].map(id => `${ids.filter(other => other === id).length} \`${id}\``);
  console.log(
    `| ${name} | ${count} | ${ids.filter(id => id.startsWith('wrong-')).length} | ${others.join(', ') || 'none'} |`,
  );
}

export async function reportFindings(parts: Part[]): Promise<void> {
  for (const part of parts) {
    const scenes = await scenesOf(part);
    console.log(`\nFindings, ${part} part\n`);
    await reportPlanted(part, scenes);
    console.log('\n| Healthy | Dumps | `wrong-*` | All alarms |\n|---|---|---|---|');
    await reportAlarms('scenes', healthy('scenes', part, scenes, 6 * COUNT));
    for (const kind of ['noiseless scenes', 'patterns with noise', 'noiseless patterns']) {
      await reportAlarms(kind, healthy(kind, part, scenes, 2 * COUNT));
    }
    if (part !== 'tuning') continue;
    const files = corpus().map(entry => ({ bytes: corpusBytes(entry), spec: entry.layout, scene: entry.file }));
    await reportAlarms('corpus', files);
  }
}
