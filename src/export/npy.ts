import type { Frame } from '../decode/frame';
import { alignUp } from '../numbers';
import { ascii, type Chunks, type Output } from './output';
import { rowsToWrite } from './shortfall';
import { compandingWarnings, type Word, wordBands, wordFor } from './words';

const MAGIC = '\x93NUMPY\x01\x00';
const HEADER_ALIGNMENT = 64;
const TYPE_LETTERS = { unsigned: 'u', signed: 'i', float: 'f' };

function header({ kind, bytes }: Word, shape: number[]): Uint8Array {
  const fields = `{'descr': '<${TYPE_LETTERS[kind]}${bytes}', 'fortran_order': False, 'shape': (${shape.join(', ')}), }`;
  const before = MAGIC.length + 2;
  const length = alignUp(before + fields.length + 1, HEADER_ALIGNMENT) - before;
  return ascii(`${MAGIC}${String.fromCharCode(length & 0xff, length >> 8)}${fields.padEnd(length - 1)}\n`);
}

export function npyOutput(frame: Frame): Output {
  const { width, components } = frame.layout;
  const { height, warnings } = rowsToWrite(frame);
  return {
    warnings: [...warnings, ...compandingWarnings(frame.layout)],
    async *chunks(progress): Chunks {
      yield header(wordFor(frame.layout), components.length > 1 ? [height, width, components.length] : [height, width]);
      yield* wordBands(frame, height, progress);
    },
  };
}
