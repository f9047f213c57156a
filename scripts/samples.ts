import fs from 'node:fs';
import path from 'node:path';
import { packFrame } from '../src/decode/pack';
import { sampleChart } from '../src/export/sample-chart';
import { resolveLayout } from '../src/layout/resolve';
import { samplesFolder } from './support/paths';

const width = 1920;
const height = 1080;
const samples = sampleChart(width, height);

fs.mkdirSync(samplesFolder, { recursive: true });
for (const format of ['RG12', 'pRCC', 'MBRC']) {
  const file = path.join(samplesFolder, `chart_${width}x${height}_${format}.raw`);
  fs.writeFileSync(file, packFrame(resolveLayout({ format, width, height }), samples));
}
console.log(`Samples are in ${samplesFolder}`);
