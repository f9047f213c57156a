// In a frame that wraps round, the picture's own sides or ends meet at one border: its splice.

import { mean } from '../../../numbers';
import type { BorderOdds } from './border';

/** Log odds for each factor of e in a border's excess, and the excess that is as good as none, in bits. */
const EXCESS = { weight: 2.5, none: 0.05 };
/** The network's log odds that the picture goes on across a border must be under this for it to be a splice. */
const MOST_JOINED = -3;
/** Log odds by which a splice must beat the next suspect, which is more if it is plain, and the most that counts. */
const LEAD = { least: 1.5, ifPlain: 8, most: 10 };
/** What its lead and its log odds of being cut must add up to, to leave no doubt. A letterbox's edge has less. */
const SURE = 7;

export interface Suspect {
  /** One for each plane that would begin there. */
  borders: BorderOdds[];
  /** Bits by which it costs more to code than the lines beside it. */
  excess: number;
}

export function breaksOff({ joined }: BorderOdds): boolean {
  return joined < MOST_JOINED;
}

function oddsOf({ borders, excess }: Suspect): number {
  return mean(borders.map(({ cut, joined }) => cut - joined / 2)) + EXCESS.weight * Math.log(excess + EXCESS.none);
}

export interface Splice<T> {
  /** Log odds by which it beats its nearest rival. */
  lead: number;
  /** That rival, unless the lead leaves no doubt. */
  rival?: T;
  /** Whether the lines along it are too plain to show a cut. Only its lead speaks for it then. */
  isPlain: boolean;
}

/** The suspect that stands out from all its rivals, if one does. */
export function spliceOf<T extends Suspect>(
  suspects: T[],
  areRivals: (a: T, b: T) => boolean = () => true,
): (T & Splice<T>) | undefined {
  const [first, ...others] = suspects.toSorted((a, b) => oddsOf(b) - oddsOf(a));
  if (!first) return undefined;
  const second = others.find(other => areRivals(first, other));
  const lead = Math.min(LEAD.most, second ? oddsOf(first) - oddsOf(second) : Infinity);
  const isPlain = !first.borders.some(breaksOff);
  if (lead < (isPlain ? LEAD.ifPlain : LEAD.least)) return undefined;
  const isSure = lead === LEAD.most || lead + Math.max(...first.borders.map(({ cut }) => cut)) >= SURE;
  return { ...first, lead, rival: isSure ? undefined : second, isPlain };
}
