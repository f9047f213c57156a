import * as v from 'valibot';
import * as vscode from 'vscode';
import { Refusal } from '../errors';
import type { RememberedLayouts } from '../host/remembered-layouts';
import type { WorkerClient } from '../host/worker-client';
import {
  DECODER_PARAMS,
  EDITOR_PARAMS,
  type DecoderApi,
  type EditorApi,
  type HostApi,
  type ViewerApi,
} from '../protocol';
import { Peer, type Handlers } from '../rpc';
import type { BufferDocument } from './document';
import { fileInfoOf } from './file-info';
import { saveLayoutForFolder } from './folder-rules';

export interface Services {
  worker: WorkerClient;
  remembered: RememberedLayouts;
}

type UncheckedHandler = (params: unknown, signal: AbortSignal) => unknown;

/** The host's end of one editor tab. */
export class Viewer {
  private readonly peer: Peer<HostApi, ViewerApi>;
  private readonly ready: Promise<void>;
  private markReady = (): void => undefined;

  constructor(
    readonly document: BufferDocument,
    readonly panel: vscode.WebviewPanel,
    private readonly services: Services,
  ) {
    this.ready = new Promise(resolve => (this.markReady = resolve));
    this.peer = new Peer(message => void panel.webview.postMessage(message), this.checkedHandlers());
    const listener = panel.webview.onDidReceiveMessage(message => {
      this.peer.receive(message);
    });
    panel.onDidDispose(() => {
      listener.dispose();
      this.peer.close(new Refusal('The viewer has been closed.'));
      this.markReady();
    });
  }

  async call<Method extends keyof ViewerApi>(
    method: Method,
    params: ViewerApi[Method]['params'],
  ): Promise<ViewerApi[Method]['reply']> {
    await this.ready;
    return this.peer.call(method, params);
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
        const document = await this.document.member(params.target.member);
        return this.services.worker.call(method as keyof DecoderApi, params, await document.source(), signal);
      };
      return [method, handler];
    });
    return Object.fromEntries(entries) as Handlers<HostApi>;
  }

  private editorHandlers(): Handlers<EditorApi> {
    const { document } = this;
    const { remembered } = this.services;
    return {
      ready: () => {
        this.markReady();
        return fileInfoOf(document, remembered);
      },
      series: () => document.series(),
      saveForFolder: async ({ layout, glob }) => {
        await saveLayoutForFolder(document.uri, layout, glob);
        return null;
      },
      paste: async () => vscode.env.clipboard.readText(),
      remember: async ({ layout }) => {
        await remembered.set(document.uri.toString(), await document.size(), layout);
        return null;
      },
      copy: async ({ text }) => {
        await vscode.env.clipboard.writeText(text);
        return null;
      },
      openWithAnotherEditor: () => {
        this.panel.reveal();
        void vscode.commands.executeCommand('workbench.action.reopenWithEditor');
        return null;
      },
    };
  }
}
