import { parseArgs } from 'node:util';
import { dataPath, hasData } from '../support/data';
import { trainBorderNetwork } from './border-weights';
import { reportBus } from './bus';
import { type Part, PARTS, SETS } from './cases';
import { reportColourOrder } from './colour-order';
import { reportDetection } from './detection';
import { reportDetectionTime } from './detection-time';
import { reportFindings } from './findings';
import { reportPauses } from './pauses';
import { reportTearWeights } from './tear-weights';
import { reportTransport } from './transport';
import { reportUnseen } from './unseen';

/** The reports other than those on a set of cases, by the argument that runs each. */
const REPORTS: Record<string, (parts: Part[], match?: string) => Promise<unknown>> = {
  'colour-order': reportColourOrder,
  findings: reportFindings,
  bus: reportBus,
  transport: reportTransport,
  unseen: (_, match) => reportUnseen(match),
  'tear-weights': reportTearWeights,
  time: reportDetectionTime,
  pauses: reportPauses,
};

/** The argument that runs every set of cases. */
const ALL_SETS = 'detection';
/** It rewrites a source file, so it runs only when it is named. */
const TRAINING = 'border-weights';

async function main(): Promise<void> {
  const { positionals: names, values } = parseArgs({ allowPositionals: true, options: { match: { type: 'string' } } });
  const known = [...SETS, ALL_SETS, ...Object.keys(REPORTS), TRAINING, ...PARTS];
  const unknown = names.find(name => !known.includes(name));
  if (unknown) throw new Error(`There is no '${unknown}': give any of ${known.join(', ')}, or nothing for all.`);
  if (!['real/manifest.json', 'corpus/manifest.json', 'field/cases.json', 'photos'].every(hasData)) {
    throw new Error(`The reference data is not in ${dataPath('')}. Set RAWBUF_DATA to the folder that holds it.`);
  }
  if (names.includes(TRAINING)) await trainBorderNetwork();
  const named = <Name extends string>(choices: readonly Name[]): Name[] => choices.filter(one => names.includes(one));
  const parts = named(PARTS).length > 0 ? named(PARTS) : [...PARTS];
  const isAll = names.every(name => PARTS.some(part => part === name));
  const sets = isAll || names.includes(ALL_SETS) ? SETS : named(SETS);
  if (sets.length > 0) await reportDetection({ sets, parts, match: values.match });
  const reports = isAll && !values.match ? Object.keys(REPORTS) : named(Object.keys(REPORTS));
  for (const name of reports) await REPORTS[name](parts, values.match);
}

main().catch(error => {
  console.error(error.message);
  process.exitCode = 1;
});
