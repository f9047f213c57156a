import { printTable } from '../../src/cli/terminal';
import { casesOf, type Part, type SetName } from './cases';
import { brief, FIRST_GUESS, type Measure, MEASURES } from './measures';
import { tryCase } from './trial';

const CONFIDENCE_BINS = [0, 0.5, 0.8, 0.9, 0.97, Infinity];

/** A trial's results, without its bytes. */
interface Outcome {
  set: SetName;
  part: Part;
  group: string;
  name: string;
  confidence?: number;
  milliseconds: number;
  /** Has each measure that applies, with what went wrong if anything did. */
  misses: Map<Measure, string | undefined>;
}

export interface Selection {
  sets: SetName[];
  parts: Part[];
  /** Only cases with this in their file's name, group or source. */
  match?: string;
}

async function outcomesOf(set: SetName, part: Part, match = ''): Promise<Outcome[]> {
  const outcomes: Outcome[] = [];
  for await (const one of casesOf(part, set)) {
    const { file, group, source, spec } = one;
    if (![file, group, source].some(text => text.includes(match))) continue;
    const name = `${part}/${set}/${file} (${group}; ${source}${spec ? `; ${brief(spec)}` : ''})`;
    const trial = await tryCase(set, one).catch((cause: Error) => {
      throw new Error(`${name}: ${cause.stack}`, { cause });
    });
    const measures = MEASURES.filter(measure => measure.appliesTo(trial));
    const misses = new Map(measures.map(measure => [measure, measure.missOf(trial)]));
    const { milliseconds, candidates } = trial;
    outcomes.push({ set, part, group, name, confidence: candidates.at(0)?.confidence, milliseconds, misses });
  }
  return outcomes;
}

function shareText(outcomes: Outcome[], measure: Measure): string {
  const tried = outcomes.filter(({ misses }) => misses.has(measure));
  const missed = tried.filter(({ misses }) => misses.get(measure)).length;
  const count = measure.counts === 'missed' ? missed : tried.length - missed;
  return tried.length === 0 ? '-' : `${count} of ${tried.length} (${((100 * count) / tried.length).toFixed(1)}%)`;
}

function byPart(outcomes: Outcome[], parts: Part[], cell: (some: Outcome[]) => string): string[] {
  return parts.map(part => cell(outcomes.filter(outcome => outcome.part === part)));
}

function printMisses(outcomes: Outcome[]): void {
  for (const { name, misses } of outcomes) {
    const missed = [...misses].filter(([, miss]) => miss);
    if (missed.length > 0) console.log(`  ${name}`);
    for (const miss of new Set(missed.map(([, text]) => text))) {
      const labels = missed.filter(([, text]) => text === miss).map(([{ label }]) => label);
      console.log(`      ${labels.join('; ')}: ${miss}`);
    }
  }
}

function printGroups(set: SetName, outcomes: Outcome[], parts: Part[]): void {
  const groups = new Set(outcomes.filter(({ misses }) => misses.has(FIRST_GUESS)).map(({ group }) => group));
  const rows = [...groups].map(group => {
    const members = outcomes.filter(outcome => outcome.group === group);
    return [group, ...byPart(members, parts, some => shareText(some, FIRST_GUESS))];
  });
  if (rows.length === 0) return;
  console.log();
  printTable([[`First guess, ${set}`, ...parts], ...rows]);
}

function timeOf(outcomes: Outcome[]): string {
  const times = outcomes.map(({ milliseconds }) => Math.round(milliseconds)).sort((a, b) => a - b);
  return times.length === 0 ? '-' : `${times[times.length >> 1]}, ${times.at(-1)}`;
}

function printMeasures(outcomes: Outcome[], { sets, parts }: Selection): void {
  const rows = sets.flatMap(set => {
    const members = outcomes.filter(outcome => outcome.set === set);
    const measures = MEASURES.filter(measure => members.some(({ misses }) => misses.has(measure)));
    const guessed = members.filter(({ misses }) => misses.has(FIRST_GUESS));
    return [
      ...measures.map(measure => [
        set,
        measure.label,
        ...byPart(members, parts, some => shareText(some, measure)),
        measure.targets[set] ?? '',
      ]),
      [set, 'Median and longest detection, ms', ...byPart(guessed, parts, timeOf), ''],
    ];
  });
  console.log();
  printTable([['Set', 'Measure', ...parts, 'Target'], ...rows]);
}

function statedAndRight(outcomes: Outcome[]): string {
  if (outcomes.length === 0) return '-';
  const stated = outcomes.reduce((sum, { confidence = 0 }) => sum + confidence, 0) / outcomes.length;
  return `stated ${(100 * stated).toFixed(1)}%, right ${shareText(outcomes, FIRST_GUESS)}`;
}

function printCalibration(title: string, outcomes: Outcome[], parts: Part[]): void {
  const judged = outcomes.filter(({ misses }) => misses.has(FIRST_GUESS));
  if (judged.length === 0) return;
  const rows = CONFIDENCE_BINS.slice(1).map((high, bin) => {
    const low = CONFIDENCE_BINS[bin];
    const members = judged.filter(({ confidence = -1 }) => confidence >= low && confidence < high);
    return [`${low} to ${Math.min(1, high)}`, ...byPart(members, parts, statedAndRight)];
  });
  console.log();
  printTable([[`Confidence, ${title}`, ...parts], ...rows]);
}

/** Prints each set's groups and misses as it finishes, and then the measures of all the sets. */
export async function reportDetection(selection: Selection): Promise<void> {
  const { sets, parts, match } = selection;
  const all: Outcome[] = [];
  for (const set of sets) {
    const outcomes: Outcome[] = [];
    for (const part of parts) outcomes.push(...(await outcomesOf(set, part, match)));
    if (outcomes.length === 0) continue;
    printGroups(set, outcomes, parts);
    printMisses(outcomes);
    all.push(...outcomes);
  }
  if (all.length === 0) throw new Error(`No case has '${match}' in its file's name, its group or its source.`);
  printMeasures(all, selection);
  const isReal = ({ set }: Outcome): boolean => set === 'real' || set === 'derived';
  printCalibration('real and derived', all.filter(isReal), parts);
  printCalibration(
    'other sets',
    all.filter(outcome => !isReal(outcome)),
    parts,
  );
}
