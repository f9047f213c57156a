// What a straight border in a picture is, from the lines along it.

import { range } from '../../../lists';
import { meanDistance } from '../../../numbers';
import { type NetworkName, readBorder } from './network';

/** Each is in log odds, against what a healthy frame would have there. */
export interface BorderOdds {
  /** That the picture goes on across it, rather than ends there. */
  joined: number;
  /** That a picture's two sides or ends meet in it, rather than two parts of its scene. */
  cut: number;
  /** That two views of one scene meet in it, rather than two parts of one view. */
  torn: number;
}

export type Question = 'joined' | 'torn';

/** Adjacent lines on each side of a border. One more on each side lies far from it. */
export const NEAR = 4;
const LINES = 2 * NEAR + 2;
const LEAST_LENGTH = 12;
const NO_SIGN: BorderOdds = { joined: 0, cut: 0, torn: 0 };
const TOO_SHORT: BorderOdds = { joined: -3, cut: -3, torn: -Infinity };
/** Under these log odds, the quick network's no is final. It settles most borders of a healthy frame. */
const SURELY_NOT = { joined: -4, torn: -4 };

/** The full network is surer of its own examples than it should be of other scenes. */
const TRUST = { quick: 1, full: 0.7 };

/** No exposure gives two equal lines. They come from a fill, or from enlarging, in which every true step looks torn. */
function hasCopies(lines: Float64Array[]): boolean {
  return range(2, LINES - 1).some(at => lines[at].every((level, x) => level === lines[at - 1][x]));
}

/** Whether the far lines are as alike as neighbours are, as in a flat field with its shading. Then so are the nearest. */
function isMirrored(lines: Float64Array[]): boolean {
  const beside = meanDistance(lines[NEAR - 1], lines[NEAR]) + meanDistance(lines[NEAR + 1], lines[NEAR + 2]);
  return meanDistance(lines[0], lines[LINES - 1]) < beside / 2;
}

/**
 * The lines are in order across the border, with a sample for each cell of the mosaic. If only one of the odds is
 * `asked`, the others may be rough.
 */
export function weighBorder(lines: Float64Array[], asked?: Question): BorderOdds {
  if (lines[0].length < LEAST_LENGTH) return TOO_SHORT;
  if (asked === 'joined' && isMirrored(lines)) return NO_SIGN;
  const answersOf = readBorder(lines);
  const oddsBy = (name: NetworkName): BorderOdds => {
    const [joined, cut, torn] = answersOf(name).map(odds => odds * TRUST[name]);
    return { joined: joined > 0 && isMirrored(lines) ? 0 : joined, cut, torn: hasCopies(lines) ? -Infinity : torn };
  };
  if (!asked) return oddsBy('full');
  const quick = oddsBy('quick');
  return quick[asked] < SURELY_NOT[asked] ? quick : oddsBy('full');
}
