// What counts as a miss, for each row of the report.

import type { Guess } from '../../src/analysis/infer/detect';
import type { Finding } from '../../src/analysis/finding';
import type { LayoutSpec } from '../../src/layout/spec';
import type { SetName } from './cases';
import type { Trial } from './trial';
import { errorOf, type Shown } from './true-picture';

const CONFIDENT = 0.8;

export interface Measure {
  label: string;
  /** Which share the row reports. */
  counts: 'right' | 'missed';
  targets: Partial<Record<SetName, string>>;
  appliesTo(trial: Trial): boolean;
  /** What went wrong, if anything did. */
  missOf(trial: Trial): string | undefined;
}

export function brief({ format, width, height, ...rest }: LayoutSpec): string {
  const details = Object.entries(rest).flatMap(([field, value]) => (value ? [`${field}=${String(value)}`] : []));
  return [format.trim(), `${width}x${height}`, ...details].join(' ');
}

function errorIn(guess: Shown | undefined, { spec, ...trial }: Trial): string | undefined {
  return spec ? errorOf(guess, { ...trial, spec }) : 'no format reads it';
}

function wrongGuess(guess: Guess | undefined, trial: Trial): string | undefined {
  const error = errorIn(guess, trial);
  return error && guess ? `${error}, in ${brief(guess.layout)} at ${guess.confidence.toFixed(2)}` : error;
}

function confidentMiss(guess: Guess | undefined, trial: Trial): string | undefined {
  return guess && guess.confidence >= CONFIDENT ? wrongGuess(guess, trial) : undefined;
}

function wrongFix(trial: Trial): string | undefined {
  for (const { id, fix } of trial.findings) {
    const error = fix && errorIn({ layout: fix }, trial);
    if (error) return `${error}, in ${id}'s ${brief(fix)}`;
  }
  return undefined;
}

function noFix({ findings }: Trial): string | undefined {
  if (findings.some(({ fix }) => fix)) return undefined;
  return `no fix (${findings.map(({ id }) => id).join(', ') || 'no findings'})`;
}

/** Some real files do begin with rows of other data, and their manifests do not state a range. */
const MAY_HOLD_OF_REAL_FILES = ['embedded-rows', 'wrong-range'];

function layoutAlarm(trial: Trial): string | undefined {
  const blamesLayout = ({ id, fix }: Finding): boolean =>
    /^wrong-|^unexplained$/.test(id) || (fix !== undefined && errorIn({ layout: fix }, trial) !== undefined);
  const alarm = trial.findings
    .filter(({ id }) => trial.set !== 'real' || !MAY_HOLD_OF_REAL_FILES.includes(id))
    .find(blamesLayout);
  return alarm && `${alarm.id}: ${alarm.message}`;
}

/** The first guess for a mistyped file is counted among the real ones. */
const isSettled = ({ spec, open, set }: Trial): boolean => spec !== null && !open && set !== 'mistyped';
const isMistaken = ({ spec, believed }: Trial): boolean => spec !== null && believed !== undefined;
const isForeign = ({ spec, believed }: Trial): boolean => spec === null && believed !== undefined;
/** Whether any finding against the layout is a false alarm. Other layouts may fit an `open` real file as well. */
const isHealthy = (trial: Trial): boolean =>
  trial.set === 'patterns' || (['real', 'derived'].includes(trial.set) && isSettled(trial));

const NO_ALARMS = { real: 'none', derived: 'none', patterns: 'none' };

export const FIRST_GUESS: Measure = {
  label: 'First guess',
  counts: 'right',
  targets: { real: '95%', derived: '95%', field: '95%', made: '99%', hard: '90%' },
  appliesTo: isSettled,
  missOf: trial => wrongGuess(trial.candidates[0], trial),
};

export const MEASURES: Measure[] = [
  FIRST_GUESS,
  {
    label: 'In the first three',
    counts: 'right',
    targets: {},
    appliesTo: isSettled,
    missOf: trial => (trial.candidates.slice(0, 3).some(guess => !errorIn(guess, trial)) ? undefined : 'absent'),
  },
  {
    label: `Wrong at ${CONFIDENT} or more`,
    counts: 'missed',
    targets: { real: 'under 1%', derived: 'under 1%' },
    appliesTo: isSettled,
    missOf: trial => confidentMiss(trial.candidates[0], trial),
  },
  {
    label: 'True layout typed, and overruled',
    counts: 'missed',
    targets: NO_ALARMS,
    appliesTo: isHealthy,
    missOf: trial => wrongGuess(trial.typed, trial),
  },
  { label: 'Layout alarms', counts: 'missed', targets: NO_ALARMS, appliesTo: isHealthy, missOf: layoutAlarm },
  {
    label: 'True guess, wrong layout typed',
    counts: 'right',
    targets: {},
    appliesTo: isMistaken,
    missOf: trial => wrongGuess(trial.typed, trial),
  },
  {
    label: 'True fix',
    counts: 'right',
    targets: { field: '95%', mistyped: '95%' },
    appliesTo: isMistaken,
    missOf: trial => noFix(trial) ?? wrongFix(trial),
  },
  {
    label: 'Fix to a wrong picture',
    counts: 'missed',
    targets: { field: 'none', mistyped: 'none' },
    appliesTo: trial => isMistaken(trial) || isForeign(trial),
    missOf: wrongFix,
  },
  {
    label: 'Foreign, with a confident guess',
    counts: 'missed',
    targets: { field: 'none' },
    appliesTo: isForeign,
    missOf: trial => confidentMiss(trial.candidates[0], trial) ?? confidentMiss(trial.typed, trial),
  },
  {
    label: 'Foreign, with no warning',
    counts: 'missed',
    targets: { field: 'none' },
    appliesTo: isForeign,
    missOf: ({ findings }) => (findings.some(({ severity }) => severity !== 'info') ? undefined : 'passed as healthy'),
  },
];
