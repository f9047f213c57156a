import { Refusal } from '../../errors';
import { quoted } from '../../text';
import { locate, OutOfScope, type Place } from './locate';
import type { Stop } from './stop';
import { formatAddress, kindOf, printedAddress } from './values';

/** A row of the Variables or Watch view, or an expression that was typed. */
export interface Choice {
  name: string;
  evaluateName?: string;
  value?: string;
  type?: string;
}

/** What a viewer follows: the expression `name`, unless there is a fixed place. */
export interface Target {
  name: string;
  fixed?: Place;
}

/** cdt-gdb-adapter puts gdb's access groups into the path of a C++ member. In C they could be members' names. */
function spellingsOf(expression: string): Set<string> {
  return new Set([expression, expression.replace(/\.(?:public|protected|private)(?=\.)/g, '')]);
}

async function firstInScope(stop: Stop, expression: string): Promise<[string, Place] | undefined> {
  for (const spelling of spellingsOf(expression)) {
    try {
      return [spelling, await locate(stop, spelling)];
    } catch (error) {
      if (!(error instanceof OutOfScope)) throw error;
    }
  }
  return undefined;
}

/** A row's expression may be missing, or lead to another variable that hides it. Then the address that it shows is kept. */
export async function targetOf(stop: Stop, { name, evaluateName, value = '', type }: Choice): Promise<Target> {
  const shown = kindOf({ value, type }) === 'other' ? undefined : printedAddress(value);
  // A bare member name could be that of an unrelated variable.
  const found = evaluateName ? await firstInScope(stop, evaluateName) : undefined;
  if (found && (shown === undefined || shown === found[1].address)) return { name: found[0] };
  if (shown !== undefined) return { name: `${name} at ${formatAddress(shown)}`, fixed: { address: shown } };
  throw new Refusal(`${quoted(evaluateName || name)} is not in scope here, or cannot be evaluated.`);
}
