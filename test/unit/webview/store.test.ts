import { describe, expect, test } from 'vitest';
import { Refusal, Stale } from '../../../src/errors';
import { resolveLayout } from '../../../src/layout/resolve';
import { noticesOf, noticesOfTab } from '../../../webview/state/notices';
import { followRule, resetDisplay, saveForFolder } from '../../../webview/state/ruled-display';
import { sectionsStoredAs, storedName } from '../../../webview/state/sections';
import { FakeHost, openStore, settle, useFakeWindow } from '../../support/fake-host';

const GREY = { format: 'GREY', width: 32, height: 32 };
const ruled = (layout = GREY) => ({ rule: { origin: '.rawbuf.json', layout, notes: [] } });
const guess = (layout, confidence, more = {}) => ({
  layout: resolveLayout(layout).spec,
  confidence,
  reasons: ['Rows repeat.'],
  frames: 1,
  ...more,
});

useFakeWindow();

describe('a pane', () => {
  test("shows a rule's layout without guessing, and remembers only what the user changes", async () => {
    const { pane, host } = await openStore([ruled()]);
    expect([pane.current.value.layout.width, pane.idle.value, pane.checked.value.findings]).toEqual([32, true, []]);
    expect([host.asked('detect'), host.asked('remember')]).toEqual([[], []]);
    pane.form.edit({ width: '16' });
    await settle();
    expect(host.asked('remember').map(({ params }) => params.layout)).toEqual([{ ...GREY, width: 16 }]);
  });

  test.each([
    [false, ['1,280 bytes fit a stride of 40, not 32.']],
    [true, []],
  ])('offers the stride that the length fits, unless the content settles it: %s', async (isStrideSettled, messages) => {
    const host = new FakeHost();
    const { describe } = host.handlers;
    host.handlers.describe = params => ({ ...describe(params), sequence: { count: 2, bytes: 1280 } });
    host.handlers.findings = () => ({ findings: [], isLayoutChecked: true, isStrideSettled });
    const { pane } = await openStore([ruled()], host);
    expect(noticesOf(pane).map(({ message }) => message)).toEqual(messages);
  });

  test('previews a guess, which is neither judged nor remembered until it is accepted', async () => {
    const { pane, host } = await openStore([{}]);
    expect([pane.guesses.running.value, pane.picture.value]).toEqual([true, undefined]);
    host.last('detect').answer({ candidates: [guess(GREY, 0.4)], unknowns: [] });
    await settle();
    expect([pane.current.value.layout.width, pane.form.isBlank]).toEqual([32, true]);
    expect(noticesOf(pane)).toMatchObject([{ evidence: ['Rows repeat.'] }]);
    expect([host.asked('findings'), host.asked('remember')]).toEqual([[], []]);
    pane.guesses.accept();
    await settle();
    expect([pane.guesses.active.value, pane.checked.value.findings]).toEqual([false, []]);
    expect(host.last('remember').params.layout).toEqual(GREY);
  });

  test.each([
    [0.49, 'warning', 'A doubtful guess, more likely wrong than right: GREY 32'],
    [0.5, 'info', 'A guess: GREY 32'],
  ])('tells of a guess at %d as a %s', async (confidence, severity, headline) => {
    const { pane, host } = await openStore([{}]);
    host.last('detect').answer({ candidates: [guess(GREY, confidence)], unknowns: [] });
    await settle();
    expect(noticesOf(pane)).toMatchObject([{ severity, message: expect.stringContaining(headline) }]);
  });

  test('reports no values from the old picture while the next loads, and drops an overtaken reply', async () => {
    const { pane, host } = await openStore([ruled()]);
    host.held.add('describe');
    pane.form.edit({ width: '16' });
    const overtaken = host.last('describe');
    expect([pane.picture.value.layout.width, pane.current.value, pane.upToDate.value]).toEqual([32, undefined, false]);
    expect(pane.checked.value).toBeUndefined();
    pane.form.edit({ width: '8' });
    host.last('describe').answer();
    await settle();
    overtaken.answer();
    await settle();
    expect([overtaken.signal.aborted, pane.current.value.layout.width]).toEqual([true, 8]);
    expect(host.asked('remember').map(({ params }) => params.layout.width)).toEqual([8]);
  });

  test('keeps its picture under a refused layout, and says why to whoever waits for it', async () => {
    const { pane } = await openStore([ruled()]);
    pane.form.edit({ stride: '3' });
    expect([pane.problem.value.field, pane.current.value]).toEqual(['stride', undefined]);
    expect(pane.picture.value.layout.spec.stride).toBe(32);
    await expect(pane.settled()).rejects.toBe(pane.problem.value);
    pane.form.edit({ stride: '40' });
    await settle();
    expect((await pane.settled()).layout.spec.stride).toBe(40);
  });

  test('asks again when it catches a write, and shows any other refusal', async () => {
    const { pane, host } = await openStore([ruled()]);
    host.held.add('describe');
    pane.frame.value = 1;
    host.last('describe').fail(new Stale());
    await settle();
    expect([pane.problem.value, host.asked('describe').length]).toEqual([undefined, 3]);
    host.last('describe').fail(new Refusal('No permission.'));
    await settle();
    expect([pane.problem.value.message, pane.current.value]).toEqual(['No permission.', undefined]);
    host.held.clear();
    pane.frame.value = 2;
    await settle();
    expect([pane.problem.value, pane.current.value.info.index]).toEqual([undefined, 2]);
  });

  test('follows a file that goes and comes back with other bytes', async () => {
    const { pane, host } = await openStore([ruled()]);
    expect(host.last('watch').params.stamp).toBe('first');
    host.last('watch').answer({ stamp: 'gone', problem: 'The file is gone.' });
    await settle();
    expect([pane.absence.value, pane.current.value]).toEqual(['The file is gone.', undefined]);
    host.stamp = 'second';
    host.last('watch').answer({ stamp: 'second', size: 4096 });
    await settle();
    expect([pane.current.value.target.stamp, host.last('watch').params.stamp]).toEqual(['second', 'second']);
  });

  test("never reads one stop's memory with another stop's layout", async () => {
    const stop = (stamp, width) => ({ stamp, layout: { origin: 'mat', layout: { ...GREY, width }, notes: [] } });
    const { pane, host } = await openStore([{ isFile: false, state: stop('first', 32) }]);
    host.stamp = 'second';
    pane.frame.value = 1;
    await settle();
    expect(pane.picture.value.info.stamp).toBe('first');
    host.last('watch').answer(stop('second', 20));
    await settle();
    expect([pane.current.value.info.stamp, pane.current.value.layout.width]).toEqual(['second', 20]);
  });
});

describe('the notices of a comparison', () => {
  async function open(...findings) {
    const host = new FakeHost();
    host.handlers.findings = ({ target }) => ({
      findings: findings[target.side].map(severity => ({ id: 'stuck-bit', severity, message: severity })),
    });
    const { store } = await openStore([ruled(), ruled()], host);
    return { store, host, told: () => noticesOfTab(store).map(({ side, message }) => `${'AB'[side]} ${message}`) };
  }

  test.each([
    [[], ['warning', 'info'], ['B warning']],
    [['info'], ['error'], ['B error', 'A info']],
    [['warning'], ['warning'], ['A warning', 'B warning']],
  ])('with %j in A and %j in B are %j', async (ofA, ofB, expected) => {
    expect((await open(ofA, ofB)).told()).toEqual(expected);
  });

  test('begin with a side that is gone, whichever is lit', async () => {
    const { store, host, told } = await open(['warning'], []);
    const watch = host.asked('watch').findLast(({ params }) => params.source.side === 1);
    watch.answer({ stamp: 'gone', problem: 'is gone' });
    await settle();
    expect(told()).toEqual(['B is gone', 'A warning']);
    store.side.value = 1;
    expect(told()).toEqual(['B is gone', 'A warning']);
  });
});

describe('the panel', () => {
  test('folds in a cramped editor, and is as the user left it when there is room again', async () => {
    const { store } = await openStore([ruled()]);
    const shown = () => [store.panelShown.value, store.hasLayoutBar.value];
    store.cramped.value = true;
    expect(shown()).toEqual([false, true]);
    store.showPanel(true);
    expect(shown()).toEqual([true, false]);
    store.showPanel(false);
    store.cramped.value = false;
    expect(shown()).toEqual([true, false]);
  });

  test('has statistics worked out only while they show', async () => {
    const { store, host } = await openStore([ruled()]);
    store.fold('statistics', true);
    expect(host.last('statistics').signal.aborted).toBe(true);
    store.cramped.value = true;
    store.fold('statistics', false);
    await settle();
    expect(host.asked('statistics').length).toBe(1);
    store.showPanel(true);
    await settle();
    expect(host.asked('statistics').length).toBe(2);
  });

  test("keeps the sections' names of version 1", () => {
    const names = ['Layout', 'Difference', 'Display', 'Statistics', 'Noise', 'Pinned pixel', 'Bytes'];
    expect(sectionsStoredAs([...names, 'Unknown']).map(storedName)).toEqual(names);
  });
});

describe('B of Compare Layouts', () => {
  const MIPI = { format: 'pRCC', width: 32, height: 16 };

  async function open(a, b, handlers = {}) {
    const host = new FakeHost();
    Object.assign(host.handlers, handlers);
    const { store } = await openStore([{ start: { layout: a } }, { start: b }], host);
    return { store, host, layoutOfB: () => store.panes[1].form.stated.value.given };
  }

  test("takes the fix for A's layout, and is not remembered", async () => {
    const fix = { ...MIPI, stride: 64 };
    const { host, layoutOfB } = await open(
      MIPI,
      { layout: MIPI, avoidsCopy: true },
      { findings: () => ({ findings: [{ fix }] }) },
    );
    expect([layoutOfB(), host.asked('remember')]).toEqual([fix, []]);
  });

  test('takes the likeliest guess that is not A by another name', async () => {
    const a = { ...MIPI, format: 'RG12', packing: 'mipi' };
    const candidates = [
      guess(MIPI, 0.8, { colourOrder: 0.99 }),
      guess({ ...MIPI, format: 'pBCC' }, 0.8, { colourOrder: 0.01 }),
      guess({ ...MIPI, format: 'MBRC' }, 0.1, { colourOrder: 0.9 }),
    ];
    const { layoutOfB } = await open(a, { layout: a, avoidsCopy: true }, { detect: () => ({ candidates }) });
    expect(layoutOfB()).toEqual({ ...MIPI, format: 'MBRC' });
  });

  test.each(['Y16', 'GREY', 'pRCC', 'NV12', 'YUYV', 'RGB3'])(
    'with no guess, reads the rows of %s otherwise',
    async format => {
      const a = { ...MIPI, format };
      const { store } = await open(a, { layout: a, avoidsCopy: true }, { detect: () => ({ candidates: [] }) });
      const [ofA, ofB] = store.panes.map(pane => pane.current.value.layout);
      expect([ofB.width, ofB.frameBytes, ofB.format.model]).toEqual([32, ofA.frameBytes, ofA.format.model]);
      expect(ofB.spec).not.toEqual(ofA.spec);
    },
  );

  test.each([
    ['was given', { layout: MIPI }],
    ["differs from A's", { layout: GREY, avoidsCopy: true }],
  ])('keeps a layout that %s', async (_, start) => {
    const { host, layoutOfB } = await open(MIPI, start);
    expect([layoutOfB(), host.asked('detect')]).toEqual([start.layout, []]);
  });

  test('keeps what the user types while the search runs', async () => {
    const { store, host, layoutOfB } = await open(MIPI, { layout: MIPI, avoidsCopy: true });
    expect(store.comparison.seeksOther.value).toBe(true);
    store.panes[1].form.edit({ height: '8' });
    host.last('detect').answer({ candidates: [guess(GREY, 0.9)] });
    await settle();
    expect([layoutOfB(), store.comparison.seeksOther.value]).toEqual([{ ...MIPI, height: 8 }, false]);
  });
});

describe('the display', () => {
  async function savedDisplay(store, host) {
    void saveForFolder(store);
    await settle();
    return host.last('saveForFolder').params.display;
  }

  test("has its levels in B's own depth where B is marked, counted and saved", async () => {
    const { store, host } = await openStore(['Y12 ', 'Y10 '].map(format => ruled({ ...GREY, format })));
    store.adjust({ black: 256, white: 4095, clipping: true });
    store.side.value = 1;
    await settle();
    expect(store.panes.map(pane => pane.current.value.overlay.level)).toEqual([4095, 1023]);
    expect(host.last('statistics').params.white).toBe(1023);
    expect(await savedDisplay(store, host)).toEqual({ black: 64, white: 1023 });
  });

  test('of a comparison is turned as the viewer was, whatever the rule says', async () => {
    const rule = { ...ruled().rule, display: { rotate: 90, black: 16 } };
    const { store } = await openStore([{ rule, start: { orientation: { rotate: 0, mirror: true } } }, ruled()]);
    followRule(store);
    expect(store.display.value).toMatchObject({ rotate: 0, mirror: true, black: 16 });
  });

  test.each([
    ['.rawbuf.json', undefined],
    ['../.rawbuf.json', { rotate: 90 }],
  ])('that %s gives is not lost to a new rule', async (origin, offered) => {
    const { store, host } = await openStore([{ rule: { ...ruled().rule, origin, display: { rotate: 90 } } }]);
    followRule(store);
    expect(await savedDisplay(store, host)).toEqual(offered);
  });
});

describe('an edit to the rule', () => {
  const ruleOf = (width, display = {}) => ({ rule: { ...ruled({ ...GREY, width }).rule, display } });

  async function open(restored?) {
    const { store, pane, host } = await openStore([ruleOf(32, { black: 16, white: 200 })]);
    followRule(store, restored);
    const edit = ruling => {
      host.last('rule').answer({ stamp: JSON.stringify(ruling), ...ruling });
      return settle();
    };
    return { store, pane, host, edit };
  }

  test('is followed by the layout and by each setting that the user has left alone', async () => {
    const { store, pane, host, edit } = await open();
    store.adjust({ white: 180 });
    await edit(ruleOf(16, { black: 20, white: 220, rotate: 90 }));
    expect([pane.current.value.layout.width, host.asked('remember')]).toEqual([16, []]);
    expect(store.display.value).toMatchObject({ black: 20, white: 180, rotate: 90 });
  });

  test("is only offered beside the user's own layout", async () => {
    const { pane, edit } = await open();
    pane.form.edit({ width: '8' });
    await edit(ruleOf(16));
    expect([pane.current.value.layout.width, pane.form.offers.value.map(({ layout }) => layout.width)]).toEqual([
      8,
      [16],
    ]);
  });

  test('that breaks it changes nothing, and one that removes it starts the guesses', async () => {
    const { store, pane, edit } = await open();
    await edit({ ruleError: 'Line 3.' });
    expect([pane.current.value.layout.width, store.display.value.black]).toEqual([32, 16]);
    expect(noticesOf(pane)).toMatchObject([{ message: 'Line 3.' }]);
    await edit({});
    expect([noticesOf(pane), pane.guesses.running.value, store.display.value.black]).toEqual([[], true, 'auto']);
  });

  test('is read at once by Reset', async () => {
    const { store, host, edit } = await open();
    await edit(ruleOf(32, { black: 16 }));
    store.adjust({ black: 3 });
    void resetDisplay(store);
    expect(host.last('rule').params.stamp).toBeUndefined();
    await edit(ruleOf(32, { black: 40 }));
    expect(store.display.value.black).toBe(40);
  });

  test('is not assumed for a tab that was stored without its rule', async () => {
    expect((await open({})).store.display.value.black).toBe('auto');
  });
});
