import { expect, onTestFinished } from 'vitest';
import { test } from './support/test';
import { Viewer } from './support/viewer';

const SIDE = 16;
const words = new Uint16Array(SIDE * SIDE).fill(0x013e);
const floats = Float32Array.from({ length: 4 * SIDE * SIDE }, (_, at) => -1.2345678e-20 * (1 + (at % 4)));
const files = {
  'words.raw': new Uint8Array(words.buffer),
  'floats.raw': new Uint8Array(floats.buffer),
  '.rawbuf.json': JSON.stringify({
    version: 1,
    layouts: {
      'words.raw': { format: 'Y16', width: SIDE, height: SIDE },
      'floats.raw': { format: 'rgbaf32le', width: SIDE, height: SIDE },
    },
  }),
};

/** The texts of the tooltip that reach outside it or the editor, or that something else hides. */
function cutTexts(viewer: Viewer) {
  return viewer.view.locator('.tooltip').evaluate(tooltip => {
    tooltip.style.pointerEvents = 'auto';
    const texts = document.createTreeWalker(tooltip, NodeFilter.SHOW_TEXT);
    const box = tooltip.getBoundingClientRect();
    const cut = [];
    while (texts.nextNode()) {
      const range = new Range();
      range.selectNode(texts.currentNode);
      const isSeen = ({ right, bottom }) =>
        right <= box.right &&
        bottom <= box.bottom &&
        tooltip.contains(document.elementFromPoint(right - 1, bottom - 1));
      if (range.toString().trim() && ![...range.getClientRects()].every(isSeen)) cut.push(range.toString());
    }
    tooltip.style.pointerEvents = '';
    return cut;
  });
}

test.for(['to the Right', 'Below'])(
  'no value is cut in a comparison, in a new group %s',
  async (split, { openWorkbench }) => {
    const workbench = await openWorkbench({ files });
    const { page } = workbench;
    const usual = page.viewportSize();
    onTestFinished(async () => void (page.isClosed() || (await page.setViewportSize(usual))));
    await page.setViewportSize({ width: 1280, height: 720 });
    await workbench.runCommand(`View: New Editor Group ${split}`);
    const compare = async (name: string, format: string) => {
      await (await Viewer.open(workbench, name)).settled();
      await workbench.runCommand('Rawbuf: Compare Layouts');
      await page.locator('.tab.active', { hasText: `Compare ${name}` }).waitFor();
      const viewer = new Viewer(workbench, await workbench.webview(1));
      await viewer.settled();
      const form = viewer.view.getByRole('form', { name: 'Layout of B' });
      for (const [field, value] of Object.entries({ format, width: SIDE, height: SIDE }))
        await form.locator(`[name=${field}]`).fill(String(value));
      await viewer.goTo(5, 9);
      await viewer.view.locator('.tooltip .delta').waitFor();
      await expect.poll(() => viewer.view.locator('.tooltip .crossing').count()).toBe(2);
      return viewer;
    };

    const grey = await compare('words.raw', 'Y10');
    expect((await grey.tooltip()).text).toContain('318 0x013E 0000 0001 0011 1110');
    expect(await cutTexts(grey)).toEqual([]);

    const colour = await compare('floats.raw', 'rgbaf32le');
    const pixel = [...floats.subarray(0, 4)];
    expect((await colour.tooltip()).values.map(Math.fround)).toEqual([...pixel, ...pixel]);
    expect(await cutTexts(colour)).toEqual([]);
    await page.setViewportSize({ width: 900, height: 560 });
    await colour.settled();
    await expect.poll(() => cutTexts(colour)).toEqual([]);
  },
);
