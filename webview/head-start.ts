import { fieldTexts } from '../src/layout/field-text';
import type { HeadStart, HostApi, Target } from '../src/protocol';
import { type Host, vscode } from './host';

function keyOf({ side, member, frame, paddingOf, layout }: Target): string {
  return JSON.stringify([side, member, frame, paddingOf, fieldTexts(layout)]);
}

function withBytes(_key: string, value: { base64?: string } | null): unknown {
  if (value?.base64 === undefined) return value;
  const text = atob(value.base64);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}

/** Saves two round trips. Each answer in the page is used once, and only for the very question that it answers. */
export function withHeadStart(host: Host): Host {
  const json = document.getElementById('head-start')?.textContent;
  // VS Code loads the same page again when its tab moves, and by then the answers are old.
  if (!json || vscode.getState() !== undefined) return host;
  const { file, preview } = JSON.parse(json, withBytes) as HeadStart;
  const asked = new Set<string>();
  const call: Host['call'] = (method, params, cancel) => {
    const isFirst = !asked.has(method);
    asked.add(method);
    if (isFirst && method === 'ready') return Promise.resolve(file);
    if (isFirst && method === 'describe' && preview) {
      const { target } = params as HostApi['describe']['params'];
      if (keyOf(target) === keyOf(preview.target)) return Promise.resolve(preview.reply);
    }
    return host.call(method, params, cancel);
  };
  return { call };
}
