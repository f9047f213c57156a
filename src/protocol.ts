import * as v from 'valibot';
import type { Action } from './actions';
import type { Noise } from './analysis/capture/noise';
import type { Levels } from './analysis/measure/levels';
import type { Detection } from './analysis/infer/detect';
import type { Difference } from './analysis/measure/difference';
import type { FramePair } from './analysis/measure/difference-frames';
import type { Checked } from './analysis/on-demand';
import type { Profile } from './analysis/measure/profile';
import type { Statistics } from './analysis/measure/statistics';
import type { Addresses } from './layout/addresses';
import type { Sequence } from './decode/frame';
import type { ByteRun, Location } from './decode/locate';
import type { Pixel } from './decode/probe';
import { type DngRequest, ExportRequestSchema } from './export/request';
import type { Coverage } from './layout/coverage';
import type { HeaderReading } from './hints/header';
import type { Hint } from './hints/hint';
import type { Orientation } from './layout/orientation';
import type { Point } from './layout/rect';
import type { Series } from './layout/series';
import type { LayoutSpec } from './layout/spec';
import { LayoutSpecSchema } from './layout/spec-schema';
import { APRON, DIRECTIONAL_APRON, MAX_DRAFT_TILES, MAX_TILE_SIDE, type Tile } from './layout/tile';
import { DisplayChoicesSchema } from './render/choices';
import { OverlaySchema } from './render/overlay';
import { PointSchema, RectSchema, Whole } from './schemas';
import type { TimelineRow } from './timeline';

const TileSide = v.pipe(Whole, v.minValue(1), v.maxValue(MAX_TILE_SIDE));

/** Which bytes a request is about. */
const Source = v.object({
  /** 0, or 1 for B of a comparison. */
  side: Whole,
  /** Another file of the document's numbered series. */
  member: v.optional(v.string()),
});
export type Source = v.InferOutput<typeof Source>;

/** The picture that a request is about. The host keeps no view state, so editors cannot disturb each other. */
const Target = v.object({
  ...Source.entries,
  layout: LayoutSpecSchema,
  /** Past the last frame, the last is taken. */
  frame: v.union([Whole, v.literal('newest')]),
  /** The stamp that `describe` returned. The request fails as stale if that version of the bytes is gone. */
  stamp: v.optional(v.string()),
  /** The row padding of this plane, instead of the picture. */
  paddingOf: v.optional(Whole),
  /** The pictures that an `overTime` request of this id made, instead of the buffer. */
  overTime: v.optional(v.string()),
});
export type Target = v.InferOutput<typeof Target>;

const Region = v.object({
  factor: v.pipe(v.number(), v.minValue(1), v.maxValue(2 ** 20)),
  x: Whole,
  y: Whole,
  width: TileSide,
  height: TileSide,
  apron: v.optional(v.pipe(Whole, v.multipleOf(2), v.minValue(APRON), v.maxValue(DIRECTIONAL_APRON))),
});

const Pair = { target: Target, other: Target };

/** An export. With `other`, it is a picture of the differences from that frame. */
const Exported = v.object({ target: Target, other: v.optional(Target), request: ExportRequestSchema });
export type Exported = v.InferOutput<typeof Exported>;

/** An export to choose, and what it holds where the tab has more than one picture. */
const Offer = v.object({
  ...Exported.entries,
  /** For the user, such as "side B, frame 3", and for the file's name, such as "B_frame3". Both may be empty. */
  subject: v.object({ text: v.string(), tag: v.pipe(v.string(), v.regex(/^\w*$/)) }),
});
export type Offer = v.InferOutput<typeof Offer>;

/** The frames of the target's file or, with `members`, those files of its series under its layout. */
const Capture = { target: Target, members: v.optional(v.array(v.string())) };
const Selection = v.object({ stretches: v.array(v.tuple([Whole, Whole])), step: v.pipe(Whole, v.minValue(1)) });

/** What the webview asks about the file's bytes. The worker answers these. */
export const DECODER_PARAMS = {
  describe: v.object({ target: Target, overview: Region }),
  /** All that playback needs of a frame, in one round trip. It measures no levels. */
  draft: v.object({
    target: Target,
    regions: v.pipe(v.array(Region), v.minLength(1), v.maxLength(MAX_DRAFT_TILES)),
    reduction: v.picklist(['average', 'pick']),
    overlay: v.optional(OverlaySchema),
    points: v.pipe(v.array(PointSchema), v.maxLength(2)),
  }),
  tile: v.object({ target: Target, region: Region, overlay: v.optional(OverlaySchema) }),
  locate: v.object({ target: Target, offsets: v.pipe(v.array(Whole), v.maxLength(64)) }),
  bytes: v.object({
    target: Target,
    runs: v.pipe(v.array(v.object({ offset: Whole, length: v.pipe(Whole, v.maxValue(256)) })), v.maxLength(8)),
  }),
  compare: v.object(Pair),
  differenceTile: v.object({ ...Pair, region: Region }),
  findDifference: v.object({
    ...Pair,
    from: v.optional(PointSchema),
    direction: v.picklist([1, -1]),
  }),
  findDifferingFrame: v.object({ ...Pair, candidates: v.array(v.tuple([Whole, Whole])) }),
  probe: v.object({ target: Target, x: Whole, y: Whole }),
  detect: v.object({ target: Source, typed: v.partial(LayoutSpecSchema), named: v.partial(LayoutSpecSchema) }),
  header: v.object({ target: Source }),
  findings: v.object({ target: Target }),
  dngLevels: v.object({ target: Target }),
  /** An export, as bytes. */
  forClipboard: Exported,
  statistics: v.object({
    target: Target,
    rect: v.optional(RectSchema),
    white: v.optional(v.number()),
    inStops: v.optional(v.boolean()),
  }),
  profile: v.object({ target: Target, x: Whole, y: Whole }),
  /** Rows from `from`, as many as are ready in time, up to `to`. Pass `isGarbled` back from an earlier reply. */
  timeline: v.object({ ...Capture, from: Whole, to: Whole, isGarbled: v.optional(v.boolean()) }),
  noise: v.object({ ...Capture, selection: Selection, rect: v.optional(RectSchema) }),
  /** Makes a component's mean and standard deviation over time, as two frames of float32. */
  overTime: v.object({ ...Capture, selection: Selection, component: Whole, id: v.string() }),
  /** Goes ahead of `overTime`, and is never answered: cancelling it frees the pictures. */
  keepOverTime: v.object({ target: Source, id: v.string() }),
};

interface DecoderReplies {
  describe: FrameInfo & { overview: PackedTile };
  draft: FramePlace & { tiles: PackedTile[]; pixels: Pixel[] };
  locate: Location[];
  bytes: ByteRun[];
  compare: Difference;
  differenceTile: PackedTile;
  findDifference: Point | null;
  findDifferingFrame: FramePair | null;
  tile: PackedTile;
  probe: Pixel;
  detect: Detection;
  header: HeaderReading | null;
  findings: Checked;
  /** Null for a layout that a DNG cannot state. */
  dngLevels: Omit<DngRequest, 'kind'> | null;
  forClipboard: { bytes: Uint8Array; notes: string[] };
  statistics: Statistics;
  profile: Profile;
  timeline: { rows: StampedRow[]; isGarbled: boolean };
  noise: Noise;
  overTime: null;
  keepOverTime: null;
}

/** A row, with the stamp of its file if that is a member of a series on the disk. */
export type StampedRow = TimelineRow & { stamp?: string };

const Expression = v.optional(v.string());
/** In a debugger's tab: expressions that the debugger evaluates in place of typed numbers. */
export const ExpressionsSchema = v.object({ width: Expression, height: Expression, stride: Expression });
export type Expressions = v.InferOutput<typeof ExpressionsSchema>;
export type ExpressionField = keyof Expressions;
/** For each expression, its value or why it has none. */
export type ExpressionValues = Partial<Record<ExpressionField, number | string>>;

/** What the webview asks of VS Code. */
export const EDITOR_PARAMS = {
  ready: Source,
  /** Answered when the buffer's stamp is no longer this one. */
  watch: v.object({ source: Source, stamp: v.string() }),
  remember: v.object({ source: Source, layout: LayoutSpecSchema, expressions: v.optional(ExpressionsSchema) }),
  evaluate: v.object({ source: Source, expressions: ExpressionsSchema }),
  export: v.object({ offered: v.array(Offer) }),
  copy: v.object({ text: v.string() }),
  paste: v.null(),
  /** With a stamp, answered when the folder has changed. */
  series: v.object({ side: Whole, stamp: v.optional(v.string()) }),
  /** With a stamp, answered when a `.rawbuf.json` at or above the file has changed. */
  rule: v.object({ side: Whole, stamp: v.optional(v.string()) }),
  /** With `display`, the user is asked whether the rule is to hold it. */
  saveForFolder: v.object({
    source: Source,
    layout: LayoutSpecSchema,
    glob: v.optional(v.string()),
    display: v.optional(DisplayChoicesSchema),
  }),
  openWithAnotherEditor: v.null(),
  /** Sent ahead of the first key that the page gets, and when it loses the focus. */
  keyFocus: v.object({ held: v.boolean() }),
  menuOpened: v.null(),
};

interface EditorReplies {
  ready: FileInfo;
  remember: null;
  evaluate: ExpressionValues;
  copy: null;
  paste: string;
  series: { stamp: string; series?: Series };
  rule: Ruling & { stamp: string };
  watch: BufferState;
  export: null;
  saveForFolder: null;
  openWithAnotherEditor: null;
  keyFocus: null;
  menuOpened: null;
}

export interface BufferState {
  stamp: string;
  /** Unknown for a pointer. */
  size?: number;
  /** Why it cannot be read just now. */
  problem?: string;
  /** The layout that a debugger's variable has just now. */
  layout?: Hint;
}

/** What a side of a comparison opens on. */
export interface Start {
  layout?: LayoutSpec;
  expressions?: Expressions;
  frame?: number;
  /** Read from side A only, as the sides share one display. */
  orientation?: Orientation;
  /** For side B: if its layout would be the same as A's, it takes the likeliest other one. */
  avoidsCopy?: boolean;
}

/** What `.rawbuf.json` says of a file, or why that could not be read. */
export interface Ruling {
  rule?: Hint;
  ruleError?: string;
}

export interface FileInfo extends Ruling {
  name: string;
  /** For a file, its URI. */
  key: string;
  isFile: boolean;
  state: BufferState;
  start?: Start;
  /** Where the file begins with a header, or like one. */
  header?: HeaderReading;
  /** The layout last used for this file. */
  remembered?: Hint;
  /** For a debugger's buffer: the expressions last used, and those of them that are safe to evaluate unasked. */
  expressions?: { texts: Expressions; confirmed: Expressions };
  /** From the file's name. */
  named?: Hint;
  /** The layout last used for a file of the same size in the same folder. */
  sibling?: Hint;
}

/** Where a frame is, and how much of it there is. */
export interface FramePlace {
  stamp: string;
  /** For a program's memory. */
  addresses?: Addresses;
  fileSize: number;
  index: number;
  sequence: Sequence;
  lackingBytes: number;
  /** For each component, the pixels that the file holds. */
  coverage: Coverage[];
}

export type FrameInfo = FramePlace & Levels;

/** A tile on the wire: the bytes of its planes. */
export interface PackedTile extends Omit<Tile, 'planes' | 'marks'> {
  planes: Uint8Array[];
  marks?: Uint8Array;
}

type ApiOf<Params extends Record<keyof Replies, v.GenericSchema>, Replies> = {
  [Method in keyof Replies]: { params: v.InferOutput<Params[Method]>; reply: Replies[Method] };
};

export type DecoderApi = ApiOf<typeof DECODER_PARAMS, DecoderReplies>;
export type EditorApi = ApiOf<typeof EDITOR_PARAMS, EditorReplies>;
export type HostApi = DecoderApi & EditorApi;

/** For a viewer of one buffer: the replies to `ready`, and to `describe` for the layout that it is likely to take. */
export interface HeadStart {
  file: FileInfo;
  preview?: { target: Target; reply: DecoderReplies['describe'] };
}

/** What the host asks of the webview. */
export type ViewerApi = {
  act: { params: { action: Action; argument?: unknown }; reply: unknown };
  headStart: { params: HeadStart; reply: null };
  setLayout: { params: { layout: LayoutSpec }; reply: null };
  /** What a side shows, by default the active one. There is a stamp only while there is a picture. */
  shown: { params: { side: number } | null; reply: Start & { source: Source; frames?: number; stamp?: string } };
};
