import { counted, grouped } from '../text';
import { coverageOf, pixelCoverage } from './coverage';
import type { Layout } from './layout';

export interface Fit {
  kind: 'exact' | 'short' | 'long';
  message: string;
}

/** Compares the bytes that a layout needs with those that a file has. */
export function describeFit(layout: Layout, fileSize: number): Fit {
  const needed = layout.spec.offset + layout.frameBytes;
  const needs = `Needs ${counted(needed, 'byte')}`;
  if (fileSize === needed) return { kind: 'exact', message: `${needs}, exactly the file's size.` };
  const sizes = `${needs}; the file has ${grouped(fileSize)}`;
  if (fileSize > needed) return { kind: 'long', message: `${sizes}: ${grouped(fileSize - needed)} left over.` };

  const rows = Math.min(
    ...layout.components.map(component => {
      const available = fileSize - layout.spec.offset - layout.planes[component.plane].start;
      return pixelCoverage(layout, component, coverageOf(layout, component, available)).rows;
    }),
  );
  if (rows === layout.height) return { kind: 'exact', message: `${sizes}: only the last row's padding is absent.` };
  return { kind: 'short', message: `${sizes}: ${describeShortfall(layout, needed - fileSize, rows)}.` };
}

export function describeShortfall(layout: Layout, lackingBytes: number, wholeRows: number): string {
  return `${counted(lackingBytes, 'byte')} short, with ${grouped(wholeRows)} of ${counted(layout.height, 'row')} whole`;
}
