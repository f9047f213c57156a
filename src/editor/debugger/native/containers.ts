// The standard library's containers are read by their members: a debugger often cannot call data() or size(), which
// are inlined or were never instantiated, and a call would run the program.

import { Refusal } from '../../../errors';
import { quoted } from '../../../text';
import { type Contents, contentsAt, NotYet } from '../contents';
import { bracketed, type Operand } from './operand';

// Each list has libstdc++, libc++ and Microsoft's library, in that order.
const VECTORS = [
  ['_M_impl._M_start', '_M_impl._M_finish'],
  ['__begin_', '__end_'],
  ['_Mypair._Myval2._Myfirst', '_Mypair._Myval2._Mylast'],
];
const ARRAYS = [['_M_elems'], ['__elems_'], ['_Elems']];
const SPANS = [
  ['_M_ptr', '_M_extent._M_extent_value'],
  ['__data_', '__size_'],
  ['_Mydata', '_Mysize'],
];

/** The start of a type that holds its pixels elsewhere. */
const INDIRECT =
  /^(?:(?:const|volatile|struct|class) )*(?:std::(?:\w+::)?(?:(?:vector|span|basic_string|\w+_ptr)<|string\b)|cv::Mat(?:_<|(?:\d[bswifd])?\b)|AVFrame\b|[^<>,]*\*)/;
/** What makes a type an array of its elements or a pointer to them: `[3][8]`, `(&)[8]`, `(*)[8]` or `*const &`. */
const DECLARATOR = /(?:\([^()]*\))?(?:\[\w*\])+$|\*[\w\s&]*$/;
const SMART_POINTER = /^(?:const )?std::(?:\w+::)?\w+_ptr<.*>[\s&]*$/;
/** The last argument of `span<T, 24>`. A dynamic extent is the largest `size_t`. */
const FIXED_EXTENT = /span<.*, ?(\d+)\w*>(?:::pointer|\s*[&*])?$/;
const DYNAMIC_EXTENT = 2 ** 32 - 1;
/** More than a 64-bit machine can address. */
const MAX_BYTES = 2 ** 48;

interface Members {
  members: Operand[];
  /** The first member's type, which names the container's own type even behind an alias. */
  type: string;
}

async function membersOf(container: Operand, libraries: string[][]): Promise<Members | undefined> {
  for (const paths of libraries) {
    const members = paths.map(path => container.member(path));
    const first = await members[0].evaluate();
    if (first) return { members, type: first.type ?? '' };
  }
  return undefined;
}

function firstArgumentOn(type: string): string {
  return /<(.*)/.exec(type)?.[1] ?? '';
}

/** Refuses a pointer or an array whose own bytes are addresses and sizes, which would pass for a picture of noise. */
export function checkPointee({ name }: Operand, type: string): void {
  const isSmart = SMART_POINTER.test(type);
  if (!INDIRECT.test(isSmart ? firstArgumentOn(type) : type.replace(DECLARATOR, ''))) return;
  const one = isSmart || !type.endsWith(']') ? `*${bracketed(name)}` : `${bracketed(name)}[0]`;
  throw new Refusal(
    `${quoted(name)} leads to pointers or objects that hold their data elsewhere. Choose one, such as ${quoted(one)}.`,
  );
}

function checkElements({ name }: Operand, types: string[]): void {
  if (types.some(type => /_Bit_iterator|vector<bool\b/.test(type)))
    throw new Refusal(`${quoted(name)} is a vector of bool, which holds no bytes.`);
  if (types.some(type => INDIRECT.test(firstArgumentOn(type))))
    throw new Refusal(`The elements of ${quoted(name)} hold their data elsewhere. Choose one of them.`);
}

function contentsOf({ scope, name }: Operand, address: bigint, size: number): Contents {
  if (size === 0) throw new NotYet(`${quoted(name)} is empty.`);
  if (size < 0 || size > MAX_BYTES) throw new NotYet(`${quoted(name)} is not constructed yet, or is damaged.`);
  return contentsAt(scope.stop, address, size);
}

export async function vectorContents(vector: Operand, type: string): Promise<Contents | undefined> {
  const found = await membersOf(vector, VECTORS);
  if (!found) return undefined;
  checkElements(vector, [type, found.type]);
  const [start, end] = [await found.members[0].address(), await found.members[1].address()];
  return contentsOf(vector, start, Number(end - start));
}

export async function arrayContents(array: Operand, type: string): Promise<Contents | undefined> {
  const found = await membersOf(array, ARRAYS);
  if (!found) return undefined;
  checkElements(array, [type, found.type]);
  const [elements] = found.members;
  return contentsOf(array, await elements.address('&%'), await elements.integer('sizeof(%)'));
}

export async function spanContents(span: Operand, type: string): Promise<Contents | undefined> {
  const found = await membersOf(span, SPANS);
  if (!found) return undefined;
  checkElements(span, [type]);
  const [data, length] = found.members;
  const extent = Number((FIXED_EXTENT.exec(type) ?? FIXED_EXTENT.exec(found.type))?.[1]);
  const count = extent < DYNAMIC_EXTENT ? extent : await length.integer();
  return contentsOf(span, await data.address(), count * (await data.integer('sizeof(*%)')));
}
