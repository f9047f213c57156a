import { afterEach, beforeEach, vi } from 'vitest';
import { resolveLayout } from '../../src/layout/resolve';
import { plainTone } from '../../src/render/tone';
import { Store } from '../../webview/state/store';

const FRAMES = 4;

function tileOf(region) {
  return { ...region, planes: [0, 1, 2].map(() => new Uint8Array(2 * region.width * region.height)) };
}

/** Stands in for the extension host. A method that has no handler, or is held, waits until the test answers it. */
export class FakeHost {
  readonly calls = [];
  readonly held = new Set<string>();
  stamp = 'first';
  readonly handlers = {
    describe: ({ target, overview }) => {
      const layout = resolveLayout(target.layout);
      const tone = plainTone(layout);
      return {
        stamp: this.stamp,
        index: target.frame,
        fileSize: FRAMES * layout.frameBytes,
        sequence: { count: FRAMES, bytes: FRAMES * layout.frameBytes },
        lackingBytes: 0,
        coverage: [{ rows: layout.height }],
        autoTone: tone,
        linearTone: tone,
        logTone: tone,
        overview: tileOf(overview),
      };
    },
    tile: ({ region }) => tileOf(region),
    findings: () => ({ findings: [], isLayoutChecked: true, isStrideSettled: false }),
    remember: () => null,
  };

  call(method: string, params, signal?: AbortSignal) {
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      signal?.addEventListener('abort', () => reject(signal.reason));
      const answer = (reply = this.handlers[method](params)) => resolve(reply);
      this.calls.push({ method, params, signal, answer, fail: reject });
      if (method in this.handlers && !this.held.has(method)) answer();
    });
  }

  asked(method: string) {
    return this.calls.filter(call => call.method === method);
  }

  last(method: string) {
    return this.asked(method).at(-1);
  }
}

/** Lets every reply and timer have its effect. Needs fake timers. */
export async function settle() {
  await vi.advanceTimersByTimeAsync(1000);
}

/** A tab with one side for each of the files, which are parts of a reply to `ready`. */
export async function openStore(files, host = new FakeHost()) {
  const store = new Store(host, files.length);
  store.viewport.canvas.value = { width: 256, height: 256, density: 1 };
  for (const pane of store.panes) void pane.open();
  for (const [side, file] of files.entries()) {
    const state = { stamp: host.stamp, size: 4096 };
    host.asked('ready')[side].answer({ name: 'a.raw', key: 'file:///a.raw', isFile: true, state, ...file });
  }
  await settle();
  return { store, host, pane: store.pane };
}

/** Gives each test of a file fake timers, which the page's state reaches through `window`. */
export function useFakeWindow(): void {
  beforeEach(() => {
    vi.useFakeTimers();
    vi.stubGlobal('window', globalThis);
  });

  afterEach(() => {
    vi.clearAllTimers();
    vi.useRealTimers();
    vi.unstubAllGlobals();
  });
}
