import { html, type TemplateResult } from 'lit';
import { ACTIONS, type Action } from '../../src/actions';
import { trigger } from '../actions';
import type { Store } from '../state/store';

export function actionButton(
  store: Store,
  action: Action,
  label: string,
  face: TemplateResult | string,
): TemplateResult {
  const key = ACTIONS[action].keys?.[0];
  return html`<button
    type="button"
    class="flat"
    aria-label=${label}
    title=${key ? `${label} (${key})` : label}
    @click=${() => {
      trigger(store, action);
    }}
  >
    ${face}
  </button>`;
}
