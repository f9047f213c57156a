import fs from 'node:fs';
import { expect } from 'vitest';
import { test } from './support/test';
import { Viewer } from './support/viewer';

const SIDE = 64;

function dump(Samples, valueAt: (x: number, y: number) => number, width = SIDE) {
  const samples = Samples.from({ length: width * SIDE }, (_, at) => valueAt(at % width, Math.floor(at / width)));
  return new Uint8Array(samples.buffer);
}

/** Stripes of equal height, from the top. */
function stripes(Samples, values: number[]) {
  return dump(Samples, (_, y) => values[Math.floor((y * values.length) / SIDE)]);
}

/** Opens the first of the dumps, each given with its fields for `.rawbuf.json`. */
async function open(openWorkbench, dumps: Record<string, [Uint8Array, object]>) {
  const entries = Object.entries(dumps);
  const layouts = Object.fromEntries(
    entries.map(([name, [, fields]]) => [name, { width: SIDE, height: SIDE, ...fields }]),
  );
  const files = Object.fromEntries(entries.map(([name, [bytes]]) => [name, bytes]));
  const rules = JSON.stringify({ version: 1, layouts });
  const viewer = await Viewer.open(await openWorkbench({ files: { ...files, '.rawbuf.json': rules } }), entries[0][0]);
  await viewer.settled();
  return viewer;
}

/** Types into the Display section's boxes, or chooses from its lists. */
async function adjust({ view }: Viewer, settings: Record<string, string | number>) {
  for (const [label, value] of Object.entries(settings)) {
    const control = view.getByLabel(label, { exact: true });
    if (typeof value === 'string') await control.selectOption(value);
    else await control.fill(String(value)).then(() => control.press('Tab'));
  }
}

/** The colour in the middle of each stripe of a fitted picture, as one number if it is a grey. */
async function stripeColours(viewer: Viewer, count: number) {
  await viewer.settled();
  const { width, height } = await viewer.canvas.boundingBox();
  const places = Array.from(
    { length: count },
    (_, at) => 0.5 + ((at + 0.5) / count - 0.5) * Math.min(1, width / height),
  );
  const colours = await Promise.all(places.map(down => viewer.colourAt(0.5, down)));
  return colours.map(colour => (new Set(colour).size === 1 ? colour[0] : colour));
}

function figures({ view }: Viewer, table: string, row: string) {
  return view.locator(`table.${table} tr`, { hasText: row }).locator('td').allInnerTexts();
}

const FLOAT = { format: 'Y16', depth: 32, sample: 'float' };
const floats = stripes(Float32Array, [0.25, 0.25, 0.75, 0.75, NaN, NaN, Infinity, -Infinity]);

test('floats have levels of their own, and NaN and infinities are marked and counted apart', async ({
  openWorkbench,
}) => {
  const viewer = await open(openWorkbench, {
    'depth.raw': [floats, FLOAT],
    'finite.raw': [stripes(Float32Array, [-3.5, 1e6]), FLOAT],
  });
  await expect.poll(() => figures(viewer, 'summary', 'mean')).toEqual(['0.5']);
  const counts = await Promise.all(['NaN', '±∞', 'clip'].map(row => figures(viewer, 'summary', row)));
  expect(counts).toEqual([['1,024'], ['1,024'], []]);
  expect(await viewer.view.getByLabel('Legend').innerText()).toMatch(/NaN\s+\+∞\s+−∞/);

  await adjust(viewer, { 'Black level': -0.25, 'White level': 0.55, Curve: 'linear' });
  const nan = [255, 0, 255];
  // 0.25 is 0.5 / 0.8 of the way up.
  expect(await stripeColours(viewer, 8)).toEqual([159, 159, 255, 255, nan, nan, [255, 200, 0], [0, 200, 255]]);
  await expect.poll(() => figures(viewer, 'summary', 'clip')).toEqual(['50.00']);

  await viewer.goTo(1, 2);
  const offsets = [516, 517, 518, 519];
  expect(await viewer.tooltip()).toMatchObject({ values: [0.25], offsets, bytes: [0, 0, 0x80, 0x3e] });
  await expect.poll(() => viewer.view.locator('.pinned-byte').allInnerTexts()).toEqual(['00', '00', '80', '3E']);
  await viewer.view.locator('[data-offset="523"]').click();
  await viewer.view.locator('.pinned caption', { hasText: '(2, 2)' }).waitFor();

  const finite = await Viewer.open(viewer.workbench, 'finite.raw');
  expect(await stripeColours(finite, 2)).toEqual([0, 255]);
  expect(await finite.view.getByLabel('Legend').count()).toBe(0);
});

test('a companded frame shows shadows and lamps together, with codes and linear values', async ({ openWorkbench }) => {
  const decompand = '0:0,2048:2048,3072:67584,4095:1048575';
  const viewer = await open(openWorkbench, {
    'hdr.raw': [stripes(Uint16Array, [16, 256, 2560, 4095]), { format: 'Y12', decompand }],
  });
  expect(await viewer.view.getByLabel('Curve').inputValue()).toBe('log');
  await adjust(viewer, { 'Black level mode': 'off', 'White level mode': 'off', Stops: 20 });
  // 255 log2(1 + linear) / 20
  expect(await stripeColours(viewer, 4)).toEqual([52, 102, 192, 255]);
  await adjust(viewer, { Curve: 'linear', 'White level': 4 * 34816 });
  expect(await stripeColours(viewer, 4)).toEqual([0, 0, 64, 255]);

  await viewer.view.getByText('Clipped is 3147 or more.').waitFor();
  expect(await figures(viewer, 'summary', 'max')).toEqual(['4095']);
  expect(await figures(viewer, 'linear', 'max')).toEqual(['1048575']);
  await viewer.goTo(0, 40);
  expect((await viewer.tooltip()).text).toContain('Y 2560 0xA00 linear 34816');
});

test('24-bit and signed samples are levelled over their own ranges', async ({ openWorkbench }) => {
  const wide = await open(openWorkbench, {
    'wide.raw': [stripes(Uint32Array, [16, 256, 0x400000, 0xffffff]), { format: 'Y16', depth: 24 }],
    'signed.raw': [stripes(Int16Array, [-32768, -16384, 16384, 32767]), { format: 'Y16', sample: 'signed' }],
  });
  await wide.view.locator('figcaption', { hasText: /≤16\s*8 bins to a stop/ }).waitFor();
  const plain = { 'Black level mode': 'off', 'White level mode': 'off', Curve: 'linear' };
  await adjust(wide, plain);
  expect(await stripeColours(wide, 4)).toEqual([0, 0, 64, 255]);
  await wide.view.locator('figcaption', { hasText: /65536 to a bin\s*16777215/ }).waitFor();

  const signed = await Viewer.open(wide.workbench, 'signed.raw');
  await signed.button(/^16-bit signed 64×64/).waitFor();
  await adjust(signed, plain);
  expect(await stripeColours(signed, 4)).toEqual([0, 64, 191, 255]);
  await signed.goTo(0, 20);
  expect((await signed.tooltip()).text).toContain('Y -16384 0xC000');
});

test('a mosaic is picked by name, and each channel has its view and its figures', async ({ openWorkbench }) => {
  const levels = { R: 200, G: 120, B: 60, I: 30 };
  const bytes = dump(Uint8Array, (x, y) => levels[['BGRG', 'GIGI', 'RGBG', 'GIGI'][y % 4][x % 4]]);
  const viewer = await open(openWorkbench, { 'mosaic.raw': [bytes, { format: 'GREY' }] });
  await viewer.view.getByText('Overrides and padding').click();
  await viewer.field('cfa').selectOption({ label: 'RGB-IR 4x4' });
  await expect.poll(() => figures(viewer, 'summary', 'max')).toEqual(['200', '120', '60', '30']);
  await adjust(viewer, {
    'Black level mode': 'off',
    'White level mode': 'off',
    'White balance mode': 'off',
    Curve: 'linear',
  });
  expect(await stripeColours(viewer, 1)).toEqual([[200, 120, 60]]);
  for (const [channel, level] of Object.entries(levels)) {
    await adjust(viewer, { View: channel });
    expect(await stripeColours(viewer, 3)).toEqual([level, level, level]);
  }

  await adjust(viewer, { View: 'colour' });
  for (const label of ['RCCB', 'CMYG']) {
    await viewer.field('cfa').selectOption({ label });
    await expect.poll(() => viewer.notice()).toMatch(new RegExp(`${label}.*Colours are approximate`));
  }
  await adjust(viewer, { View: 'grey' });
  await expect.poll(() => viewer.notice()).not.toContain('approximate');
});

test('the form shows what applies, draws a stated packing, and steps through exposures', async ({ openWorkbench }) => {
  const bytes = dump(Uint32Array, (x, y) => x | ((100 + y) << 10) | (1023 << 20), 16);
  const viewer = await open(openWorkbench, { 'fpga.raw': [bytes, { format: 'pRCC', width: 32, height: 32 }] });
  const fields = () =>
    viewer.view.locator('.layout-form [name]:visible').evaluateAll(all => all.map(field => field.name));
  await expect.poll(fields).toEqual(['format', 'width', 'height', 'stride', 'offset', 'paste']);
  await viewer.view.getByText('Overrides and padding').click();
  for (const [format, expected] of Object.entries({
    NV12: ['planeOffsets'],
    grayf32le: ['sample'],
    Y10: ['sample', 'decompand'],
  })) {
    await viewer.fill({ format });
    const special = async () => (await fields()).filter(name => ['sample', 'decompand', 'planeOffsets'].includes(name));
    await expect.poll(special).toEqual(expected);
  }

  await viewer.field('packing').selectOption('other');
  await viewer.field('packing-text').fill('4le:9-0,18-9');
  await viewer.view.locator('.field-error', { hasText: 'bit 9 twice' }).waitFor();
  await viewer.fill({ 'packing-text': '4le:9-0,19-10,29-20', width: 48, interleave: 2 });
  const runs = await viewer.view.locator('.packing-diagram td').allInnerTexts();
  expect(runs).toEqual(['P0 7:0', 'P1 5:0', 'P0 9:8', 'P2 3:0', 'P1 9:6', 'unused', 'P2 9:4']);

  // Row 3 of the second exposure is stored row 7.
  await viewer.goTo(4, 3);
  await viewer.press('.');
  await expect.poll(() => viewer.tooltip()).toMatchObject({ values: [107], offsets: [7 * 64 + 5, 7 * 64 + 6] });
});

test('float tensors are compared by value', async ({ openWorkbench }) => {
  const tensor = (green: number) => dump(Float32Array, (x, y) => (x === 3 * 5 + 1 && y === 9 ? green : 0.5), 3 * SIDE);
  const layout = { format: 'rgbf32le' };
  const { workbench } = await open(openWorkbench, { 'a.raw': [tensor(0.5), layout], 'b.raw': [tensor(0.625), layout] });
  await workbench.runCommand('Rawbuf: Compare Raw Buffers');
  await workbench.pick('b.raw');
  await workbench.page.locator('.tab.active', { hasText: '↔' }).waitFor();
  const viewer = new Viewer(workbench, await workbench.webview());
  await viewer.view.getByText('1 pixel differs, by up to 0.125').waitFor();
  await viewer.press('j');
  await expect.poll(async () => (await viewer.tooltip()).text).toContain('B − A = R 0, G +0.125, B 0');
  expect((await viewer.tooltip()).text).toContain('G 0.625 0x3F200000 0x1B40: 00 00 20 3F');
});

test('in a narrow editor, a tall tooltip leaves its pixel in sight', async ({ openWorkbench }) => {
  const tensor = dump(Float32Array, () => 0.5, 3 * SIDE);
  const { workbench } = await open(openWorkbench, { 'a.raw': [tensor, { format: 'rgbf32le' }] });
  await workbench.runCommand('View: Split Editor Right');
  const viewer = new Viewer(workbench, await workbench.webview(1));
  await viewer.settled();
  await viewer.hover(0.5, 0.5);
  const [x, y] = await viewer.pagePoint(0.5, 0.5);
  const box = await viewer.view.locator('.tooltip').boundingBox();
  expect(Math.max(box.x - x, x - box.x - box.width, box.y - y, y - box.y - box.height)).toBeGreaterThan(0);
});

test('the export dialog keeps floats as they are', async ({ openWorkbench }) => {
  const { canvas, workbench } = await open(openWorkbench, { 'depth.raw': [floats, FLOAT] });
  const { page, folder } = workbench;
  const box = page.locator('.quick-input-widget');
  for (const [kind, questions, name] of [
    ['NPY', [], 'depth.npy'],
    ['Repack', ['which format', 'which stride'], 'depth_repacked.raw'],
  ] as const) {
    await canvas.press('x');
    await workbench.pick(kind);
    for (const question of questions) {
      await box.getByText(question).first().waitFor();
      await box.locator('.quick-input-box input').press('Enter');
    }
    await expect.poll(() => box.locator('.quick-input-box input').inputValue()).toContain(name);
    await box.getByRole('button', { name: 'OK' }).click();
    await expect.poll(() => fs.readdirSync(folder)).toContain(name);
  }
  const npy = fs.readFileSync(`${folder}/depth.npy`);
  expect(npy.toString('latin1', 0, 128)).toMatch(/'<f4'.*\(64, 64\)/);
  expect(npy.subarray(-floats.length).equals(floats)).toBe(true);
  expect(fs.readFileSync(`${folder}/depth_repacked.raw`).equals(floats)).toBe(true);
});

test('the export dialog offers DNG only for what a DNG can state', async ({ openWorkbench }) => {
  const bytes = stripes(Uint16Array, [100, 900]);
  const { workbench } = await open(openWorkbench, {
    'rccb.raw': [bytes, { format: 'Y10', cfa: 'RCCB' }],
    'infrared.raw': [bytes, { format: 'Y10', cfa: 'RGIB' }],
    'signed.raw': [bytes, { format: 'Y16', sample: 'signed' }],
  });
  const choices = workbench.page.locator('.quick-input-list .label-name').filter({ visible: true });
  for (const [name, dng] of Object.entries({ 'rccb.raw': ['DNG'], 'infrared.raw': [], 'signed.raw': [] })) {
    const viewer = await Viewer.open(workbench, name);
    await viewer.button(/^Export/).click();
    await expect.poll(() => choices.allInnerTexts()).toEqual(['PNG', 'TIFF', 'NPY', ...dng, 'CSV', 'Repack']);
    await workbench.page.locator('.quick-input-box input').press('Escape');
  }
});
