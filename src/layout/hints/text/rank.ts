import { lookUpFormat } from '../../../formats/lookup';
import type { Format } from '../../../formats/table';
import { STANDINGS, type Finding } from './finding';

type FormatOf = (finding: Finding) => Format | undefined;

/** Closest to the file first; then raw before processed; then the latest in a log, or the first in a list. */
export function rank(findings: Finding[]): Finding[] {
  const formatOf = rememberingLookUp();
  const request = findings
    .filter(finding => finding.standing === 'requested' && isV4l2(finding))
    .reduce<Finding | undefined>((latest, next) => (latest && latest.at > next.at ? latest : next), undefined);
  return findings
    .map(finding => (request && supersedes(request, finding, formatOf) ? superseded(finding) : finding))
    .map(finding => ({ finding, keys: sortKeys(finding, formatOf) }))
    .sort((a, b) => a.keys.reduce((order, key, index) => order || key - b.keys[index], 0))
    .map(({ finding }) => finding);
}

/** A long log names the same few formats thousands of times. */
function rememberingLookUp(): FormatOf {
  const known = new Map<string, Format | undefined>();
  return ({ format = '', ecosystem }) => {
    const key = `${ecosystem} ${format}`;
    if (!known.has(key)) known.set(key, lookUpFormat(format, ecosystem)?.format);
    return known.get(key);
  };
}

function sortKeys(finding: Finding, formatOf: FormatOf): number[] {
  const { standing, at, format, origin } = finding;
  const inOrder = standing === 'listed' || origin.startsWith('media-ctl');
  const kind = formatOf(finding)?.model === 'raw' ? 0 : format === undefined ? 2 : 1;
  return [STANDINGS.indexOf(standing), kind, inOrder ? at : -at];
}

function isV4l2({ origin }: Finding): boolean {
  return /^(?:v4l2-ctl|yavta)/.test(origin);
}

/** Whether the device was asked for something else after it gave this report. */
function supersedes(request: Finding, report: Finding, formatOf: FormatOf): boolean {
  if (report.standing !== 'reported' || !isV4l2(report) || report.at > request.at) return false;
  const [asked, given] = [request, report].map(finding => [
    formatOf(finding)?.fourcc ?? finding.format,
    finding.width,
    finding.height,
    finding.planes?.at(0)?.stride,
  ]);
  return asked.some((value, index) => value !== undefined && value !== given[index]);
}

function superseded(finding: Finding): Finding {
  return { ...finding, standing: 'superseded', notes: ['A later command in the text asks for another layout.'] };
}
