import { expect, test } from 'vitest';
import { framesOf, framesText, Timeline } from '../../src/timeline';

const finding = (id, severity = 'warning', y?) => ({
  id,
  severity,
  message: '',
  where: y && [{ x: 0, y, width: 9, height: 1 }],
});

function timelineOf(count, findingsOf) {
  const timeline = new Timeline();
  for (let frame = 0; frame < count; frame++)
    timeline.add({ means: { Y: 1 }, findings: findingsOf(frame).filter(Boolean) });
  return timeline;
}

test('what is true of the whole capture does not drown the one frame in a hundred', () => {
  const timeline = timelineOf(100, frame => [
    finding('stuck-bit'),
    finding('blank-rows', 'warning', frame === 70 ? 5 : 90),
    frame % 3 === 0 && finding('defect-pixels'),
    frame === 8 && finding('low-bits-zero', 'info'),
    frame === 41 && finding('clipped'),
  ]);
  expect([...timeline.marks().keys()]).toEqual([41, 70]);
  expect(timeline.standing().map(({ frames }) => frames.length)).toEqual([100, 99, 34, 1]);
  expect(framesOf(timeline.select().selection)).toEqual(
    [...Array(100).keys()].filter(frame => frame !== 41 && frame !== 70),
  );
  expect(timeline.select().notes).toContain(
    'Nearly every frame has stuck-bit and blank-rows, which the figures include.',
  );
  timeline.cut(70);
  expect([...timeline.marks().keys()]).toEqual([41]);
});

test('a fault of every second frame is still marked', () => {
  const timeline = timelineOf(6, frame => [frame % 2 && finding('stuck-bit')]);
  expect(framesText([...timeline.marks().keys()])).toBe('frames 1, 3 and 5');
  expect(framesText([0, 1], ['a1', 'a2'])).toBe("'a1' to 'a2'");
  expect(framesText([3, 17, 18, 19])).toBe('frames 3 and 17–19');
});
