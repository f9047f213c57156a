import { batch, computed, effect, type ReadonlySignal, signal } from '@lit-labs/preact-signals';
import type { Hint } from '../../src/hints/hint';
import { namesOf } from '../../src/layout/series';
import type { BufferState, FileInfo, Ruling, Source } from '../../src/protocol';
import type { Host } from '../host';
import { followLatest } from './latest';
import { delay } from './waiting';

const RULE_WAIT_MS = 500;

/** Where a pane's bytes come from, kept up to date as they are written. */
export class Feed {
  readonly file = signal<FileInfo | undefined>(undefined);
  /** A new object for each change. */
  readonly state = signal<BufferState | undefined>(undefined);
  /** What `.rawbuf.json` says of the file. While that is broken, the last rule that could be read stays. */
  readonly rule = signal<Hint | undefined>(undefined);
  readonly ruleError = signal<string | undefined>(undefined);
  /** The numbered files that this one belongs to, and which of them stands in for it. */
  readonly series = signal<string[]>([]);
  readonly member = signal<string | undefined>(undefined);
  /** Whether to keep to the newest frame and the newest file. */
  readonly following = signal(false);

  readonly name = computed(() => this.member.value ?? this.file.value?.name ?? '');
  readonly source = computed((): Source => ({ side: this.side, member: this.member.value }));
  /** How many files of the series come before and after the one on show, which may have been deleted. */
  readonly room = computed(() => {
    const [names, name] = [this.series.value, this.name.value];
    const index = names.indexOf(name);
    if (index >= 0) return { back: index, ahead: names.length - 1 - index };
    const { compare } = new Intl.Collator('en', { numeric: true });
    const back = names.filter(other => compare(other, name) < 0).length;
    return { back, ahead: names.length - back };
  });

  constructor(
    private readonly host: Host,
    readonly side: number,
    /** Told of a variable's layout together with the state that it belongs to. */
    private readonly onLayout: (layout: Hint | undefined) => void,
  ) {
    effect(() => {
      if (this.following.value && this.series.value.length > 1) this.member.value = this.series.value.at(-1);
    });
  }

  ask(): Promise<FileInfo> {
    return this.host.call('ready', { side: this.side });
  }

  adopt(file: FileInfo): void {
    this.file.value = file;
    this.state.value = file.state;
    this.takeRuling(file);
  }

  /** Reads the rule as it is now or, given their stamp, once the rules files have changed. Returns their stamp. */
  async readRule(known?: string, cancel?: AbortSignal): Promise<string> {
    const { stamp, ...ruling } = await this.host.call('rule', { side: this.side, stamp: known }, cancel);
    batch(() => this.takeRuling(ruling));
    return stamp;
  }

  private takeRuling({ rule, ruleError }: Ruling): void {
    this.ruleError.value = ruleError;
    if (!ruleError && JSON.stringify(rule) !== JSON.stringify(this.rule.peek())) this.rule.value = rule;
  }

  /** Waits for a state that has another stamp, and takes it. */
  async catchUp(stamp: string, cancel: AbortSignal, source = this.source.value): Promise<void> {
    const state = await this.host.call('watch', { source, stamp }, cancel);
    batch(() => {
      this.state.value = state;
      if (!state.problem) this.onLayout(state.layout);
    });
  }

  /** `shownStamp` is undefined while a picture loads: a file that never rests must not cancel every load. */
  watch(shownStamp: ReadonlySignal<string | undefined>, onError: (error: unknown) => void): void {
    followLatest(
      () => ({ stamp: shownStamp.value, source: this.source.value, after: this.state.value }),
      async ({ source, stamp }, cancel) => {
        if (stamp !== undefined) await this.catchUp(stamp, cancel, source);
      },
      onError,
    );
    followLatest(
      () => this.file.value,
      async (file, cancel) => {
        for (let stamp: string | undefined; file?.isFile;) {
          const listed = await this.host.call('series', { side: this.side, stamp }, cancel);
          const names = listed.series ? namesOf(listed.series) : [file.name];
          this.series.value = names;
          // The file that a restored tab had stepped to may have gone since.
          if (stamp === undefined && !names.includes(this.name.value)) this.member.value = undefined;
          stamp = listed.stamp;
        }
      },
      onError,
    );
    followLatest(
      () => this.file.value,
      async (file, cancel) => {
        // The rule has just come with the file, and asking again at once would delay the first picture.
        await delay(RULE_WAIT_MS, cancel);
        for (let stamp: string | undefined; file?.isFile;) stamp = await this.readRule(stamp, cancel);
      },
      onError,
    );
  }
}
