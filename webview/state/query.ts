import { computed, type ReadonlySignal, signal } from '@lit-labs/preact-signals';
import { followLatest } from './latest';
import { delay } from './waiting';

export interface Query<Params, Reply> {
  /** Undefined while there is nothing to ask. Equal parameters are not asked twice in a row. */
  params: () => Params | undefined;
  ask: (params: Params, signal: AbortSignal) => Promise<Reply>;
  onError: (error: unknown) => void;
  /** How long the parameters must hold still first. */
  afterMs?: number;
}

/** The host's reply to the present parameters: undefined until it comes, and never one to earlier parameters. */
export function query<Params, Reply>({
  params,
  ask,
  onError,
  afterMs,
}: Query<Params, Reply>): ReadonlySignal<Reply | undefined> {
  const key = computed(() => JSON.stringify(params() ?? null));
  const answer = signal<{ key: string; reply: Reply } | undefined>(undefined);
  followLatest(
    () => key.value,
    async (asked, cancel) => {
      const current = params();
      if (current === undefined || answer.value?.key === asked) return;
      if (afterMs) await delay(afterMs, cancel);
      answer.value = { key: asked, reply: await ask(current, cancel) };
    },
    onError,
  );
  return computed(() => (answer.value?.key === key.value ? answer.value.reply : undefined));
}
