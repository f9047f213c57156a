import { SignalWatcher } from '@lit-labs/preact-signals';
import { LitElement } from 'lit';
import { property } from 'lit/decorators.js';
import type { Store } from '../state/store';

/** Renders again when a signal that it read changes. No shadow root: one style sheet, and labels work across parts. */
export class Component extends SignalWatcher(LitElement) {
  protected override createRenderRoot(): HTMLElement {
    return this;
  }
}

export class StoreComponent extends Component {
  @property({ attribute: false }) store!: Store;
}

export function valueOf(event: Event): string {
  return (event.target as HTMLInputElement).value;
}
