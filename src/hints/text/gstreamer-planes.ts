import type { Layout } from '../../layout/layout';
import { alignUp } from '../../numbers';
import type { PlaneReport } from './statement';

// Caps give no strides: every element works them out with fill_planes() of video-info.c.

/** Besides all 4:2:0 formats, these have an even number of rows in every plane. */
const EVEN_ROWS = /^(?:I422_|A422|A444$|GRAY10_LE32|NV16_10LE40)/i;
/** These give each field of an interlaced frame the same number of chroma rows. */
const EVEN_CHROMA_ROWS = /^(?:I420|YV12|NV12|NV21|A420|YUV9|YVU9)/i;

/** The planes of a buffer in GStreamer's format `name`, given that format's layout without padding. */
export function gstreamerPlanes(name: string, tight: Layout, interlaced: boolean): Required<PlaneReport>[] {
  const evenRows = EVEN_ROWS.test(name) || tight.components.some(({ subY }) => subY === 2);
  return tight.planes.map((plane, index) => {
    const subsampled = tight.components.some(one => one.plane === index && one.subY > 1);
    const even = subsampled ? interlaced && EVEN_CHROMA_ROWS.test(name) : evenRows;
    const stride = alignUp(rowLength(name, tight, index), rowAlignment(name));
    return { stride, bytes: stride * alignUp(plane.rows, even ? 2 : 1) };
  });
}

/** At some odd widths GStreamer leaves no room for the last chroma sample. Such a stride is then refused. */
function rowLength(name: string, { planes, width }: Layout, index: number): number {
  if (/^UYVP$/i.test(name)) return Math.ceil((5 * width) / 2);
  return index === 0 || /_10LE32$/i.test(name) ? planes[0].stride : planes[index].rowBytes;
}

function rowAlignment(name: string): number {
  if (/_10LE40$/i.test(name)) return 5;
  // Bayer rows are rounded to four samples, not four bytes.
  return /^[rgb]{4}1\d[lb]e$/i.test(name) ? 8 : 4;
}
