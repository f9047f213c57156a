// What an export or a copy holds, where the tab has more than one picture.

import type { Offer } from '../../src/protocol';
import { counted } from '../../src/text';
import { SIDE_NAMES } from './comparison';
import type { Picture } from './picture';
import type { Store } from './store';

export type Subject = Offer['subject'];

const NONE: Subject = { text: '', tag: '' };

function joined(...parts: Subject[]): Subject {
  const all = (field: keyof Subject): string[] => parts.map(part => part[field]).filter(Boolean);
  return { text: all('text').join(', '), tag: all('tag').join('_') };
}

function frameOf({ info: { index, sequence } }: Picture): Subject {
  return sequence.count > 1 ? { text: `frame ${index}`, tag: `frame${index}` } : NONE;
}

/** The file's name tells the sides apart, unless they are one file. */
export function sideOf({ comparison }: Store, { target }: Picture): Subject {
  const name = SIDE_NAMES[target.side];
  return comparison ? { text: `side ${name} alone`, tag: comparison.sameFile.value ? name : '' } : NONE;
}

export function subjectOf(store: Store, picture: Picture): Subject {
  const { overTime, sound } = store.capture;
  const label = overTime.view.value?.label.replace(/^./, letter => letter.toLowerCase());
  if (label)
    return { text: `${label} over ${counted(sound.value?.count ?? 0, 'frame')}`, tag: label.replace(/\W+/g, '_') };
  return joined(sideOf(store, picture), frameOf(picture));
}

export function differenceOf(a: Picture, b: Picture): Subject {
  const [ofA, ofB] = [a, b].map(frameOf);
  const named = (side: string, { text }: Subject): string => (text ? `${side} (${text})` : side);
  return {
    text: `the difference of ${named('A', ofA)} and ${named('B', ofB)}`,
    tag: joined(ofA, ofB.tag === ofA.tag ? NONE : ofB, { text: '', tag: 'difference' }).tag,
  };
}
