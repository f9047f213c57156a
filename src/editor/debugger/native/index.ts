import { Refusal } from '../../../errors';
import { quoted } from '../../../text';
import { type Contents, contentsAt, NotYet } from '../contents';
import type { Evaluated, Scope } from '../scope';
import { isNumberType, kindOf, parseInteger, pointeeOf, referencedAddress } from '../values';
import { frameContents } from './av-frame';
import { arrayContents, checkPointee, spanContents, vectorContents } from './containers';
import { matContents } from './cv-mat';
import { Operand } from './operand';

interface KnownType {
  name: RegExp;
  /** The name of a member that identifies the type behind an alias. */
  member: RegExp;
  contents(operand: Operand, type: string): Promise<Contents | undefined>;
}

const CONTAINERS: KnownType[] = [
  { name: /^std::(?:\w+::)?vector<.*>$/, member: /^std::_Vector_base<|^__begin_$|^_Mypair$/, contents: vectorContents },
  { name: /^std::(?:\w+::)?array<.*>$/, member: /^(?:_M_elems|__elems_|_Elems)$/, contents: arrayContents },
  { name: /^std::(?:\w+::)?span<.*>$/, member: /^(?:_M_extent|__data_|_Mydata)$/, contents: spanContents },
];
const KNOWN_TYPES: KnownType[] = [
  { name: /^cv::Mat(?:_<.*>|\d[bswifd])?$/, member: /^datalimit$/, contents: matContents },
  { name: /^AVFrame$/, member: /^extended_data$/, contents: frameContents },
  ...CONTAINERS,
];
const ON_DEVICE = /^cv::(?:UMat|cuda::GpuMat)$/;
/** What a container or a smart pointer calls its element, as in `std::unique_ptr<AVFrame, Deleter>::pointer`. */
const ELEMENT =
  /^(?:std|__gnu_cxx)::(?:\w+::)?\w+<(?:std::allocator<)?(?:const )?(cv::Mat|AVFrame)[,>].*::(?:element_type|value_type|pointer|(?:const_)?reference)$/;
/** How a number, a string or an enumerator is printed. None has members to try. */
const SCALAR = /^(?:@0x[\da-f]+: )?(?:-?\d|\w*["']|[\w:]+$)/;
const MAX_MEMBERS = 64;

/** Without qualifiers, a reference, or one level of pointer. */
function classOf(type: string): string {
  const bare = type
    .replace(/^(?:(?:const|volatile|struct|class) )+/, '')
    .replace(/(?: const)? ?(?:\* ?(?:const)?)? ?&*$/, '');
  return ELEMENT.exec(bare)?.[1] ?? bare;
}

async function memberNames(scope: Scope, variablesReference = 0): Promise<string[]> {
  if (variablesReference === 0) return [];
  const { body } = await scope.stop.ask('variables', { variablesReference, start: 0, count: MAX_MEMBERS });
  const members = body?.variables ?? [];
  // cdt-gdb-adapter groups members by their access.
  const groups = members.filter(({ name }) => /^(?:public|protected|private)$/.test(name));
  const grouped = await Promise.all(groups.map(group => memberNames(scope, group.variablesReference)));
  return [...members.map(({ name }) => name), ...grouped.flat()];
}

function noAddress(name: string, { value }: Evaluated): Refusal {
  return new Refusal(`The debugger gives no address for ${quoted(name)}, which is ${quoted(value)}.`);
}

async function pointeeAddress(pointer: Operand, printed: Evaluated): Promise<bigint> {
  const isPrintedAsItIs = pointer.scope.stop.dialect !== 'codelldb' && !printed.type?.endsWith('&');
  const address = (isPrintedAsItIs ? undefined : await pointer.addressIfAny()) ?? pointeeOf(printed);
  if (address === undefined) throw noAddress(pointer.name, printed);
  if (address === 0n) throw new NotYet(`${quoted(pointer.name)} is a null pointer.`);
  return address;
}

async function builtInArray(array: Operand, printed: Evaluated): Promise<Contents> {
  const address = (await array.addressIfAny('&%')) ?? referencedAddress(printed.memoryReference);
  if (address === undefined) throw noAddress(array.name, printed);
  // A flexible array member has no size, or one of 0.
  const size = printed.type?.endsWith('[]') ? 0 : await array.integerIfAny('sizeof(%)');
  if (size === undefined)
    throw new Refusal(`The debugger gives no size for ${quoted(array.name)}. View the address of its first element.`);
  return contentsAt(array.scope.stop, address, size || undefined);
}

/** Lists the members before evaluating any, as cdt-gdb-adapter raises a notification for each missing one. */
async function behindAlias(operand: Operand, printed: Evaluated): Promise<Contents | undefined> {
  const { type = '', memoryReference, variablesReference } = printed;
  const reference = referencedAddress(memoryReference);
  // Only a pointer refers to somewhere other than its own place.
  const isPointer =
    reference !== undefined &&
    reference !== (await operand.addressIfAny('&%')) &&
    reference === (await operand.addressIfAny());
  if (isPointer) return contentsAt(operand.scope.stop, await pointeeAddress(operand, printed));

  const members = await memberNames(operand.scope, variablesReference);
  const known = KNOWN_TYPES.find(({ member }) => members.some(name => member.test(name)));
  if (known) return known.contents(operand, type);
  // A pretty-printer shows elements in place of members.
  if (members.length > 0 && !/^\[?0\]?$/.test(members[0])) return undefined;
  const place = await operand.addressIfAny('&%');
  if (place !== undefined && place === (await operand.addressIfAny())) return builtInArray(operand, printed);
  if (SCALAR.test(printed.value)) return undefined;
  for (const container of CONTAINERS) {
    const contents = await container.contents(operand, type);
    if (contents) return contents;
  }
  return undefined;
}

async function contentsOf(scope: Scope, expression: string, printed: Evaluated): Promise<Contents | undefined> {
  const { type = '' } = printed;
  const [kind, className] = [kindOf(printed), classOf(type)];
  const operand = new Operand(scope, expression, kind === 'pointer');
  const known = kind === 'array' ? undefined : KNOWN_TYPES.find(({ name }) => name.test(className));
  if (ON_DEVICE.test(className))
    throw new Refusal(`${quoted(expression)} may be in a device's memory. Copy it to a cv::Mat, and view that.`);
  if (!known && kind !== 'other') checkPointee(operand, type);
  if (kind === 'pointer') {
    const address = await pointeeAddress(operand, printed);
    return known ? known.contents(operand, type) : contentsAt(scope.stop, address);
  }
  if (known) return known.contents(operand, type);
  if (kind === 'array') return builtInArray(operand, printed);
  const isPlain = isNumberType(type) || /^std::.*>$/.test(className);
  return isPlain ? undefined : behindAlias(operand, printed);
}

/** Undefined where the expression is not in scope. */
export async function nativeContents(scope: Scope, expression: string): Promise<Contents | undefined> {
  const printed = await scope.evaluate(expression);
  if (!printed) return undefined;
  const contents = await contentsOf(scope, expression, printed);
  if (contents) return contents;
  const type = printed.type ? `: its type is ${quoted(printed.type)}` : '';
  throw new Refusal(`${quoted(expression)} is not a pointer or an array${type}.`);
}

/** Undefined where the expression is not in scope. */
export async function nativeInteger(scope: Scope, expression: string): Promise<number | undefined> {
  const printed = await scope.evaluate(expression);
  if (!printed) return undefined;
  // A character, an enumerator, or a reference, which lldb prints as an address.
  const needsCast = /^(?:'.*'|[a-z_][\w:]*)$/i.test(printed.value) || printed.type?.endsWith('&');
  const isScalar = kindOf(printed) === 'other';
  const value = isScalar && needsCast ? await new Operand(scope, expression).evaluate('% + 0') : printed;
  const integer = isScalar ? parseInteger(value?.value) : undefined;
  if (integer !== undefined) return integer;
  throw new Refusal(`${quoted(expression)} is not a whole number: it is ${quoted(printed.value)}.`);
}
