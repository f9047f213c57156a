import { libcameraColour, v4l2Colour } from './colour';
import { count, COUNT, first, loose, sections, SIZE } from './patterns';
import { REQUEST_NOTE, type Statement } from './statement';

const COMMAND_LIMIT = 400;

// One dash is enough, since word processors turn two into a single long one.
const SETTINGS_OPTION = loose`(?:(-set-fmt-video|(?<![\w-])-v)|-stream|(?<![\w-])-s) =? ['"]?(?=[a-z]{4,12} =)`;
const SETTING =
  /^ ?([a-z-]{1,16}) ?= ?(?:['"]([^'",]{1,40})['"]|(0x[\da-f]{1,8}|\d{1,15}(?!\d|P\b)|[\w/]{1,40}(?:\\? -BE)?)(?:\\ )?)( ?,)?/i;

const YAVTA = /yavta(?= )/g;
const YAVTA_FORMAT = /(?: -f|-format)[ =]?([A-Z]\w{1,30})/;
const YAVTA_SIZE = new RegExp(`(?: -s|-size)[ =]?${SIZE}`);
const YAVTA_STRIDE = new RegExp(`-stride[ =]${COUNT}`);

/** The command lines of v4l2-ctl, cam and yavta. */
export function readCommands(text: string): Statement[] {
  return [...readSettingLists(text), ...readYavtaCommands(text)];
}

function readSettingLists(text: string): Statement[] {
  return sections(text, SETTINGS_OPTION, COMMAND_LIMIT).flatMap(({ head, body }): Statement[] => {
    const settings = readSettings(body);
    const number = (name: string): number | undefined => {
      const value = Number(settings.get(name));
      return Number.isSafeInteger(value) ? value : undefined;
    };
    const format = settings.get('pixelformat');
    const request = { at: head.index, width: number('width'), height: number('height'), notes: [REQUEST_NOTE] };
    if (format === undefined && (request.width === undefined || request.height === undefined)) return [];
    if (head[1] === undefined) {
      const colour = libcameraColour(settings.get('colorspace'));
      return [{ ...request, origin: 'cam (command)', standing: 'requested', format, ecosystem: 'libcamera', colour }];
    }
    // A small number is a position in the device's list of formats, which names nothing here.
    return [
      {
        ...request,
        origin: 'v4l2-ctl (command)',
        standing: 'requested',
        format: /^\d{1,2}$/.test(format ?? '') ? undefined : format,
        planes: [{ stride: number('bytesperline'), bytes: number('sizeimage') }],
        colour: v4l2Colour(settings.get('colorspace'), settings.get('ycbcr'), settings.get('quantization')),
      },
    ];
  });
}

/** `name=value,name=value`, up to the first value with no comma after it. */
function readSettings(text: string): Map<string, string> {
  const settings = new Map<string, string>();
  for (let rest = text, match = SETTING.exec(rest); match; match = SETTING.exec(rest)) {
    settings.set(match[1].toLowerCase(), (match[2] ?? match[3]).replace('\\', '').trim());
    if (match[4] === undefined) break;
    rest = rest.slice(match[0].length);
  }
  return settings;
}

function readYavtaCommands(text: string): Statement[] {
  return sections(text, YAVTA, COMMAND_LIMIT).flatMap(({ head, body }): Statement[] => {
    const format = first(YAVTA_FORMAT, body)?.[1];
    const size = first(YAVTA_SIZE, body);
    if (format === undefined || !size) return [];
    return [
      {
        origin: 'yavta (command)',
        standing: 'requested',
        at: head.index,
        format,
        width: count(size[1]),
        height: count(size[2]),
        planes: [{ stride: count(first(YAVTA_STRIDE, body)?.[1]) }],
        notes: [REQUEST_NOTE],
      },
    ];
  });
}
