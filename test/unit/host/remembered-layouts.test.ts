import { expect, test } from 'vitest';
import { RememberedLayouts } from '../../../src/host/remembered-layouts';

const LAYOUT = { format: 'pRCC', width: 4056, height: 3040, stride: 6112 };

function remembering(value) {
  const storage = { value, get: () => storage.value, update: async (_, next) => void (storage.value = next) };
  return { storage, layouts: new RememberedLayouts(storage) };
}

test('version 1 is read, past a damaged entry', () => {
  const files = [null, { uri: 'file:///b', layout: 3 }, { uri: 'file:///a', size: 9, layout: LAYOUT }];
  const { layouts } = remembering({ version: 1, files });
  expect([layouts.get('file:///a'), layouts.get('file:///b')]).toEqual([LAYOUT, undefined]);
});

test.each([undefined, 'junk', [], { version: 1, files: 4 }])('%j is replaced by working state', async damaged => {
  const { layouts } = remembering(damaged);
  await layouts.set('file:///a', 9, LAYOUT);
  expect(layouts.get('file:///a')).toEqual(LAYOUT);
});

test("a later release's state is left as it is", async () => {
  const { storage, layouts } = remembering({ version: 2, other: 1 });
  await layouts.set('file:///a', 9, LAYOUT);
  expect(storage.value).toEqual({ version: 2, other: 1 });
});

test("a debugger's expressions are kept beside their numbers, until a layout has none", async () => {
  const { layouts } = remembering(undefined);
  await layouts.set('debug:/a/p', 0, LAYOUT, { stride: 'fmt.bytesperline' });
  expect([layouts.get('debug:/a/p'), layouts.expressions('debug:/a/p')]).toEqual([
    LAYOUT,
    { stride: 'fmt.bytesperline' },
  ]);
  await layouts.set('debug:/a/p', 0, LAYOUT);
  expect(layouts.expressions('debug:/a/p')).toBeUndefined();
});
