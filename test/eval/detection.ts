import { detect, type Detection } from '../../src/analysis/detect';
import { printTable } from '../../src/cli/terminal';
import { memorySource } from '../../src/decode/byte-source';
import { corpus, corpusBytes, makeDump, plansOf, scenesOf, type Dump, type Part } from './dumps';
import { hardCases } from './hard-dumps';
import { faultOf, type Truth } from './true-picture';

const DUMPS = { tuning: 300, 'held-out': 360 };
const HARD_DUMPS_OF_A_KIND = 12;
const CONFIDENCE_BINS = [0, 0.5, 0.8, 0.9, 0.97, 1];

interface Outcome {
  group: string;
  name: string;
  /** Why the first guess is wrong. */
  fault?: string;
  inFirstThree: boolean;
  confidence?: number;
}

function judged(group: string, name: string, { candidates }: Detection, truth: Truth): Outcome {
  const inFirstThree = candidates.slice(0, 3).some(candidate => !faultOf(candidate, truth));
  return { group, name, fault: faultOf(candidates[0], truth), inFirstThree, confidence: candidates.at(0)?.confidence };
}

async function outcomeOf(group: string, dump: Dump): Promise<Outcome> {
  const name = `seed ${dump.seed} (${group}, ${dump.scene})`;
  return judged(group, name, await detect(memorySource(dump.bytes)), { ...dump, spec: dump.layout.spec });
}

function share(outcomes: Outcome[], test: (outcome: Outcome) => boolean): string {
  const count = outcomes.filter(test).length;
  return outcomes.length === 0 ? '-' : `${count} (${((100 * count) / outcomes.length).toFixed(1)}%)`;
}

function printGroups(title: string, outcomes: Outcome[]): void {
  const row = (label: string, some: Outcome[]) => [
    label,
    String(some.length),
    share(some, ({ fault }) => !fault),
    share(some, one => one.inFirstThree),
  ];
  const groups = [...new Set(outcomes.map(({ group }) => group))];
  console.log();
  printTable([
    [title, 'Dumps', 'First guess', 'First three'],
    ...groups.map(group =>
      row(
        group,
        outcomes.filter(outcome => outcome.group === group),
      ),
    ),
    row('all', outcomes),
  ]);
}

function printMisses(outcomes: Outcome[]): void {
  for (const { name, fault, confidence } of outcomes)
    if (fault) console.log(`  missed ${name}: ${fault}, confidence ${confidence ?? '-'}`);
}

function printCalibration(outcomes: Outcome[]): void {
  const rows = CONFIDENCE_BINS.slice(1).map((high, bin) => {
    const low = CONFIDENCE_BINS[bin];
    const some = outcomes.filter(({ confidence = -1 }) => confidence >= low && confidence < high);
    const stated = some.reduce((sum, { confidence = 0 }) => sum + confidence, 0) / (some.length || 1);
    return [
      `${low} to ${high}`,
      String(some.length),
      `${(100 * stated).toFixed(1)}%`,
      share(some, ({ fault }) => !fault),
    ];
  });
  console.log();
  printTable([['Confidence', 'Dumps', 'Mean stated', 'Right'], ...rows]);
}

async function reportPart(part: Part): Promise<void> {
  const scenes = await scenesOf(part);
  const [usual, hard]: Outcome[][] = [[], []];
  for (const { scene, plan } of plansOf(part, scenes, DUMPS[part]))
    usual.push(await outcomeOf(plan.family ?? '', makeDump(scene, plan)));
  printGroups(`Made dumps, ${part}`, usual);
  printMisses(usual);
  for (const { kind, dump } of hardCases(part, scenes, HARD_DUMPS_OF_A_KIND)) hard.push(await outcomeOf(kind, dump));
  printGroups(`Hard dumps, ${part}`, hard);
  printMisses(hard);
  printCalibration([...usual, ...hard]);
}

/** Detection sees bytes only: no names and no priors. */
export async function reportDetection(): Promise<void> {
  const outcomes: Outcome[] = [];
  for (const entry of corpus()) {
    const bytes = corpusBytes(entry);
    const group = entry.cfaCertain === false ? 'dark frame' : 'with a scene';
    outcomes.push(
      judged(group, entry.file, await detect(memorySource(bytes)), { spec: entry.layout, frames: 1, bytes }),
    );
  }
  printGroups('Corpus', outcomes);
  printMisses(outcomes);
  await reportPart('tuning');
  await reportPart('held-out');
}
