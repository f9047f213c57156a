import { html, nothing, type TemplateResult } from 'lit';
import { customElement, query } from 'lit/decorators.js';
import { listenForGestures } from '../canvas/gestures';
import { keepPainted } from '../canvas/surface';
import { StoreComponent } from './base';
import './go-to';
import './tooltip';
import './welcome';

@customElement('rawbuf-picture-view')
export class PictureView extends StoreComponent {
  @query('canvas') private readonly canvas!: HTMLCanvasElement;

  override render(): TemplateResult {
    const { store } = this;
    const { picture, problem, layout, file } = store.pane;
    const stalled = problem.value ?? (file.value && !layout.value);
    return html`
      <canvas
        class=${stalled ? 'outdated' : ''}
        tabindex="0"
        role="application"
        aria-label="Picture. Arrow keys move the pinned pixel."
      ></canvas>
      <rawbuf-tooltip .store=${store}></rawbuf-tooltip>
      ${stalled && !picture.value ? html`<rawbuf-welcome .store=${store}></rawbuf-welcome>` : nothing}
      ${store.askingForPixel.value ? html`<rawbuf-go-to .store=${store}></rawbuf-go-to>` : nothing}
    `;
  }

  override firstUpdated(): void {
    keepPainted(this.canvas, this.store);
    listenForGestures(this.canvas, this.store);
  }
}
