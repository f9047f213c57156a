import { parseWholeNumber } from '../../src/layout/numbers';
import type { LayoutSpec } from '../../src/layout/spec';

export const FIELD_LABELS = {
  format: 'Format',
  width: 'Width',
  height: 'Height',
  stride: 'Stride',
  offset: 'Offset',
} satisfies Record<keyof LayoutSpec, string>;

export type Field = keyof typeof FIELD_LABELS;

/** The layout as typed. An empty field takes its default. */
export type Form = Partial<Record<Field, string>>;

const FIELDS = Object.keys(FIELD_LABELS) as Field[];
const REQUIRED: Field[] = ['format', 'width', 'height'];

export function formOf(spec: Partial<LayoutSpec>): Form {
  return Object.fromEntries(FIELDS.flatMap(field => (spec[field] === undefined ? [] : [[field, String(spec[field])]])));
}

export function unfilledFields(form: Form): Field[] {
  return REQUIRED.filter(field => !form[field]?.trim());
}

/** For a form with no unfilled fields. */
export function specOf(form: Form): LayoutSpec {
  const entries = FIELDS.flatMap(field => {
    const text = form[field]?.trim();
    if (!text) return [];
    return [[field, field === 'format' ? text : parseWholeNumber(text, FIELD_LABELS[field], field)]];
  });
  return Object.fromEntries(entries) as LayoutSpec;
}
