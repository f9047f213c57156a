import { html, type TemplateResult } from 'lit';

/** A column for each channel. */
export function channelTable<Figures>(
  name: string,
  channels: Record<string, Figures>,
  rows: [label: string, cell: (figures: Figures) => string][],
): TemplateResult {
  return html`<table class="numbers ${name}">
    <tr>
      <td></td>
      ${Object.keys(channels).map(channel => html`<th scope="col" data-channel=${channel}>${channel}</th>`)}
    </tr>
    ${rows.map(
      ([label, cell]) =>
        html`<tr>
          <th scope="row">${label}</th>
          ${Object.values(channels).map(figures => html`<td>${cell(figures)}</td>`)}
        </tr>`,
    )}
  </table>`;
}
