import { html, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';

export function checkbox(label: string, checked: boolean, set: (checked: boolean) => unknown): TemplateResult {
  return html`<label class="check">
    <input type="checkbox" .checked=${live(checked)} @change=${() => set(!checked)} />${label}
  </label>`;
}
