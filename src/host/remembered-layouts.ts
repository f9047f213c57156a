import * as v from 'valibot';
import type { LayoutSpec } from '../layout/spec';
import { LayoutSpecSchema } from '../layout/spec-schema';
import { type Expressions, ExpressionsSchema } from '../protocol';

const KEY = 'rememberedLayouts';
const VERSION = 1;
const MAX_FILES = 2000;

const Stored = v.object({ version: v.number(), files: v.optional(v.unknown()) });
const Entry = v.object({
  uri: v.string(),
  size: v.number(),
  layout: LayoutSpecSchema,
  expressions: v.optional(ExpressionsSchema),
});
type Entry = v.InferOutput<typeof Entry>;
type Listed = { uri: string; size?: unknown };

/** The part of VS Code's Memento that is used. */
export interface Storage {
  get(key: string): unknown;
  update(key: string, value: unknown): PromiseLike<void>;
}

/** The layout last used for each file, newest first. A damaged entry is passed over; the rest still count. */
export class RememberedLayouts {
  constructor(private readonly storage: Storage) {}

  get(uri: string): LayoutSpec | undefined {
    return this.find(entry => entry.uri === uri)?.layout;
  }

  /** The expressions last used for a debugger buffer's width, height and stride. */
  expressions(uri: string): Expressions | undefined {
    return this.find(entry => entry.uri === uri)?.expressions;
  }

  /** The last layout used for another file of this size in the same folder. */
  sibling(uri: string, size: number): Entry | undefined {
    const folderOf = (file: string): string => file.slice(0, file.lastIndexOf('/'));
    return this.find(entry => entry.size === size && entry.uri !== uri && folderOf(entry.uri) === folderOf(uri));
  }

  async set(uri: string, size: number, layout: LayoutSpec, expressions?: Expressions): Promise<void> {
    // What a later release stored is not ours to overwrite.
    if ((this.stored()?.version ?? VERSION) > VERSION) return;
    const others = this.entries().filter(entry => entry.uri !== uri);
    const newest = { uri, size, layout, ...(expressions && { expressions }) };
    await this.storage.update(KEY, { version: VERSION, files: [newest, ...others].slice(0, MAX_FILES) });
  }

  private stored(): v.InferOutput<typeof Stored> | undefined {
    const value = this.storage.get(KEY);
    return v.is(Stored, value) ? value : undefined;
  }

  /** Checking every layout would take longer than all else in opening a file, so only a match is checked. */
  private find(matches: (entry: Listed) => boolean): Entry | undefined {
    return this.entries()
      .filter(matches)
      .find(entry => v.is(Entry, entry));
  }

  private entries(): Listed[] {
    const stored = this.stored();
    if (stored?.version !== VERSION || !Array.isArray(stored.files)) return [];
    return stored.files.filter((entry: Partial<Listed> | null): entry is Listed => typeof entry?.uri === 'string');
  }
}
