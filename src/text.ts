const QUOTE_LIMIT = 200;

export function hexDigits(value: number | bigint, digits = 1): string {
  return value.toString(16).toUpperCase().padStart(digits, '0');
}

export function hex(value: number | bigint, digits = 1): string {
  return `0x${hexDigits(value, digits)}`;
}

/** Binary digits in groups of four, counted from the low end. */
export function binary(value: number, bits: number): string {
  return value
    .toString(2)
    .padStart(bits, '0')
    .replace(/\B(?=(?:[01]{4})+$)/g, ' ');
}

/** With thousands separators. Avoids Intl, whose first use costs the command line tens of milliseconds. */
export function grouped(value: number): string {
  return String(value).replace(/\B(?=(?:\d{3})+$)/g, ',');
}

export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/** The same as `\p{Cc}`, for which V8 would first load Unicode's tables. */
const CONTROLS = /[^ -~\xa0-\uffff]/g;

/** Quotes untrusted text for a message: on one line, of bounded length, and with no terminal control codes. */
export function quoted(text: string): string {
  const short = text.length > QUOTE_LIMIT ? `${text.slice(0, QUOTE_LIMIT / 2)}…${text.slice(-QUOTE_LIMIT / 2)}` : text;
  return `'${short.replace(CONTROLS, control => `\\x${hexDigits(control.charCodeAt(0), 2)}`)}'`;
}

/** "a, b or c" */
export function listed(items: readonly string[], conjunction = 'or'): string {
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} ${conjunction} ${items.at(-1)}`;
}

/** A plain loop, since the kernels are decoded at every start. */
export function bytesOfBase64(base64: string): Uint8Array<ArrayBuffer> {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}
