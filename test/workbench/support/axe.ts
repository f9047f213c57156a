import axe from 'axe-core';
import type { Viewer } from './viewer';

export async function seriousViolations(viewer: Viewer) {
  await viewer.canvas.evaluate(`void (function () { ${axe.source} }).call(window)`);
  const { violations } = await viewer.canvas.evaluate(() => window.axe.run(document, { iframes: false }));
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .map(
      ({ id, nodes }) =>
        `${id}: ${nodes.map(({ target, failureSummary }) => `${target} ${failureSummary}`).join('; ')}`,
    );
}
