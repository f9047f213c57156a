import { html, type TemplateResult } from 'lit';
import { customElement, state } from 'lit/decorators.js';
import { live } from 'lit/directives/live.js';
import { orRefusal, Refusal } from '../../src/errors';
import { times } from '../../src/lists';
import { parseColourMatrix } from '../../src/render/colour-matrix';
import { StoreComponent, valueOf } from './base';
import { figureText } from '../figures';

function matrixText(matrix: number[]): string {
  const cells = matrix.map(number => figureText(number));
  const width = Math.max(...cells.map(({ length }) => length));
  return times(3, row =>
    cells
      .slice(3 * row, 3 * row + 3)
      .map(cell => cell.padStart(width))
      .join(' '),
  ).join('\n');
}

@customElement('rawbuf-colour-matrix')
export class ColourMatrix extends StoreComponent {
  /** What was typed. It holds until something else, such as Reset, changes the matrix. */
  @state() private typed?: { text: string; error?: string; matrix?: number[] };

  override render(): TemplateResult {
    const matrix = this.store.display.value.colourMatrix;
    const typed = this.typed?.matrix === matrix ? this.typed : undefined;
    const error = typed?.error && `${typed.error}${matrix ? ' The last good one is in use.' : ''}`;
    return html`<details>
      <summary>Colour matrix${matrix ? ': in use' : ''}</summary>
      <textarea
        rows="3"
        spellcheck="false"
        aria-label="Colour matrix"
        aria-describedby="matrix-help"
        aria-invalid=${Boolean(error)}
        placeholder=${'1 0 0\n0 1 0\n0 0 1'}
        .value=${live(typed?.text ?? (matrix ? matrixText(matrix) : ''))}
        @input=${(event: Event) => this.take(valueOf(event))}
      ></textarea>
      <p id="matrix-help" class=${error ? 'hint error-text' : 'hint'}>
        ${error ?? 'From white-balanced camera RGB to sRGB, row by row. Empty for none.'}
      </p>
    </details>`;
  }

  private take(text: string): void {
    const { store } = this;
    const parsed = text.trim() ? orRefusal(() => parseColourMatrix(text)) : undefined;
    const error = parsed instanceof Refusal ? parsed.message : undefined;
    if (!(parsed instanceof Refusal)) store.adjust({ colourMatrix: parsed });
    this.typed = { text, error, matrix: store.display.value.colourMatrix };
  }
}
