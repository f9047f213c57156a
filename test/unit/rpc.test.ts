import { expect, test } from 'vitest';
import { Refusal } from '../../src/errors';
import { Peer } from '../../src/rpc';

function connect(handlers) {
  const client = new Peer(message => queueMicrotask(() => server.receive(message)), {});
  const server = new Peer(message => queueMicrotask(() => client.receive(message)), handlers);
  return { client, server };
}

test('a handler that throws rejects the call with its cause', async () => {
  const { client } = connect({ fail: () => Promise.reject(new Refusal('Too wide.', 'width')) });
  await expect(client.call('fail', null)).rejects.toMatchObject({ message: 'Too wide.', field: 'width' });
  await expect(client.call('constructor', null)).rejects.toThrow('Unknown request');
});

test('cancelling rejects the call and stops the work', async () => {
  let stopped;
  const workStopped = new Promise(resolve => (stopped = resolve));
  const { client } = connect({ slow: (_, signal) => new Promise(() => signal.addEventListener('abort', stopped)) });
  const request = new AbortController();
  const call = client.call('slow', null, request.signal);
  request.abort(new Error('superseded'));
  await expect(call).rejects.toThrow('superseded');
  await workStopped;
});

test('closing settles calls that are waiting', async () => {
  const { client } = connect({ never: () => new Promise(() => undefined) });
  const call = client.call('never', null);
  client.close(new Error('gone'));
  await expect(call).rejects.toThrow('gone');
});

test('malformed messages leave the channel working', async () => {
  const { client, server } = connect({ echo: value => value });
  for (const junk of [null, 7, 'x', {}, { id: 1 }, { id: 99, kind: 'reply' }, { id: 98, kind: '?' }])
    server.receive(junk);
  expect(await client.call('echo', 5)).toBe(5);
});
