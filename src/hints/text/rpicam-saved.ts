import { alignUp } from '../../numbers';
import { count, first, loose, sections } from './patterns';
import { REQUEST_NOTE, type Statement } from './statement';

const COMMAND = /(?:rpicam|libcamera)-(vid|still|raw|jpeg|hello)(?= -)/g;
const COMMAND_LIMIT = 400;
const CODEC = loose`-codec =? ['"]?(yuv420)`;
const ENCODING = loose`(?:(?<![\w-])-e|-encoding) =? ['"]?(yuv420|rgb48|rgb)`;
const SIDES = [loose`(?<![a-z])-width =? (\d{1,9})`, loose`(?<![a-z])-height =? (\d{1,9})`];
const STILL_FORMATS: Record<string, string> = { yuv420: 'YUV420', rgb: 'BGR888', rgb48: 'BGR161616' };
const NOT_SAVED = 'The command did not save this stream as it is.';
const RAW_PADDING = 'rpicam-raw keeps the padding of each row. Its "Raw stream:" line gives the stride.';

/** libcamera logs every stream, and the command says which of them went into the file. */
export function markSavedStreams(text: string, statements: Statement[]): Statement[] {
  const commands = sections(text, COMMAND);
  const logs = commands.map((): Statement[] => []);
  const others: Statement[] = [];
  let index = -1;
  for (const statement of statements.toSorted((a, b) => a.at - b.at)) {
    while (index + 1 < commands.length && commands[index + 1].head.index < statement.at) index++;
    const isStream = /^(?:libcamera \(stream|rpicam(?:-raw| \(command\))?$)/.test(statement.origin);
    (index >= 0 && isStream ? logs[index] : others).push(statement);
  }
  return [...others, ...commands.flatMap(({ head, body }, at) => withSaved(head, body, logs[at]))];
}

function withSaved(head: RegExpExecArray, body: string, streams: Statement[]): Statement[] {
  const [program, app] = head;
  if (app === 'raw') {
    return streams.map(one => (one.planes ? one : { ...one, notes: [...(one.notes ?? []), RAW_PADDING] }));
  }
  const unsaved = (one: Statement): Statement => ({
    ...one,
    standing: 'upstream',
    notes: [NOT_SAVED, ...(one.notes ?? [])],
  });
  const options = body.slice(0, COMMAND_LIMIT);
  const encoding = first(app === 'vid' ? CODEC : ENCODING, options)?.[1].toLowerCase();
  if (encoding === undefined) return streams.map(unsaved);

  const format = STILL_FORMATS[encoding];
  // A still's configuration follows the viewfinder's. The second YUV stream of one is the low-resolution copy.
  const logged = streams.findLast(one => one.format === format && /^rpicam$|stream 0/.test(one.origin));
  const [width, height] = SIDES.map(side => count(first(side, options)?.[1]));
  const asked: Statement = {
    origin: program,
    standing: 'requested',
    at: head.index,
    format,
    ecosystem: 'libcamera',
    // 0 asks for the default.
    ...(width && height ? { width, height } : {}),
    notes: [REQUEST_NOTE],
  };
  const saved = { ...(logged ?? asked), origin: program };
  return [
    app === 'vid' ? withVideoStride(saved, body) : { ...saved, planes: undefined, padding: 'none' },
    ...streams.filter(one => one !== logged).map(unsaved),
  ];
}

/** rpicam-vid writes whole buffers, where rpicam-still leaves the padding out. */
function withVideoStride(stream: Statement, log: string): Statement {
  if (stream.planes || stream.width === undefined) return stream;
  const stride = alignUp(stream.width, /pisp|CFE/i.test(log) ? 128 : 64);
  const note =
    'rpicam-vid keeps the padding. Rows are taken to be rounded up to 64 bytes, or to 128 in the log of a Pi 5.';
  return { ...stream, planes: [{ stride }], notes: [...(stream.notes ?? []), note] };
}
