// gdb's own adapter gives its rows no expression, so one is put together from the names of a row and its parents.

import { bracketed } from './native/operand';
import type { Stop } from './stop';

/** A row's parent, as the context menus pass it: a scope, a watched expression or another row. */
export interface Container {
  /** Only a scope has this. */
  expensive?: boolean;
  expression?: string;
  evaluateName?: string;
  variablesReference?: number;
}

interface Row {
  /** Empty for a scope. */
  path: string;
  variablesReference: number;
  indexedVariables?: number;
}

const MAX_REQUESTS = 200;
const MAX_ELEMENTS = 256;

function childPath(parent: string, name: string): string | undefined {
  if (/^[a-z_]\w*$/i.test(name)) return parent ? `${bracketed(parent)}.${name}` : name;
  if (!parent) return undefined;
  if (/^\[?\d+\]?$/.test(name)) return `${bracketed(parent)}[${name.replace(/\D/g, '')}]`;
  if (name.startsWith('*')) return `*${bracketed(parent)}`;
  // A base class, or an anonymous member.
  return /<|::/.test(name) ? parent : undefined;
}

/** A parent's bare name could be that of another variable, so it is looked for from the frame's scopes down. */
async function pathOf(stop: Stop, reference: number): Promise<string | undefined> {
  const { frameId } = stop.focus;
  const scopes = frameId === undefined ? undefined : (await stop.ask('scopes', { frameId })).body?.scopes;
  const rows: Row[] = scopes?.map(({ variablesReference }) => ({ path: '', variablesReference })) ?? [];
  for (let index = 0; index < Math.min(rows.length, MAX_REQUESTS); index++) {
    const { path, variablesReference, indexedVariables = 0 } = rows[index];
    const page = indexedVariables > MAX_ELEMENTS ? { start: 0, count: MAX_ELEMENTS } : {};
    const { body } = await stop.ask('variables', { variablesReference, ...page });
    for (const child of body?.variables ?? []) {
      const pathOfChild = childPath(path, child.name);
      if (child.variablesReference === reference) return pathOfChild;
      // References are handed out in order, so a later one is no ancestor.
      if (pathOfChild && child.variablesReference > 0 && child.variablesReference < reference)
        rows.push({ ...child, path: pathOfChild });
    }
  }
  return undefined;
}

export async function rowPath(stop: Stop, name: string, container: Container): Promise<string | undefined> {
  const { expensive, expression, evaluateName, variablesReference } = container;
  if (expensive !== undefined) return childPath('', name);
  const parent = expression || evaluateName || (variablesReference && (await pathOf(stop, variablesReference)));
  return parent ? childPath(parent, name) : undefined;
}
