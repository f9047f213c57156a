// Takes the manual's pictures from generated samples, in the real workbench. Arguments name the ones to take.

import fs from 'node:fs';
import path from 'node:path';
import { outputFolder, projectRoot } from '../../scripts/support/paths';
import { levelsOf } from '../../src/analysis/measure/levels';
import { packFrame } from '../../src/decode/pack';
import { planExport } from '../../src/export';
import { sampleChart } from '../../src/export/sample-chart';
import { deflate } from '../../src/host/deflate';
import { resolveLayout } from '../../src/layout/resolve';
import { frameOf } from '../support/frames';
import { scatter } from '../support/reference';
import { DebugViews, WINDOW } from '../workbench/debugger/debug-views';
import { Viewer } from '../workbench/support/viewer';
import { Workbench } from '../workbench/support/workbench';
import { SYMPTOMS } from './symptoms';

const LAYOUT = { format: 'pRCC', width: 1280, height: 720 };
const SMALL = { format: 'pRCC', width: 640, height: 360 };
const chart = sampleChart(LAYOUT.width, LAYOUT.height);
const packed = (spec, samples = chart) => packFrame(resolveLayout({ ...LAYOUT, ...spec }), samples);

function barsWithErrors() {
  const bars = chart.map((_, at) => {
    const [x, y] = [at % LAYOUT.width, Math.floor(at / LAYOUT.width)];
    return 4095 * (([7, 3, 6, 2, 5, 1, 4, 0][Math.floor((8 * x) / LAYOUT.width)] >> ((x & 1) + (y & 1))) & 1);
  });
  for (let error = 0; error < 14; error++)
    bars[scatter(error, 1, LAYOUT.height) * LAYOUT.width + scatter(error, 2, LAYOUT.width)] ^= 0x20;
  return packed({}, bars);
}

/** The exposure settles, one transfer stops short, and one frame comes twice. */
function capture() {
  const small = sampleChart(SMALL.width, SMALL.height);
  const frames = Array.from({ length: 60 }, (_, frame) => {
    const gain = 1 - 0.6 * Math.exp(-frame / 6);
    return packed(
      SMALL,
      small.map((value, at) => 250 + gain * (value - 256) + scatter(at, frame, 13)),
    );
  });
  frames[23].fill(0, (frames[23].length * 2) / 3);
  return Buffer.concat(frames.with(45, frames[44]));
}

const FILES = {
  'chart_1280x720_pRCC.raw': packed({}),
  'dump.bin': packed({ format: 'MBRC', stride: 2048 }),
  'frame_1280x720_pRCC.raw': packed({ stride: 1923 }),
  'bars_1280x720_pRCC.raw': barsWithErrors(),
  'reference_1280x720_RG12.raw': packed(
    { format: 'RG12' },
    chart.map((value, at) => (at % 1280 >= 1024 && at > 400 * 1280 ? value ^ 8 : value)),
  ),
  'capture_640x360_pRCC.raw': capture(),
  'grab.py': `import numpy as np


def grab():
    y, x = np.mgrid[:240, :320]
    hill = np.exp(-((x - 130) ** 2 + (y - 110) ** 2) / 3000)
    depth = (2000 + 4 * x - 900 * hill).astype(np.uint16)
    breakpoint()
    return depth


grab()
`,
  '.vscode/launch.json': JSON.stringify({
    configurations: [
      {
        name: 'grab',
        type: 'debugpy',
        cwd: '${workspaceFolder}',
        request: 'launch',
        program: '${workspaceFolder}/grab.py',
        console: 'internalConsole',
      },
    ],
  }),
};

async function opened(workbench: Workbench, name: string, says?: string) {
  const viewer = await Viewer.open(workbench, name);
  await workbench.runCommand('View: Close Primary Side Bar');
  if (says) await viewer.view.locator('rawbuf-notice-line', { hasText: says }).waitFor({ timeout: 60_000 });
  await viewer.settled();
  return viewer;
}

const SHOTS: Record<string, (workbench: Workbench) => Promise<unknown>> = {
  'media/screenshot.jpg': async workbench => (await opened(workbench, 'chart_1280x720_pRCC.raw')).hover(0.42, 0.53),
  'media/diagnosis.jpg': workbench => opened(workbench, 'frame_1280x720_pRCC.raw', 'bytes apart'),
  'docs/images/unknown.jpg': workbench => opened(workbench, 'dump.bin', 'uess'),
  'docs/images/pattern.jpg': async workbench => {
    const viewer = await opened(workbench, 'bars_1280x720_pRCC.raw', '14');
    await viewer.button('Show').first().click();
    await viewer.press('0');
  },
  'docs/images/timeline.jpg': async workbench => {
    const viewer = await opened(workbench, 'capture_640x360_pRCC.raw');
    await viewer.view
      .getByRole('button', { name: /2 faulty/ })
      .first()
      .click({ timeout: 60_000 });
    await viewer.view.locator('rawbuf-notice-line', { hasText: 'zeros' }).waitFor();
  },
  'docs/images/compare.jpg': async workbench => {
    await Viewer.open(workbench, 'chart_1280x720_pRCC.raw').then(viewer => viewer.settled());
    await workbench.explorerItem('reference_1280x720_RG12.raw').click({ modifiers: ['Control'] });
    await workbench.explorerItem('reference_1280x720_RG12.raw').click({ button: 'right' });
    await workbench.chooseFromMenu('Compare Raw Buffers');
    await workbench.page.locator('.tab.active', { hasText: /Compare|↔/ }).waitFor();
    const viewer = new Viewer(workbench, await workbench.webview());
    await workbench.runCommand('View: Close Primary Side Bar');
    await viewer.view.locator('.verdict', { hasText: 'differ' }).waitFor();
    await viewer.hover(0.85, 0.6);
  },
  'docs/images/debugger.jpg': async workbench => {
    const debug = new DebugViews(workbench);
    await workbench.runCommand('View: Show Run and Debug');
    await debug.runToStop('grab', 'depth');
    await debug.chooseInMenu('variables', 'depth');
    const viewer = await debug.viewer('depth');
    await viewer.settled();
    await viewer.hover(0.4, 0.45);
  },
};

async function drawGallery(): Promise<void> {
  const { bytes, spec } = SYMPTOMS.greens;
  const { autoTone: tone } = await levelsOf(await frameOf(bytes, { ...spec, format: 'RG12' }));
  for (const [name, symptom] of Object.entries(SYMPTOMS)) {
    const request = { kind: 'png', look: { view: 'colour', tone } };
    const chunks = [];
    const plan = await planExport(await frameOf(symptom.bytes, symptom.spec), request, deflate);
    for await (const chunk of plan.chunks()) chunks.push(chunk);
    fs.writeFileSync(path.join(projectRoot, `docs/images/${name}.png`), Buffer.concat(chunks));
  }
}

async function main(names: string[]): Promise<void> {
  const isWanted = (file: string) => names.length === 0 || names.includes(path.parse(file).name);
  if (isWanted('gallery')) await drawGallery();
  const shots = Object.entries(SHOTS).filter(([file]) => isWanted(file));
  if (shots.length === 0) return;
  const settings = { ...WINDOW.settings, 'breadcrumbs.enabled': false };
  const workbench = await Workbench.open({ files: FILES, settings, viewport: { width: 1200, height: 660 } });
  try {
    for (const [file, arrange] of shots) {
      await arrange(workbench);
      await workbench.page.screenshot({ path: path.join(projectRoot, file), quality: 88 });
      await workbench.runCommand('View: Close All Editor Groups');
      await workbench.runCommand('Focus on Files Explorer');
    }
  } catch (error) {
    await workbench.page.screenshot({ path: path.join(outputFolder, 'manual/failure.png') });
    throw error;
  } finally {
    await workbench.close();
  }
}

void main(process.argv.slice(2));
