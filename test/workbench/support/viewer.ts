import type { FrameLocator } from 'playwright-core';
import type { Workbench } from './workbench';

/** One Rawbuf editor, used as a person would use it. Places are shares of the canvas, from 0 to 1. */
export class Viewer {
  constructor(
    readonly workbench: Workbench,
    readonly view: FrameLocator,
  ) {}

  static async open(workbench: Workbench, name: string, layout?) {
    const viewer = new Viewer(workbench, await workbench.openFile(name));
    if (layout) await viewer.fill(layout);
    return viewer;
  }

  get canvas() {
    return this.view.locator('rawbuf-picture-view > canvas').first();
  }

  /** The panel's, which is the chosen side's. With the panel folded, the layout bar's. */
  field(name: string) {
    return this.view.locator(`[name=${name}]:not(rawbuf-app:has(rawbuf-side-panel) .layout-bar *)`).first();
  }

  button(name: string | RegExp) {
    return this.view.getByRole('button', { name, exact: true });
  }

  notice() {
    return this.view.locator('rawbuf-notice-line').innerText();
  }

  async fill(fields) {
    for (const [name, value] of Object.entries(fields)) {
      await this.field(name).fill(String(value));
      if (name === 'format') await this.field(name).press('Tab');
    }
    await this.settled();
  }

  async press(...keys: string[]) {
    for (const key of keys) {
      // A key comes back from VS Code as a command. Ctrl+C and Ctrl+V are the page's own.
      const command = key.startsWith('ControlOrMeta+') ? undefined : await this.nextCommand();
      await this.canvas.press(key);
      await command?.evaluate(({ arrived }) => arrived);
    }
    await this.settled();
  }

  private nextCommand() {
    return this.canvas.evaluateHandle(() => ({
      arrived: new Promise<void>(done =>
        window.addEventListener('message', ({ data }) => data?.method === 'act' && done()),
      ),
    }));
  }

  /** Waits until every visible tile is drawn. */
  async settled() {
    await this.canvas.evaluate(() => new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done))));
    await this.canvas.and(this.view.locator('[aria-busy=false]')).waitFor();
  }

  async goTo(x: number, y: number) {
    await this.answer('g', `${x}, ${y}`);
    await this.view
      .locator('.tooltip caption', { hasText: `(${x}, ${y})` })
      .first()
      .waitFor();
    await this.settled();
  }

  /** Opens the box that `key` brings up, and answers it. */
  async answer(key: string, text: string) {
    await this.canvas.press(key);
    await this.view.locator('.go-to input').fill(text);
    await this.workbench.page.keyboard.press('Enter');
  }

  /**
   * The share of the editor's area that the canvases have, less what the panel and the guesses cover. One whose middle
   * is covered by anything counts for nothing.
   */
  canvasShare() {
    return this.view.locator('rawbuf-picture-view > canvas').evaluateAll(canvases => {
      const covers = [...document.querySelectorAll('rawbuf-side-panel, main .guess')];
      const areas = canvases.map(canvas => {
        const { x, y, width, height, right, bottom } = canvas.getBoundingClientRect();
        if (document.elementFromPoint(x + width / 2, y + height / 2) !== canvas) return 0;
        return covers.reduce((area, cover) => {
          const box = cover.getBoundingClientRect();
          const across = Math.min(right, box.right) - Math.max(x, box.x);
          const down = Math.min(bottom, box.bottom) - Math.max(y, box.y);
          return area - Math.max(0, across) * Math.max(0, down);
        }, width * height);
      });
      return areas.reduce((sum, area) => sum + area) / (innerWidth * innerHeight);
    });
  }

  async pagePoint(across: number, down: number) {
    const box = await this.canvas.boundingBox();
    return [Math.floor(box.x + across * box.width), Math.floor(box.y + down * box.height)] as const;
  }

  /** Comes in from outside the canvas, so that the tooltip that appears is the one for this place. */
  async hover(across: number, down: number) {
    const { mouse } = this.workbench.page;
    await this.view.locator('rawbuf-toolbar .spacer').hover({ force: true });
    await this.view.locator('.tooltip').waitFor({ state: 'detached' });
    await mouse.move(...(await this.pagePoint(across, down)));
    return this.tooltip();
  }

  async tooltip() {
    const [[caption], channels, values, offsets, bytes, text] = await this.view
      .locator('.tooltip')
      .evaluate(tooltip => [
        ...['caption', '.channel', '.value', '.offset', '.byte'].map(selector =>
          [...tooltip.querySelectorAll(selector)].map(cell => cell.textContent.trim()),
        ),
        tooltip.innerText.replace(/\s+/g, ' '),
      ]);
    const [x, y] = caption.match(/\d+/g).map(Number);
    const numbers = {
      values: values.map(Number),
      offsets: offsets.map(Number),
      bytes: bytes.map(byte => parseInt(byte, 16)),
    };
    return { x, y, channels, ...numbers, text };
  }

  colourAt(across: number, down: number) {
    return this.canvas.evaluate(
      (canvas, [x, y]) => [
        ...canvas
          .getContext('2d')
          .getImageData(x * canvas.width, y * canvas.height, 1, 1)
          .data.slice(0, 3),
      ],
      [across, down],
    );
  }
}
