import fs from 'node:fs';
import { expect, test } from 'vitest';
import { useCli } from '../../support/cli';
import { dataPath, hasData } from '../../support/data';

const cliIn = useCli();

test.runIf(hasData('field/cases.json')).each([
  ['bus-two-bits-off.bin', 'YUYV', 'bus-shift', /^Every byte is shifted up by 2 bits/],
  [
    'bit-errors-in-bars.bin',
    'RG12',
    'pattern-errors',
    /7 pixels of 138,240 .* at \(216, 30\)\. 7 bits .*always bit 2\./,
  ],
])('inspect names the one fault of %s', (file, format, id, message) => {
  const cli = cliIn({ 'dump.bin': fs.readFileSync(dataPath(`field/${file}`)) });
  const { findings } = cli.json(`inspect dump.bin --format ${format} --size 432x320`);
  expect(findings).toMatchObject([{ id, severity: 'warning', message: expect.stringMatching(message) }]);
  expect(findings[0].fix).toBeUndefined();
});
