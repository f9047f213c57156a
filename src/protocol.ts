import * as v from 'valibot';
import type { Action } from './actions';
import type { Detection } from './analysis/detect';
import type { Finding } from './analysis/findings';
import type { Profile } from './analysis/profile';
import type { Statistics } from './analysis/statistics';
import type { Sequence } from './decode/frame';
import type { Pixel } from './decode/probe';
import type { Coverage } from './layout/coverage';
import type { Hint } from './layout/hints/hint';
import { LayoutSpecSchema, type LayoutSpec } from './layout/spec';
import type { TileRegion } from './layout/tile';
import type { Tone } from './render/tone';

const MAX_TILE_SIDE = 4096;

const Whole = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
const TileSide = v.pipe(Whole, v.minValue(1), v.maxValue(MAX_TILE_SIDE));

const Rect = v.object({ x: Whole, y: Whole, width: Whole, height: Whole });

/** Which bytes a request is about. */
const Source = v.object({
  /** Another file of the document's numbered series. */
  member: v.optional(v.string()),
});
export type Source = v.InferOutput<typeof Source>;

const Overlay = v.variant('kind', [
  v.object({ kind: v.literal('bit'), bit: Whole, component: Whole }),
  v.object({ kind: v.literal('clipping'), level: v.number() }),
]);
export type Overlay = v.InferOutput<typeof Overlay>;

/** The picture that a request is about. The host keeps no view state, so editors cannot disturb each other. */
const Target = v.object({
  ...Source.entries,
  layout: LayoutSpecSchema,
  /** Past the last frame, the last is taken. */
  frame: Whole,

  /** The row padding of this plane, instead of the picture. */
  paddingOf: v.optional(Whole),
});
export type Target = v.InferOutput<typeof Target>;

/** What the webview asks about the file's bytes. The worker answers these. */
export const DECODER_PARAMS = {
  describe: v.object({ target: Target }),
  tile: v.object({
    target: Target,
    region: v.object({
      factor: v.pipe(v.number(), v.minValue(1), v.maxValue(2 ** 20)),
      x: Whole,
      y: Whole,
      width: TileSide,
      height: TileSide,
    }),
    reduction: v.picklist(['average', 'pick']),
    overlay: v.optional(Overlay),
  }),
  probe: v.object({ target: Target, x: Whole, y: Whole }),
  detect: v.object({ target: Source, typed: v.partial(LayoutSpecSchema), named: v.partial(LayoutSpecSchema) }),
  findings: v.object({ target: Target }),
  statistics: v.object({ target: Target, rect: v.optional(Rect), white: v.optional(v.number()) }),
  profile: v.object({ target: Target, x: Whole, y: Whole }),
};

interface DecoderReplies {
  describe: FrameInfo;
  tile: PackedTile;
  probe: Pixel;
  detect: Detection;
  findings: Finding[];
  statistics: Statistics;
  profile: Profile;
}

/** What the webview asks of VS Code. */
export const EDITOR_PARAMS = {
  ready: v.null(),
  remember: v.object({ layout: LayoutSpecSchema }),
  copy: v.object({ text: v.string() }),
  paste: v.null(),
  series: v.null(),
  saveForFolder: v.object({ layout: LayoutSpecSchema, glob: v.optional(v.string()) }),
  openWithAnotherEditor: v.null(),
};

interface EditorReplies {
  ready: FileInfo;
  remember: null;
  copy: null;
  paste: string;
  series: string[];
  saveForFolder: null;
  openWithAnotherEditor: null;
}

export interface FileInfo {
  name: string;
  size: number;
  /** The layout last used for this file. */
  remembered?: Hint;
  /** From `.rawbuf.json`, or why that could not be read. */
  rule?: Hint;
  ruleError?: string;
  /** From the file's name. */
  named?: Hint;
  /** The layout last used for a file of the same size in the same folder. */
  sibling?: Hint;
}

export interface FrameInfo {
  fileSize: number;
  index: number;
  sequence: Sequence;
  lackingBytes: number;
  /** For each component, the pixels that the file holds. */
  coverage: Coverage[];
  autoTone: Tone;
  clipLevel: number;
}

/** A tile on the wire: the bytes of its planes. */
export interface PackedTile extends TileRegion {
  planes: Uint8Array[];
  marks?: Uint8Array;
}

type ApiOf<Params extends Record<keyof Replies, v.GenericSchema>, Replies> = {
  [Method in keyof Replies]: { params: v.InferOutput<Params[Method]>; reply: Replies[Method] };
};

export type DecoderApi = ApiOf<typeof DECODER_PARAMS, DecoderReplies>;
export type EditorApi = ApiOf<typeof EDITOR_PARAMS, EditorReplies>;
export type HostApi = DecoderApi & EditorApi;

/** What the host asks of the webview. */
export type ViewerApi = {
  act: { params: { action: Action; argument?: unknown }; reply: unknown };
  setLayout: { params: { layout: LayoutSpec }; reply: null };
};
