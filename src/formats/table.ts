import { BAYER_ORDERS, type BayerOrder } from './cfa';
import { PACKINGS, type PackingName } from './packings';

export interface Format {
  fourcc: string;
  /** The V4L2 macro. */
  macro: string;
  packing: PackingName;
  /** Bits in a decoded sample. */
  depth: number;
  cfa: BayerOrder;
  origin: 'mainline' | 'mediatek';
}

/** FourCCs in the order of BAYER_ORDERS; `*` in the macro stands for the order. */
function bayer(fourccs: string, macro: string, packing: PackingName, depth: number): Format[] {
  return fourccs.split(' ').map((fourcc, index) => ({
    fourcc,
    macro: `V4L2_PIX_FMT_${macro.replace('*', BAYER_ORDERS[index])}`,
    packing,
    depth,
    cfa: BAYER_ORDERS[index],
    origin: macro.startsWith('MTISP') ? 'mediatek' : 'mainline',
  }));
}

export const FORMATS: readonly Format[] = [
  ...bayer('RG12 BA12 GB12 BG12', 'S*12', 'le16', 12),
  ...bayer('pRCC pgCC pGCC pBCC', 'S*12P', 'mipi', 12),
  ...bayer('MBRC MBgC MBGC MBBC', 'MTISP_S*12', 'lsb-stream', 12),
];

export function describeFormat(format: Format): string {
  const vendor = format.origin === 'mediatek' ? ' (MediaTek)' : '';
  return `${format.depth}-bit Bayer ${format.cfa}, ${PACKINGS[format.packing].label}${vendor}`;
}
