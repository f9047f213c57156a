import { html, nothing, type TemplateResult } from 'lit';
import type { Orientation } from '../../src/layout/orientation';
import { times } from '../../src/lists';
import { colourTable } from '../../src/render/colour-map';
import { takesColourMap } from '../../src/render/develop';
import { NON_FINITE_COLOURS } from '../../src/render/non-finite';
import type { PlacedScene } from '../canvas/scenes';
import { colourScale } from '../state/colour-scale';
import { figureText } from '../figures';

const GRADIENT_STOPS = 33;

/** False for a bit plane or a difference, whose colours do not stand for sample values. */
function showsValues({ look }: PlacedScene): boolean {
  return (look.marks?.kind ?? 'clipping') === 'clipping';
}

function orientationText({ rotate, mirror }: Orientation): string | undefined {
  if (mirror && rotate % 180 === 0) return rotate === 0 ? 'Mirrored left to right' : 'Mirrored top to bottom';
  const turn = { 0: undefined, 90: '90° right', 180: '180°', 270: '90° left' }[rotate];
  return turn && `${mirror ? 'Mirrored, then turned' : 'Turned'} ${turn}`;
}

function scale(scene: PlacedScene): unknown {
  const { picture, look, span, current } = scene;
  if (!look.colourMap || !takesColourMap(look.view) || !showsValues(scene) || !current) return nothing;
  const { top, values } = colourScale(picture.layout, look);
  const table = colourTable(look.colourMap);
  const colours = times(GRADIENT_STOPS, stop => {
    const at = 3 * Math.round((top * stop) / (GRADIENT_STOPS - 1));
    return `rgb(${table.subarray(at, at + 3).join(' ')})`;
  });
  // In a wipe, each side's scale stands on its own side.
  return html`<figure class="colour-scale ${span[1] < 1 ? 'left' : ''}" aria-label="Colour scale">
    <ol .style=${`--colours: linear-gradient(to top, ${colours.join()})`}>
      ${values.map(value => html`<li>${figureText(value, 7)}</li>`).reverse()}
    </ol>
    ${picture.layout.knees ? html`<figcaption>linear</figcaption>` : nothing}
  </figure>`;
}

/** Says what would otherwise mislead: a turn, the colours of NaN and infinities, and those of a colour map. */
export function pictureLegend(scenes: PlacedScene[]): TemplateResult {
  const turn = scenes.length > 0 ? orientationText(scenes[0].orientation) : undefined;
  const isMarked = scenes.some(scene => scene.picture.hasNonFinite.value && showsValues(scene));
  const swatches = Object.entries(isMarked ? NON_FINITE_COLOURS : {}).map(
    ([name, colour]) => html`<li .style=${`--swatch: rgb(${colour.join(' ')})`}>${name}</li>`,
  );
  const legend = html`<ul class="picture-legend" aria-label="Legend">
    ${turn && html`<li class="turn">${turn}</li>`} ${swatches}
  </ul>`;
  return html`${(turn ?? isMarked) ? legend : nothing} ${scenes.map(scale)}`;
}
