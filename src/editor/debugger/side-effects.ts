import { Refusal } from '../../errors';
import { quoted } from '../../text';
import type { Dialect } from './abilities';

const LITERALS = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'/g;
/** Any `=` but those of `==`, `!=`, `<=` and `>=`. */
const NATIVE_WRITE = /\+\+|--|<<=|>>=|(?<![=!<>])=(?!=)/;
/** Any other assignment is a statement, which is not evaluated. */
const PYTHON_WRITE = /:=/;

/** An expression is evaluated again at every stop, so one that writes would change how the program runs. */
export function refuseWrites(expression: string, dialect: Dialect): void {
  const operator = (dialect === 'python' ? PYTHON_WRITE : NATIVE_WRITE).exec(expression.replace(LITERALS, '""'));
  if (operator)
    throw new Refusal(`${quoted(expression)} is not evaluated, as its ${quoted(operator[0])} would change a variable.`);
}

export function mayCall(expression: string): boolean {
  return /[\w)\]>]\s*\(/.test(expression.replace(/\bsizeof\b/g, ''));
}
