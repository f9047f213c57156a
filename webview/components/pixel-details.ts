import { html, nothing, type TemplateResult } from 'lit';
import type { Addresses } from '../../src/layout/addresses';
import type { ProbedSample, SampleSource } from '../../src/decode/probe';
import { isWide, type SampleType } from '../../src/formats/sample';
import {
  highBitsText,
  linearText,
  mappingText,
  offsetText,
  samplesShown,
  valueForms,
} from '../../src/render/pixel-text';
import { hexDigits } from '../../src/text';
import { placeOf, type Readout } from '../state/readout';
import { channelText } from '../figures';

function headings(addresses?: Addresses): TemplateResult {
  return html`<tr class="headings">
    <th>${addresses ? 'address' : 'offset'}</th>
    <th class="decimal">${addresses ? 'offset' : nothing}</th>
    <th colspan="2">byte</th>
    <th>bits → value</th>
  </tr>`;
}

function byteBits(byte: number, [high, low]: SampleSource['bits']): TemplateResult {
  const digits = byte.toString(2).padStart(8, '0');
  return html`${digits.slice(0, 7 - high)}<b>${digits.slice(7 - high, 8 - low)}</b>${digits.slice(8 - low)}`;
}

function sourceRow(source: SampleSource, sample: ProbedSample, addresses?: Addresses): TemplateResult {
  const { offset, byte, bits } = source;
  return html`<tr class="source">
    <td class="offset">${offsetText(offset, addresses)}</td>
    <td class="decimal">${offset}</td>
    <td class="byte">${byte === null ? '--' : hexDigits(byte, 2)}</td>
    <td class="bits">${byte === null ? 'missing' : byteBits(byte, bits)}</td>
    <td class="mapping">${mappingText(source, sample, '→')}</td>
  </tr>`;
}

/** Stands in for the source rows where they do not fit: each run of bytes after its offset, in the file's order. */
function bytesText({ sources }: ProbedSample, addresses?: Addresses): string {
  const bytes = [...new Map(sources.map(({ offset, byte }) => [offset, byte]))].sort(([a], [b]) => a - b);
  return bytes
    .map(([offset, byte], at) => {
      const start = at > 0 && bytes[at - 1][0] === offset - 1 ? '' : `${offsetText(offset, addresses)}: `;
      return start + (byte === null ? '--' : hexDigits(byte, 2));
    })
    .join(' ');
}

function sampleRows(sample: ProbedSample, type: SampleType, headed: boolean, addresses?: Addresses): TemplateResult {
  const { channel, linear, sources, highBits } = sample;
  const [value, ...codes] = valueForms(sample, type);
  // The binary form goes below where the line would be too long for the panel.
  const below = linear !== undefined || isWide(type) ? codes.pop() : undefined;
  const forms = html`<span class="value">${value}</span>${codes.map(code => html` <span>${code}</span>`)}
    ${linear === undefined ? nothing : html`<span class="linear">${linearText(linear)}</span>`}`;
  return html`<tbody class="sample">
    <tr>
      <td colspan="5" class="forms">
        <span class="channel" data-channel=${channel}>${channelText(channel)}</span> ${forms}
      </td>
    </tr>
    ${
      below
        ? html`<tr class="binary">
            <td colspan="5">${below}</td>
          </tr>`
        : nothing
    }
    ${headed ? headings(addresses) : nothing} ${sources.map(source => sourceRow(source, sample, addresses))}
    <tr class="byte-runs">
      <td colspan="5">${bytesText(sample, addresses)}</td>
    </tr>
    ${
      highBits
        ? html`<tr>
            <td colspan="5" class="caution">${highBitsText(highBits)}</td>
          </tr>`
        : nothing
    }
  </tbody>`;
}

export function pixelDetails(readout: Readout, label = ''): TemplateResult {
  const { pixel, picture } = readout;
  return html`<table class="pixel-details ${picture.layout.mosaic ? 'has-mosaic' : ''}">
    <caption>
      ${label}(${pixel.x}, ${pixel.y})
      <small>${placeOf(readout)}</small>
    </caption>
    ${samplesShown(pixel, picture.layout).map(({ sample, type }, index) => sampleRows(sample, type, index === 0, picture.info.addresses))}
  </table>`;
}
