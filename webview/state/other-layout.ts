import { orRefusal, Refusal } from '../../src/errors';
import { allFormats } from '../../src/formats/table';
import type { Hint } from '../../src/hints/hint';
import { readsAlike } from '../../src/layout/colour-pairs';
import { depthOf, type Layout } from '../../src/layout/layout';
import { minimal } from '../../src/layout/minimal';
import { resolveLayout } from '../../src/layout/resolve';
import type { LayoutSpec } from '../../src/layout/spec';
import type { Pane } from './pane';

/** Other ways to read the same rows: the other byte order, then formats of the same kind and depth, then the rest. */
function neighboursOf(layout: Layout): LayoutSpec[] {
  const { width, height, stride, offset } = layout.spec;
  const packing = layout.raw?.packing.replace(/^[lb]e/, order => (order === 'le' ? 'be' : 'le'));
  const distance = (other: Layout): number =>
    2 * Number(other.format.model !== layout.format.model) + Number(depthOf(other) !== depthOf(layout));
  return [
    { ...layout.spec, packing },
    ...allFormats().map(({ name }) => ({ format: name, width, height, stride, offset })),
  ]
    .map(spec => orRefusal(() => resolveLayout(spec)))
    .filter((other): other is Layout => !(other instanceof Refusal))
    .filter(other => other.frameBytes === layout.frameBytes && other.planes[0].rowBytes === layout.planes[0].rowBytes)
    .sort((a, b) => distance(a) - distance(b))
    .map(({ spec }) => spec);
}

/** The likeliest layout that reads the bytes otherwise than the pane does: a finding's fix, a guess, or a neighbour. */
export async function otherLayout(pane: Pane, cancel: AbortSignal): Promise<Hint | undefined> {
  const { host, feed, guesses } = pane;
  const { layout, target } = await pane.settled();
  const firstOther = (specs: LayoutSpec[], origin: string, notes: string[] = []): Hint | undefined => {
    const spec = specs.find(one => !readsAlike(resolveLayout(one), layout));
    return spec && { origin, layout: minimal(spec), notes };
  };
  const findings = guesses.previewed.value ? [] : (await host.call('findings', { target }, cancel)).findings;
  const fixes = findings.flatMap(({ fix }) => fix ?? []);
  const fixed = firstOther(fixes, 'the fix for A');
  if (fixed) return fixed;

  const typed = { width: layout.width, height: layout.height };
  const { candidates } =
    guesses.detection.value ?? (await host.call('detect', { target: feed.source.value, typed, named: {} }, cancel));
  const guessed = candidates
    .toSorted((a, b) => b.confidence * (b.colourOrder ?? 1) - a.confidence * (a.colourOrder ?? 1))
    .map(guess => guess.layout);
  return (
    firstOther(guessed, "the file's bytes") ??
    firstOther(neighboursOf(layout), 'the size of A', ['The bytes suggest no other layout. This one only fits them.'])
  );
}
