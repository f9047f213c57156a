import { orRefusal, Refusal } from '../errors';
import { resolveLayout } from './resolve';
import { FIELD_NAMES, REQUIRED_FIELDS, type LayoutSpec } from './spec';

/** Without the fields that only spell out a default, so that those follow when the others are edited. */
export function minimal(spec: LayoutSpec): LayoutSpec {
  const { spec: whole } = resolveLayout(spec);
  return FIELD_NAMES.filter(field => !REQUIRED_FIELDS.includes(field)).reduceRight((kept: LayoutSpec, field) => {
    const without = { ...kept, [field]: undefined };
    const other = orRefusal(() => resolveLayout(without));
    const same =
      !(other instanceof Refusal) && !other.inference && JSON.stringify(other.spec) === JSON.stringify(whole);
    return same ? without : kept;
  }, whole);
}
