import { describeType, isWide, type SampleType, valueText } from '../src/formats/sample';
import type { Layout } from '../src/layout/layout';

const DIGITS = 6;

/** A number that was worked out from samples. Whole ones are given in full, and others to six digits. */
export function figureText(value: number, digits = DIGITS): string {
  if (Number.isSafeInteger(value)) return String(value);
  const short = Number(value.toPrecision(digits));
  return Math.abs(short) < 1e-4 || Math.abs(short) >= 10 ** digits ? short.toExponential() : String(short);
}

/** A value that a sample has, exactly. */
export function sampleText(type: Pick<SampleType, 'sample'>, value: number | null): string {
  return value === null ? '–' : valueText(type, value);
}

/** A channel's name. One that is a digit would pass for a value, so it becomes "filter 1". */
export function channelText(channel: string): string {
  return /^\d/.test(channel) ? `filter ${channel}` : channel;
}

/** The format's name, or the samples' type where an override has made the name misleading. */
export function formatText({ raw, format, spec }: Layout): string {
  const isMisleading = raw && isWide(raw) && describeType(raw) !== describeType(format);
  return isMisleading ? describeType(raw) : spec.format;
}
