import { lookUpFormat } from '../../formats/lookup';
import type { Hint } from '../hints/hint';
import { decodeText } from '../hints/text/decode';
import type { LayoutSpec } from '../spec';
import { RULES_FILE } from './file';

/** A folder of any file system. */
export interface Folder {
  name: string;
  /** Its rules file, as messages name it. */
  rulesPath: string;
  /** Nothing where the folder has no rules file. */
  readRules(): Promise<Uint8Array | undefined>;
  parent(): Folder | undefined;
}

/** Passes on what the format's name leaves open, unless the rule settles it. */
function hintOf(origin: string, layout: Partial<LayoutSpec>): Hint {
  const match = layout.format === undefined ? undefined : lookUpFormat(layout.format);
  if (!match || (match.open && layout[match.open])) return { origin, layout, notes: [] };
  const notes = match.note ? [match.note] : [];
  return { origin, layout, notes, ...(match.open === 'packing' && { packingOpen: true }) };
}

/** From the nearest rules file that has a rule for the file `name` in `start`. Rules are never merged. */
export async function findHint(start: Folder, name: string): Promise<Hint | undefined> {
  const path = [name];
  for (let folder: Folder | undefined = start; folder; path.unshift(folder.name), folder = folder.parent()) {
    const bytes = await folder.readRules();
    if (!bytes) continue;
    // Most runs of the command line meet no rules file, and need not load a parser.
    const { parseRules, winningRule } = await import('./parse');
    const ruleSet = parseRules(decodeText(bytes), folder.rulesPath);
    const rule = winningRule(ruleSet, path);
    if (!rule) continue;
    if (Object.keys(rule.layout).length === 0) return undefined;
    return hintOf('../'.repeat(path.length - 1) + RULES_FILE, rule.layout);
  }
  return undefined;
}
