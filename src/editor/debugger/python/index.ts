// debugpy cannot read memory, so a script in the program hands over a value's bytes as the result of an expression.

import * as v from 'valibot';
import { memorySource } from '../../../decode/byte-source';
import { Refusal } from '../../../errors';
import { quoted } from '../../../text';
import { type Contents, NotYet } from '../contents';
import type { Scope } from '../scope';
import { formatAddress } from '../values';
import { arrayLayout } from './array-layout';
import { SCRIPT } from './script';

const MAX_BYTES = 2 ** 27;

const Numbers = v.array(v.number());
const Found = v.object({
  size: v.number(),
  refusal: v.optional(v.string()),
  integer: v.optional(v.number()),
  shape: v.optional(Numbers),
  strides: v.optional(Numbers, []),
  dtype: v.optional(v.string(), ''),
  address: v.optional(v.string()),
  /** Why the bytes are a copy. It completes "It …". */
  copied: v.optional(v.string()),
});
type Answer = v.InferOutput<typeof Found> & { bytes: Uint8Array };

/** The expression is evaluated once, so all the bytes are of one value. Undefined where a name is not in scope. */
async function run(scope: Scope, job: 'contents' | 'integer', expression: string): Promise<Answer | undefined> {
  // The program may have variables named like any builtin.
  const load = `__import__('builtins').exec(${JSON.stringify(SCRIPT)}, names)`;
  const call = `(lambda names, value: ${load} or names['answer']('${job}', value))`;
  const printed = await scope.evaluate(`${call}({'MAX_BYTES': ${MAX_BYTES}}, (${expression}))`, 'clipboard');
  if (!printed || /^(?:Name|UnboundLocal)Error$/.test(printed.type ?? '')) return undefined;
  const { value } = printed;
  const head = /^'?([\da-f]+):/.exec(value);
  // In this context, debugpy gives an exception as the value.
  if (!head) throw new NotYet(`${quoted(expression)} cannot be evaluated: ${quoted(value)}.`);
  const found = v.parse(Found, JSON.parse(Buffer.from(head[1], 'hex').toString()));
  if (found.refusal) throw new Refusal(`${quoted(expression)} ${found.refusal}.`);
  const bytes = Buffer.from(value.slice(head[0].length), 'base64');
  if (bytes.length !== found.size) throw new Refusal(`The debugger cut the bytes of ${quoted(expression)} short.`);
  return { ...found, bytes };
}

export async function pythonContents(scope: Scope, expression: string): Promise<Contents | undefined> {
  const answer = await run(scope, 'contents', expression);
  if (!answer) return undefined;
  const { size, shape, address, copied } = answer;
  if (size === 0) throw new NotYet(`${quoted(expression)} is empty.`);
  const layout = shape && arrayLayout(quoted(expression), { ...answer, shape });
  if (copied) layout?.notes.push(`It ${copied}, so this is a copy in the order of its indices, with no addresses.`);
  const source = memorySource(answer.bytes);
  return {
    size,
    layout,
    addresses: address === undefined ? undefined : [{ offset: 0, address: formatAddress(BigInt(address)) }],
    async read(target, offset): Promise<void> {
      scope.stop.throwIfOver();
      await source.read(target, offset);
    },
  };
}

export async function pythonInteger(scope: Scope, expression: string): Promise<number | undefined> {
  return (await run(scope, 'integer', expression))?.integer;
}
