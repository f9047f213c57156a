import { modulo } from '../../../numbers';
import type { RowSpan } from '../patches';
import { type Break, findBreaks } from './breaks';
import type { ByteRows } from './byte-rows';
import type { BorderOdds } from './border';
import { columnBorder } from './joins';
import { surveyPhases } from './phase';
import { type RowSurvey, surveyRows } from './survey';

/** What is known of a plane before any fault is looked for. */
export interface SurveyedPlane {
  rows: ByteRows;
  survey: RowSurvey;
  /** The clearest first. They go on through any further planes. */
  breaks: Break[];
  /** The byte of a group at which the samples of these rows begin. */
  phaseOf: (span: RowSpan) => number;
  /** The log odds that each of these rows goes on from the end of the row before. */
  sidesJoin: (span: RowSpan) => Promise<number>;
}

export async function surveyPlane(rows: ByteRows): Promise<SurveyedPlane> {
  const survey = await surveyRows(rows);
  const phaseOf = await surveyPhases(rows);
  const joins = new Map<number, (span: RowSpan) => BorderOdds>();
  const weighSides = async (span: RowSpan): Promise<number> => {
    const phase = phaseOf(span);
    let most = -Infinity;
    // In a stride of no whole groups, the two sides of a seam have phases of their own.
    for (const at of new Set([phase, phase && modulo(phase - rows.stride, rows.groupBytes)])) {
      const joinIn = joins.get(at) ?? (await columnBorder(rows, { from: 0, to: rows.count }, at, 'joined'));
      joins.set(at, joinIn);
      most = Math.max(most, joinIn(span).joined);
    }
    return most;
  };
  const weighed = new Map<string, Promise<number>>();
  const sidesJoin = (span: RowSpan): Promise<number> => {
    const key = `${span.from} ${span.to}`;
    const odds = weighed.get(key) ?? weighSides(span);
    weighed.set(key, odds);
    return odds;
  };
  return { rows, survey, breaks: await findBreaks(rows, survey.steps), phaseOf, sidesJoin };
}
