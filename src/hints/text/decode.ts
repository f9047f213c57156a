type Utf16 = 'utf-16le' | 'utf-16be';

export const MAX_TEXT_BYTES = 1024 * 1024;
const SNIFFED_BYTES = 4096;
/** Bytes 0x80 to 0x9F. Spelled out because some Node releases decode Windows-1252 as Latin-1. */
const WINDOWS_1252_EXTRAS = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ';

/** A saved text file, whichever editor or shell wrote it. The byte-order mark is dropped. */
export function decodeText(bytes: Uint8Array): string {
  const utf16 = markedUtf16(bytes) ?? unmarkedUtf16(bytes);
  if (utf16) return new TextDecoder(utf16).decode(bytes);
  // A mark settles the matter, so that one damaged byte does not garble the rest.
  const marked = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  try {
    return new TextDecoder('utf-8', { fatal: !marked }).decode(bytes);
  } catch {
    return Array.from(bytes, byte => WINDOWS_1252_EXTRAS[byte - 0x80] ?? String.fromCharCode(byte)).join('');
  }
}

function markedUtf16(bytes: Uint8Array): Utf16 | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  return undefined;
}

/** Mostly-ASCII UTF-16 has a zero in one half of each unit. The runs of zeros in a serial log fill both. */
function unmarkedUtf16(bytes: Uint8Array): Utf16 | undefined {
  const units = Math.min(bytes.length, SNIFFED_BYTES) >> 1;
  let little = 0;
  let big = 0;
  for (let unit = 0; unit < units; unit++) {
    const firstIsZero = bytes[2 * unit] === 0;
    const secondIsZero = bytes[2 * unit + 1] === 0;
    if (secondIsZero && !firstIsZero) little++;
    if (firstIsZero && !secondIsZero) big++;
  }
  if (Math.abs(little - big) <= units / 4) return undefined;
  return little > big ? 'utf-16le' : 'utf-16be';
}
