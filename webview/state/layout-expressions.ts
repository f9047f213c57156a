import { computed, type ReadonlySignal, signal } from '@lit-labs/preact-signals';
import { orRefusal, Refusal } from '../../src/errors';
import type { FieldTexts } from '../../src/layout/field-text';
import { parseSize, parseWholeNumber } from '../../src/layout/numbers';
import type { ExpressionField, Expressions, ExpressionValues } from '../../src/protocol';
import { quoted } from '../../src/text';

/** Not taken from the protocol's schema, which would bring all its schemas into the page. */
export const EXPRESSION_FIELDS: ExpressionField[] = ['width', 'height', 'stride'];

function isExpression(field: ExpressionField, text: string): boolean {
  const fails = (parse: () => unknown): boolean => orRefusal(parse) instanceof Refusal;
  return text !== '' && fails(() => parseWholeNumber(text, '')) && (field !== 'width' || fails(() => parseSize(text)));
}

/** The fields of a debugger's tab that hold an expression of the program in place of a number. */
export class LayoutExpressions {
  readonly allowed = signal(false);
  /** Only these are ever evaluated, so that one which is half typed never runs. */
  private readonly confirmed = signal<Expressions>({});
  private readonly answers = signal<{ asked: Expressions; values: ExpressionValues }>({ asked: {}, values: {} });

  private readonly typed = computed((): [ExpressionField, string][] =>
    EXPRESSION_FIELDS.flatMap(field => {
      const text = this.texts.value[field]?.trim() ?? '';
      return this.allowed.value && isExpression(field, text) ? [[field, text] as [ExpressionField, string]] : [];
    }),
  );

  /** As text, so that an edit of another field evaluates nothing. */
  private readonly activeText = computed(() =>
    JSON.stringify(
      Object.fromEntries(this.typed.value.filter(([field, text]) => this.confirmed.value[field] === text)),
    ),
  );

  /** The expressions to evaluate at each stop, if there are any. */
  readonly active = computed(() =>
    this.activeText.value === '{}' ? undefined : (JSON.parse(this.activeText.value) as Expressions),
  );

  constructor(private readonly texts: ReadonlySignal<FieldTexts>) {}

  /** With no argument, confirms all that is typed. */
  confirm(expressions: Expressions = Object.fromEntries(this.typed.value)): void {
    this.confirmed.value = { ...this.confirmed.value, ...expressions };
  }

  /** What is edited has to be confirmed again, even if it passes through its old text on the way. */
  withdraw(fields: string[]): void {
    const kept = Object.entries(this.confirmed.value).filter(([field]) => !fields.includes(field));
    this.confirmed.value = Object.fromEntries(kept);
  }

  answer(asked: Expressions, values: ExpressionValues): void {
    if (JSON.stringify({ asked, values }) !== JSON.stringify(this.answers.value))
      this.answers.value = { asked, values };
  }

  /** A number, or why there is none. Undefined unless the field holds an expression that has been evaluated. */
  valueOf(field: ExpressionField): number | string | undefined {
    const { asked, values } = this.answers.value;
    return asked[field] === this.active.value?.[field] ? values[field] : undefined;
  }

  /** The texts with each expression's value in its place. Undefined while a value is on its way. */
  substituted(): FieldTexts | undefined {
    const texts = { ...this.texts.value };
    for (const [field, text] of this.typed.value) {
      if (!this.active.value?.[field]) throw new Refusal(`Press Enter to evaluate ${quoted(text)}.`, field);
      const value = this.valueOf(field);
      if (typeof value === 'string') throw new Refusal(value, field);
      if (value === undefined) return undefined;
      texts[field] = String(value);
    }
    return texts;
  }
}
