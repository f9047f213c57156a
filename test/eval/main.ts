import { dataPath, hasData } from '../support/data';
import { reportDetection } from './detection';
import { reportDetectionTime } from './detection-time';
import { reportFindings } from './findings';
import { reportPauses } from './pauses';

const PARTS: Record<string, (() => Promise<unknown>)[]> = {
  detection: [reportDetection, reportDetectionTime],
  findings: [reportFindings],
  pauses: [reportPauses],
};

async function main(names: string[]): Promise<void> {
  const unknown = names.find(name => !Object.hasOwn(PARTS, name));
  if (unknown)
    throw new Error(`There is no part '${unknown}': give ${Object.keys(PARTS).join(', ')}, or nothing for all.`);
  if (!hasData('corpus/manifest.json') || !hasData('photos')) {
    throw new Error(`The reference data is not in ${dataPath('')}. Set RAWBUF_DATA to the folder that holds it.`);
  }
  for (const name of names.length > 0 ? names : Object.keys(PARTS)) for (const report of PARTS[name]) await report();
}

main(process.argv.slice(2)).catch(error => {
  console.error(error.message);
  process.exitCode = 1;
});
