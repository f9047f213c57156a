import { Refusal } from '../../../errors';
import { quoted } from '../../../text';
import type { Evaluated, Scope } from '../scope';
import { parseInteger, pointeeOf } from '../values';

/** A name with members and subscripts, which needs no brackets. lldb resolves those without compiling anything. */
const PATH = /^[\w$]+(?:(?:\.|->|::)\w+|\[\w+\])*$/;
const NATIVE_PREFIX = '/nat ';

export function bracketed(expression: string): string {
  return PATH.test(expression) ? expression : `(${expression})`;
}

/** A C or C++ expression, and what can be worked out from it without running any of the program's code. */
export class Operand {
  private readonly text: string;

  constructor(
    readonly scope: Scope,
    readonly name: string,
    /** Whether members are those of what it points to. */
    private readonly isPointer = false,
  ) {
    this.text = bracketed(name.startsWith(NATIVE_PREFIX) ? name.slice(NATIVE_PREFIX.length) : name);
  }

  member(path: string): Operand {
    // lldb follows a smart pointer's arrow even where the program has no operator for it.
    const pointer = /^\(\*(.*)\)$/.exec(this.text)?.[1] ?? '';
    if (PATH.test(pointer) && !this.isPointer) return new Operand(this.scope, `${pointer}->${path}`);
    return new Operand(this.scope, `${this.text}${this.isPointer ? '->' : '.'}${path}`);
  }

  /** Evaluates `form`, in which `%` stands for the expression. CodeLLDB's own language has no casts or `sizeof`. */
  evaluate(form = '%'): Promise<Evaluated | undefined> {
    const prefix = this.scope.stop.dialect === 'codelldb' ? NATIVE_PREFIX : '';
    return this.scope.evaluate(prefix + form.replace('%', () => this.text));
  }

  async integerIfAny(form?: string): Promise<number | undefined> {
    return parseInteger((await this.evaluate(form))?.value);
  }

  async integer(form?: string): Promise<number> {
    return (await this.integerIfAny(form)) ?? this.unreadable();
  }

  /** lldb cannot cast a path through a smart pointer whose operators were inlined, but can cast the name it prints. */
  async enumerator(): Promise<number> {
    const cast = await this.integerIfAny('(int)%');
    if (cast !== undefined) return cast;
    const printed = await this.evaluate();
    return printed?.type ? this.integer(`(int)${printed.type}::${printed.value}`) : this.unreadable();
  }

  /** As a number, since a debugger may print a pointer as its target, or a reference to one as the pointer's place. */
  async addressIfAny(form = '%'): Promise<bigint | undefined> {
    const printed = await this.evaluate(`(unsigned long long)(void *)${form}`);
    const digits = /^(?:0x[\da-f]+|\d+)$/i.exec(printed?.value ?? '')?.[0];
    if (digits !== undefined) return BigInt(digits);
    // Other languages have no such cast.
    const pointer = await this.evaluate(form);
    return pointer && pointeeOf(pointer);
  }

  async address(form?: string): Promise<bigint> {
    return (await this.addressIfAny(form)) ?? this.unreadable();
  }

  private unreadable(): never {
    throw new Refusal(`The debugger gives no value for ${quoted(this.name)}. It may be optimized out.`);
  }
}
