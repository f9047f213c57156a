import { setImmediate } from 'node:timers/promises';
import * as v from 'valibot';
import * as vscode from 'vscode';
import { Refusal } from '../errors';
import { nextState } from '../host/changes';
import type { StampedSource } from '../host/stamp';
import {
  DECODER_PARAMS,
  type DecoderApi,
  EDITOR_PARAMS,
  type EditorApi,
  type HeadStart,
  type HostApi,
  type Source,
  type Start,
  type Target,
  type ViewerApi,
} from '../protocol';
import { type Handlers, Peer } from '../rpc';
import { DebugBuffer } from './debugger/debug-buffer';
import { runExport } from './export';
import { FileBuffer } from './file-buffer';
import { fileInfoOf } from './file-info';
import { folderState, inFolder } from './folders';
import { headStartFor } from './head-start';
import { bytesFor, type RawBuffer } from './raw-buffer';
import { nextRulesStamp, rulingFor } from './ruling';
import { saveLayoutForFolder } from './save-layout';
import type { Services } from './services';

/** The limit on a series that is not on the disk, whose files can only be read whole. */
const MAX_SERIES_BYTES = 2 ** 30;
const MEMBERS_A_TURN = 1000;

type UncheckedHandler = (params: unknown, signal: AbortSignal) => unknown;

/** The host's end of one tab, which shows one buffer or compares two. */
export class Viewer {
  /** When keys began to come from this page, or 0 while the focus is elsewhere. */
  keyFocusSince = 0;
  /** When its right-click menu was last opened, or 0. */
  menuOpenedAt = 0;
  private readonly peer: Peer<HostApi, ViewerApi>;
  /** The page is listening once it has sent anything. */
  private readonly ready: Promise<void>;
  private markReady = (): void => undefined;
  /** The head start. It answers the page's first `ready` request, and is then dropped. */
  private opening?: Promise<HeadStart | undefined>;

  constructor(
    readonly panel: vscode.WebviewPanel,
    readonly buffers: RawBuffer[],
    private readonly services: Services,
    pageSent: Promise<void>,
    private readonly starts: Start[] = [],
  ) {
    this.ready = new Promise(resolve => (this.markReady = resolve));
    this.peer = new Peer(message => void panel.webview.postMessage(message), this.checkedHandlers());
    const listener = panel.webview.onDidReceiveMessage(message => {
      this.markReady();
      this.peer.receive(message);
    });
    panel.onDidDispose(() => {
      listener.dispose();
      this.peer.close(new Refusal('The viewer has been closed.'));
      this.markReady();
    });
    if (buffers.length === 1) this.opening = this.giveHeadStart(pageSent);
  }

  async call<Method extends keyof ViewerApi>(
    method: Method,
    params: ViewerApi[Method]['params'],
  ): Promise<ViewerApi[Method]['reply']> {
    await this.ready;
    return this.peer.call(method, params);
  }

  bufferOf({ side, member }: Source): RawBuffer {
    const buffer = this.buffers.at(side);
    if (!buffer) throw new Refusal('This viewer shows one buffer only.');
    return buffer instanceof FileBuffer ? buffer.member(member) : buffer;
  }

  /** VS Code holds the message until the page has loaded. */
  private async giveHeadStart(pageSent: Promise<void>): Promise<HeadStart | undefined> {
    const start = await headStartFor(this.buffers[0], this.services);
    await pageSent;
    if (start) this.peer.call('headStart', start).catch(() => undefined);
    return start;
  }

  private bytesOf(target: Source | Target): Promise<string | StampedSource> {
    return bytesFor(this.bufferOf(target), 'layout' in target ? target.layout : undefined);
  }

  private async membersOf({ side }: Source, names: string[] = []): Promise<(string | StampedSource)[]> {
    const members: (string | StampedSource)[] = [];
    let held = 0;
    for (const member of names) {
      const bytes = await this.bytesOf({ side, member });
      if (typeof bytes !== 'string' && (held += bytes.size) > MAX_SERIES_BYTES)
        throw new Refusal('These files can only be read whole, and together they are over 1 GiB. Copy them to a disk.');
      if (members.push(bytes) % MEMBERS_A_TURN === 0) await setImmediate();
    }
    return members;
  }

  private checkedHandlers(): Handlers<HostApi> {
    const editor = this.editorHandlers() as Partial<Record<string, UncheckedHandler>>;
    const entries = Object.entries({ ...DECODER_PARAMS, ...EDITOR_PARAMS }).map(([method, schema]) => {
      const handler: UncheckedHandler = async (unchecked, signal) => {
        const parsed = v.safeParse(schema, unchecked);
        if (!parsed.success) throw new Refusal(`Malformed ${method} request: ${parsed.issues[0].message}.`);
        const own = editor[method];
        if (own) return own(parsed.output, signal);
        const params = parsed.output as DecoderApi[keyof DecoderApi]['params'];
        const targets = 'other' in params && params.other ? [params.target, params.other] : [params.target];
        const sources = await Promise.all(targets.map(target => this.bytesOf(target)));
        const members = 'members' in params ? await this.membersOf(params.target, params.members) : [];
        return this.services.worker.call(method as keyof DecoderApi, params, [...sources, ...members], signal);
      };
      return [method, handler];
    });
    return Object.fromEntries(entries) as Handlers<HostApi>;
  }

  private editorHandlers(): Handlers<EditorApi> {
    const { remembered, worker } = this.services;
    const isVisible = (): boolean => this.panel.visible;
    return {
      ready: async source => {
        const { opening } = this;
        this.opening = undefined;
        const file = (await opening)?.file ?? (await fileInfoOf(this.bufferOf(source), this.services));
        return { ...file, start: this.starts.at(source.side) };
      },
      watch: ({ source, stamp }, signal) => {
        const buffer = this.bufferOf(source);
        return nextState({ state: () => buffer.state(), isVisible }, stamp, signal);
      },
      series: async ({ side, stamp }, signal) => {
        const buffer = this.fileOf({ side });
        const state = (): ReturnType<typeof folderState> => folderState(buffer.uri);
        const now = await (stamp === undefined ? state() : nextState({ state, isVisible }, stamp, signal));
        return { stamp: now.stamp, series: await worker.call('series', await inFolder(buffer.uri), [], signal) };
      },
      rule: async ({ side, stamp: known }, signal) => {
        const { uri } = this.fileOf({ side });
        // The stamp comes first, so that a rule which is written after it is read again.
        const stamp = await nextRulesStamp(uri, known, isVisible, signal);
        return { stamp, ...(await rulingFor(worker, uri)) };
      },
      remember: async ({ source, layout, expressions }) => {
        const buffer = this.bufferOf({ side: source.side });
        await remembered.set(buffer.key, (await buffer.state()).size ?? 0, layout, expressions);
        return null;
      },
      evaluate: ({ source, expressions }) => {
        const buffer = this.bufferOf(source);
        if (buffer instanceof DebugBuffer) return buffer.evaluate(expressions);
        throw new Refusal("This buffer is not a debugger's.");
      },
      saveForFolder: async ({ source, ...asked }) => {
        await saveLayoutForFolder(worker, this.fileOf(source).uri, asked);
        return null;
      },
      export: ({ offered }) =>
        runExport(offered, {
          worker,
          buffers: this.buffers,
          bufferOf: target => this.bufferOf(target),
          bytesOf: target => this.bytesOf(target),
        }),
      paste: async () => vscode.env.clipboard.readText(),
      copy: async ({ text }) => {
        await vscode.env.clipboard.writeText(text);
        return null;
      },
      keyFocus: ({ held }) => {
        this.keyFocusSince = held ? performance.now() : 0;
        return null;
      },
      menuOpened: () => {
        this.menuOpenedAt = performance.now();
        return null;
      },
      openWithAnotherEditor: () => {
        this.panel.reveal();
        void vscode.commands.executeCommand('workbench.action.reopenWithEditor');
        return null;
      },
    };
  }

  private fileOf(source: Source): FileBuffer {
    const buffer = this.bufferOf(source);
    if (buffer instanceof FileBuffer) return buffer;
    throw new Refusal('This buffer is not a file.');
  }
}
