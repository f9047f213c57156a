import { expect, test } from 'vitest';
import { kindOf, pointeeOf } from '../../../../src/editor/debugger/values';

test.each([
  ['uint8_t *', '0xffff800000000011', 0xffff800000000011n],
  ['char *', '0x4052a0 "0x10 (a) 0x20"', 0x4052a0n],
  ['const uint8_t * const restrict', '0x404040 <pool+32> ""', 0x404040n],
  ['uint8_t *&', '@0x7ffe10: 0x4052a0 ""', 0x4052a0n],
  ['uint8_t (*)[64]', '(uint8_t (*)[64]) 0x4052a0', 0x4052a0n],
  ['*mut u8', '0x00000000004052A0', 0x4052a0n],
  ['gpointer', '0x4052a0', 0x4052a0n],
  [undefined, '0x4052a0', 0x4052a0n],
  ['void *', '0x0', 0n],
  ['void *', '<null>', 0n],
  ['uint8_t *', '"0x10"', 0x99n],
  ['uint8_t *', '<optimized out>', undefined],
])('%s printed as %s is a pointer', (type, value, address) => {
  expect(kindOf({ type, value })).toBe('pointer');
  expect(pointeeOf({ type, value, memoryReference: '0x99' })).toBe(address);
});

test.each(['&(frame)', '1001'])('the reference %s is not taken for the pointee', memoryReference => {
  expect(pointeeOf({ value: '{...}', memoryReference })).toBeUndefined();
});

test.each([
  ['uint8_t [64]', '0x7ffe10', 'array'],
  ['uint16_t [4][8]', '[4]', 'array'],
  ['uint8_t *[4]', '[4]', 'array'],
  ['uint8_t (&)[64]', '{...}', 'array'],
  ['uint8_t []', '0x4052a8', 'array'],
  ['[u8; 64]', '{...}', 'array'],
  ['frame_t', '[64]', 'array'],
  ['int', '16', 'other'],
  ['const unsigned long', '0x10', 'other'],
  ['uint32_t', '0x10', 'other'],
  ['struct frame', '{data = 0x4052a0}', 'other'],
  ['std::vector<uint8_t *>', '{...}', 'other'],
  ['std::unique_ptr<uint8_t []>', '{...}', 'other'],
  ['&[u8]', '{...}', 'other'],
])('%s printed as %s is %s', (type, value, kind) => {
  expect(kindOf({ type, value })).toBe(kind);
});
