/** Bytes after which one value repeats in some packing. 32 stands for its divisors too. */
const GROUP_BYTES = [32, 3, 5, 7];
/** The rest of a row may be padding. */
const TESTED_SHARE = 0.75;

/** Whether a row holds one value throughout, as a dropped line does. Such a row tells nothing of the layout. */
export function isFlatRow(row: Uint8Array): boolean {
  const end = Math.floor(TESTED_SHARE * row.length);
  return GROUP_BYTES.some(group => {
    let at = group;
    while (at < end && row[at] === row[at - group]) at++;
    return at === end && end >= 2 * group;
  });
}
