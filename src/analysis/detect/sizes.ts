/** Video modes and sensor modes. They only tip the balance: any size can be found. */
export const COMMON_SIZES = `
  160x120 176x144 320x240 352x288 400x400 640x360 640x400 640x480 720x480 720x576 752x480 800x480 800x600 960x540
  968x548 1024x768 1048x780 1280x720 1280x800 1280x960 1280x1024 1296x972 1296x976 1332x990 1440x1080 1456x1088
  1536x864 1600x1200 1632x1224 1640x922 1640x1232 1920x1080 1920x1200 1920x1280 1928x1090 1928x1208 1932x1092
  1936x1096 2028x1080 2028x1520 2048x1536 2104x1560 2112x1568 2304x1296 2312x1736 2328x1748 2432x2048 2448x2048
  2464x2064 2560x1440 2592x1944 2688x1520 3072x2048 3264x2448 3280x2464 3840x2160 3856x2180 3864x2192 4000x3000
  4032x3024 4056x3040 4096x2160 4096x2304 4096x3072 4208x3120 4224x3136 4608x2592 4624x3472 4656x3496 5472x3648
  7680x4320 8000x6000 9248x6944`
  .trim()
  .split(/\s+/)
  .map(size => size.split('x').map(Number))
  .map(([width, height]) => ({ width, height }));

const USUAL_ASPECTS = [3 / 4, 9 / 16, 2 / 3, 1];

export function isCommonSize(width: number, height: number): boolean {
  return COMMON_SIZES.some(size => size.width === width && size.height === height);
}

/** Log-odds of a frame of this shape: 0 from 2:1 to square, and less for tall frames, slivers and odd heights. */
export function shapeScore(width: number, height: number): number {
  const aspect = height / width;
  const halvings = Math.max(0, Math.log2(0.5 / aspect));
  const wide = 2.5 * halvings + 5 * Math.min(0.4, halvings);
  const tall = 1.2 * Math.max(0, Math.log2(aspect)) + 4 * Math.max(0, Math.log2(aspect / 1.5));
  const familiar =
    isCommonSize(width, height) || isCommonSize(height, width) ? 2.5 : Number(USUAL_ASPECTS.includes(aspect));
  return familiar - wide - tall - (height % 2);
}
