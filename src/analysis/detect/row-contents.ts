import { breathe, type ByteSource } from '../../decode/byte-source';
import { alignUp } from '../../layout/size-hints';
import { counted, grouped } from '../../text';
import { coloursOf, type Colours } from './colours';
import { bytesOf, type Container } from './containers';
import { cropped, type Bands } from './strips';
import { alignmentExplains, pictureColumns, type PictureColumns } from './width';

/** Pixels in a row. The content leaves the last few open where the padding could pass for picture. */
function widthOf(
  found: PictureColumns,
  { samplesPerPixel, cfa }: Colours,
  container: Container,
  stride: number,
  told?: number,
): number {
  const exact = found.columns / samplesPerPixel;
  // A pixel's last byte, such as alpha, may pass for a fill, and the first column of junk may pass for a pixel.
  const isPaired = samplesPerPixel === 2 || (cfa !== undefined && cfa !== 'mono' && found.padding === 'junk');
  const isFilled = found.padding === 'zeros' || found.padding === 'a fixed fill';
  const width = isPaired ? 2 * Math.floor(exact / 2) : isFilled ? Math.ceil(exact) : Math.floor(exact + 0.34);
  const fitting = Math.min(
    width,
    Math.floor((stride * container.groupSamples) / container.groupBytes / samplesPerPixel),
  );
  if (told === undefined) return fitting;
  const toldBytes = bytesOf(told * samplesPerPixel, container);
  const sameGroup = alignUp(told, container.groupSamples) === alignUp(fitting, container.groupSamples);
  const unsure = found.padding === undefined || found.chance < 0.85;
  return toldBytes <= stride && (sameGroup || (unsure && alignmentExplains(toldBytes, stride))) ? told : fitting;
}

export function paddingReason({ padding }: PictureColumns, rowBytes: number, stride: number): string {
  const apart = `Rows line up ${grouped(stride)} bytes apart`;
  if (rowBytes >= stride) return `${apart}, with no padding.`;
  return `${apart}, and end in ${counted(stride - rowBytes, 'byte')} of ${padding ?? 'padding'}.`;
}

/** Where the picture ends in each row, and what its samples stand for. `told` is the expected width. */
export async function rowContents(
  source: ByteSource,
  bands: Bands,
  container: Container,
  stride: number,
  told?: number,
): Promise<{ found: PictureColumns; picture: Bands; colours: Colours; width: number }> {
  const found = pictureColumns(bands, container, stride, container.steps.length === 1 ? container.steps[0] : 2);
  await breathe(source);
  const picture = cropped(bands, Math.max(24, found.columns));
  const colours = await coloursOf(source, picture, container);
  return { found, picture, colours, width: widthOf(found, colours, container, stride, told) };
}
