import { Viewer } from '../workbench/support/viewer';
import { Workbench } from '../workbench/support/workbench';
import { CAPTURE_NAME, distinctFrames } from './capture';
import { median, percentile, reportLimit } from './report';

const FRAMES = 400;
const SCREEN_FRAME_MS = 1000 / 60;

/** Runs in the webview. It hovers while the timeline fills in, and again when all is done. */
const HOVERS = `(async () => {
  const canvas = document.querySelector('rawbuf-picture-view > canvas');
  const { capture, host } = document.querySelector('rawbuf-app').store;
  const box = canvas.getBoundingClientRect();
  let moves = 0;
  const hover = () => new Promise(done => {
    const observer = new MutationObserver(() => (observer.disconnect(), done()));
    observer.observe(document.querySelector('rawbuf-tooltip'), { subtree: true, childList: true, characterData: true });
    const clientX = box.left + box.width * (0.3 + (moves++ % 40) / 100);
    canvas.dispatchEvent(new PointerEvent('pointermove', { clientX, clientY: box.top + box.height / 2 }));
  });
  const times = async (goesOn, each) => {
    const found = [];
    while (goesOn(found.length)) {
      await new Promise(requestAnimationFrame);
      const start = performance.now();
      await each();
      found.push(performance.now() - start);
    }
    return found;
  };
  await times(() => capture.scan.done.value === 0, () => undefined);
  const checking = await times(() => !capture.scan.isComplete.value, hover);
  const measuring = await times(() => !capture.noise.value, hover);
  const idle = await times(count => count < 100, hover);
  const empty = await times(count => count < 100, () => host.call('nothing', null).catch(() => undefined));
  return { checking, measuring, idle, empty };
})()`;

export async function benchTimeline(): Promise<void> {
  const frames = distinctFrames();
  const bytes = Buffer.concat(Array.from({ length: FRAMES }, (_, frame) => frames[frame % frames.length]));
  const workbench = await Workbench.open({ files: { [CAPTURE_NAME]: bytes } });
  try {
    const viewer = await Viewer.open(workbench, CAPTURE_NAME);
    await viewer.settled();
    const { checking, measuring, idle, empty } = await viewer.canvas.evaluate(HOVERS);
    const allowed = median(empty) + 2 * SCREEN_FRAME_MS;
    const phases = {
      'while the timeline fills in': checking,
      'while the noise is measured': measuring,
      afterwards: idle,
    };
    for (const [phase, times] of Object.entries(phases))
      reportLimit(`Hover to tooltip ${phase}, 95th percentile`, percentile(times, 0.95), 'ms', allowed);
  } finally {
    await workbench.close();
  }
}
