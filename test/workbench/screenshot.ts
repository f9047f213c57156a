import path from 'node:path';
import { packFrame } from '../../src/decode/pack';
import { sampleChart } from '../../src/export/sample-chart';
import { resolveLayout } from '../../src/layout/resolve';
import { Viewer } from './support/viewer';
import { Workbench } from './support/workbench';
import { projectRoot } from '../../scripts/support/paths';

const NAME = 'chart_1920x1080_pRCC.raw';
const LAYOUT = { format: 'pRCC', width: 1920, height: 1080 };

/** Takes the README's picture, of the packaged extension in the real workbench. */
async function main(): Promise<void> {
  const files = { [NAME]: packFrame(resolveLayout(LAYOUT), sampleChart(LAYOUT.width, LAYOUT.height)) };
  const settings = { 'breadcrumbs.enabled': false };
  const workbench = await Workbench.open({ files, settings, viewport: { width: 1200, height: 660 } });
  try {
    const viewer = await Viewer.open(workbench, NAME, LAYOUT);
    await workbench.runCommand('View: Toggle Primary Side Bar Visibility');
    await viewer.settled();
    await viewer.hover(0.42, 0.53);
    await workbench.page.screenshot({ path: path.join(projectRoot, 'media/screenshot.png') });
  } finally {
    await workbench.close();
  }
}

void main();
