import { describe, expect, test } from 'vitest';
import { Refusal } from '../../../src/errors';
import { resolveLayout } from '../../../src/layout/resolve';
import { FakeHost, openStore, settle, useFakeWindow } from '../../support/fake-host';

const GREY = { format: 'GREY', width: 32, height: 32 };
const rule = { origin: '.rawbuf.json', layout: GREY, notes: [] };

useFakeWindow();

const soundRows = ({ from, to }) => ({
  rows: Array.from({ length: to - from }, () => ({ means: { Y: 0 }, findings: [] })),
  isGarbled: false,
});

test('a capture says that it waits for its guess to be accepted, and is then checked', async () => {
  const { store, pane, host } = await openStore([{}]);
  Object.assign(host.handlers, { timeline: soundRows });
  const guess = { layout: resolveLayout(GREY).spec, confidence: 0.9, reasons: [], frames: 4 };
  host.last('detect').answer({ candidates: [guess], unknowns: [] });
  const told = async () => {
    await settle();
    store.capture.goToFault(1);
    return store.remark.value;
  };
  expect(await told()).toBe('Accept the guess to have the frames checked.');
  pane.guesses.accept();
  expect(await told()).toBe('No faults are marked in the 4 frames.');
  pane.form.edit({ stride: '3' });
  expect(await told()).toBe('Mend the layout to have the frames checked.');
});

describe('a series', () => {
  /** Opens f8.raw of files that have one frame each, and steps to the given one. */
  async function open(counters: string, shown: string) {
    const host = new FakeHost();
    const { describe } = host.handlers;
    Object.assign(host.handlers, {
      describe: params => ({ ...describe(params), sequence: { count: 1, bytes: 1024 } }),
      timeline: soundRows,
    });
    const { store, pane } = await openStore([{ name: 'f8.raw', rule }], host);
    const list = (counters?: string) => {
      host
        .last('series')
        .answer({ stamp: `${counters}`, series: counters && { prefix: 'f', suffix: '.raw', counters } });
      return settle();
    };
    await list(counters);
    pane.feed.member.value = shown;
    await settle();
    return { store, pane, host, list };
  }

  test.each([
    ['f10.raw', '8 9 11 12', 1, 'f11.raw'],
    ['f10.raw', '8 9 11 12', -1, 'f9.raw'],
    ['f12.raw', '8 9 10 11', -1, 'f11.raw'],
    ['f12.raw', '8 9 10 11', 1, 'f12.raw'],
    ['f10.raw', undefined, -1, 'f8.raw'],
  ])('steps from a deleted %s, with %s left, by %d to %s', async (shown, left, by, expected) => {
    const { store, pane, list } = await open('8 9 10 11 12', shown);
    await list(left);
    store.playback.step('file', by);
    expect(pane.feed.name.value).toBe(expected);
  });

  test('goes on with a check that failed on a deleted file, once another is on show', async () => {
    const { store, host, list } = await open('8 9 10 11 12', 'f10.raw');
    const { scan } = store.capture;
    host.held.add('timeline');
    await list('8 9 11 12');
    host.last('timeline').fail(new Refusal('No such file.'));
    host.held.clear();
    await settle();
    expect([scan.failure.value, scan.isComplete.value]).toEqual(['No such file.', false]);
    store.playback.step('file', 1);
    await settle();
    expect([scan.failure.value, scan.isComplete.value, scan.done.value]).toEqual([undefined, true, 4]);
  });
});
