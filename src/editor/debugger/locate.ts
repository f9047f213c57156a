import { Refusal } from '../../errors';
import { quoted } from '../../text';
import type { Stop } from './stop';
import { kindOf, pointeeOf, referencedAddress, type Printed } from './values';

export interface Place {
  address: bigint;
  /** An array's. */
  size?: number;
}

export class OutOfScope extends Refusal {}

async function evaluate(stop: Stop, frameId: number, expression: string): Promise<Printed | undefined> {
  const { body } = await stop.ask('evaluate', { expression, frameId, context: 'watch' });
  // Adapters for gdb report a failure as a value with no type.
  if (!body || (!body.type && /^(?:<?error\b|-var-create)/i.test(body.result))) return undefined;
  return { value: body.result, type: body.type, memoryReference: body.memoryReference };
}

async function arrayPlace(stop: Stop, frameId: number, expression: string, array: Printed): Promise<Partial<Place>> {
  const pointer = await evaluate(stop, frameId, `&(${expression})`);
  const size = Number((await evaluate(stop, frameId, `sizeof(${expression})`))?.value);
  return {
    address: (pointer && pointeeOf(pointer)) ?? referencedAddress(array.memoryReference),
    // A flexible array member has a size of 0.
    size: Number.isSafeInteger(size) && size > 0 ? size : undefined,
  };
}

async function placeOf(stop: Stop, frameId: number, expression: string, printed: Printed): Promise<Place> {
  const kind = kindOf(printed);
  if (kind === 'other') {
    const type = printed.type ? `: its type is ${quoted(printed.type)}` : '';
    throw new Refusal(`${quoted(expression)} is not a pointer or an array${type}.`);
  }
  const { address, size }: Partial<Place> =
    kind === 'array' ? await arrayPlace(stop, frameId, expression, printed) : { address: pointeeOf(printed) };
  if (address === undefined) {
    throw new Refusal(`The debugger gives no address for ${quoted(expression)}, which is ${quoted(printed.value)}.`);
  }
  return { address, size };
}

/** Where an expression's bytes are. Callers' frames count too, so that stepping into a function does not lose them. */
export async function locate(stop: Stop, expression: string): Promise<Place> {
  for await (const frameId of stop.frameIds()) {
    const printed = await evaluate(stop, frameId, expression);
    if (printed) return placeOf(stop, frameId, expression, printed);
  }
  throw new OutOfScope(`${quoted(expression)} is not in scope here, or cannot be evaluated.`);
}
