import { closest } from 'fastest-levenshtein';
import { orRefusal, Refusal } from '../errors';
import { listed, quoted } from '../text';
import { parseField } from '../layout/field-text';
import { checkRange, parseWholeNumber } from '../layout/numbers';
import { MAX_SIDE, resolveLayout } from '../layout/resolve';
import { FIELD_NAMES, LAYOUT_FIELDS, type LayoutField, type LayoutSpec } from '../layout/spec';
import { DISPLAY_KEY, isDisplayKey } from './display';

export function isField(key: string): key is LayoutField {
  return Object.hasOwn(LAYOUT_FIELDS, key);
}

export function isNumeric(field: LayoutField): boolean {
  return !LAYOUT_FIELDS[field].placeholder && !LAYOUT_FIELDS[field].choices;
}

/** The limits that hold whatever the other fields are. */
export function limitsOf(field: LayoutField): [least: number, most: number] {
  return field === 'width' || field === 'height' ? [1, MAX_SIDE] : [0, Number.MAX_SAFE_INTEGER];
}

export function unknownField(key: string): string {
  if (isDisplayKey(key)) return `Unknown key ${quoted(key)}. Put it inside "${DISPLAY_KEY}": { }.`;
  const advice =
    key === 'size'
      ? "Use 'width' and 'height'"
      : `Nearest: '${closest(key.slice(0, 64), [...FIELD_NAMES, DISPLAY_KEY])}'`;
  return `Unknown key ${quoted(key)}. ${advice}.`;
}

/** `written` is the value as the file spells it. */
export function readField(field: LayoutField, value: unknown, written: string): NonNullable<LayoutSpec[LayoutField]> {
  const name = `"${field}"`;
  if (field === 'planeOffsets') {
    const isList = Array.isArray(value) && value.every(item => typeof item === 'number' || typeof item === 'string');
    if (isList || typeof value === 'string') return parseField(field, String(value));
    throw new Refusal(`${name} must be a list such as [0, 143344], not ${quoted(written)}.`);
  }
  if (isNumeric(field)) {
    const number = typeof value === 'string' && /^0x[\da-f]+$/i.test(value) ? parseWholeNumber(value, name) : value;
    if (typeof number === 'number') return checkRange(number, ...limitsOf(field), name);
    throw new Refusal(`${name} must be a number such as 64 or "0x40", not ${quoted(written)}.`);
  }
  if (typeof value !== 'string')
    throw new Refusal(`${name} must be a string in double quotes, not ${quoted(written)}.`);
  const { choices } = LAYOUT_FIELDS[field];
  if (choices && !choices.includes(value)) {
    throw new Refusal(`${name} must be ${listed(choices)}, not ${quoted(value)}.`);
  }
  return parseField(field, value);
}

/** Refuses a layout that nothing could complete. The smallest picture stands in for a size that is left open. */
export function checkLayout(layout: Partial<LayoutSpec>): void {
  const { format } = layout;
  if (format === undefined) return;
  const fault = orRefusal(() => resolveLayout({ width: 1, height: (layout.skipRows ?? 0) + 1, ...layout, format }));
  if (!(fault instanceof Refusal)) return;
  const blamesStandIn = (fault.field === 'width' || fault.field === 'height') && layout[fault.field] === undefined;
  if (!blamesStandIn) throw fault;
}
