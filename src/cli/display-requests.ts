// How `convert` shows a picture: its options, over the "display" of the file's rule.

import { levelsOf } from '../analysis/measure/levels';
import type { Frame } from '../decode/frame';
import { Refusal } from '../errors';
import { estimateDngLevels } from '../export/dng-levels';
import type { DngRequest, PictureRequest } from '../export/request';
import { parseWholeNumber } from '../layout/numbers';
import { type Orientation, ROTATIONS } from '../layout/orientation';
import type { DisplayChoices } from '../render/choices';
import { parseColourMatrix } from '../render/colour-matrix';
import { takesColourMap, takesColourMatrix, viewsOf } from '../render/develop';
import { plainTone, type Tone } from '../render/tone';
import { type DisplayOptions, NONE } from './display-options';

/** Signed and float samples have levels below zero and between whole numbers. */
function levelOf(text: string | undefined, flag: string): number | undefined {
  if (text === undefined) return undefined;
  if (/^-0x[\da-f]+$/i.test(text)) return -parseWholeNumber(text.slice(1), flag);
  return /^-?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d{1,2})?$/i.test(text.trim()) ? Number(text) : parseWholeNumber(text, flag);
}

/**
 * Merges the options over the rule. A choice that does not suit this file is dropped if the rule made it, since a rule
 * covers many files, and refused if an option did.
 */
export function displayOf({ layout }: Frame, options: DisplayOptions, rule: DisplayChoices = {}): DisplayChoices {
  const { rotate, mirror, demosaic } = rule;
  // "--tone none" asks for the samples' own levels and colours.
  const fromRule: DisplayChoices = options.tone === 'none' ? { view: rule.view } : rule;
  const views = viewsOf(layout);
  const view = options.view ?? views.find(one => one === fromRule.view) ?? views[0];
  const { colourMap = fromRule.colourMap, colourMatrix } = options;
  if (options.colourMap && colourMap !== NONE && !takesColourMap(view))
    throw new Refusal(`--colour-map applies to a grey picture, not to the ${view} view: choose another with --view.`);
  if (colourMatrix !== undefined && colourMatrix !== NONE && !takesColourMatrix(layout))
    throw new Refusal('--colour-matrix applies to a mosaic with red, green and blue filters.');
  return {
    view,
    tone: options.tone ?? fromRule.tone,
    black: levelOf(options.black, '--black') ?? fromRule.black,
    white: levelOf(options.white, '--white') ?? fromRule.white,
    balance: fromRule.balance,
    demosaic: options.demosaic ?? demosaic,
    rotate: ROTATIONS.find(degrees => String(degrees) === options.rotate) ?? rotate,
    mirror: options.mirror ?? mirror,
    colourMap: colourMap === NONE ? undefined : colourMap,
    colourMatrix:
      colourMatrix === undefined
        ? fromRule.colourMatrix
        : colourMatrix === NONE
          ? undefined
          : parseColourMatrix(colourMatrix),
  };
}

function orientationOf({ rotate = 0, mirror = false }: DisplayChoices): Orientation {
  return { rotate, mirror };
}

function gainsOf({ balance }: DisplayChoices): { red: number; blue: number } | undefined {
  return balance && { red: balance[0], blue: balance[1] };
}

async function toneOf(frame: Frame, display: DisplayChoices): Promise<Tone> {
  const plain = plainTone(frame.layout);
  const usual =
    display.tone === 'none' ? plain : (await levelsOf(frame))[display.tone === 'log' ? 'logTone' : 'autoTone'];
  if (display.black === undefined && display.white === undefined && !display.balance) return usual;
  // An automatic level gives way to a stated one that it would cross.
  const black = display.black ?? (usual.black < (display.white ?? Infinity) ? usual.black : plain.black);
  const white = display.white ?? (usual.white > black ? usual.white : plain.white);
  if (black >= white) throw new Refusal(`The black level, ${black}, must be below the white level, ${white}.`);
  return { ...usual, ...gainsOf(display), black, white, haze: undefined };
}

export async function pictureRequest(
  kind: PictureRequest['kind'],
  frame: Frame,
  display: DisplayChoices,
): Promise<PictureRequest> {
  const { view = viewsOf(frame.layout)[0], demosaic, colourMap, colourMatrix } = display;
  const look = { view, tone: await toneOf(frame, display), demosaic, colourMap, colourMatrix };
  return { kind, look, orientation: orientationOf(display) };
}

export async function dngRequest(frame: Frame, display: DisplayChoices): Promise<DngRequest> {
  const levels = await estimateDngLevels(frame);
  const { black = levels.black, white = levels.white, colourMatrix } = display;
  return {
    kind: 'dng',
    ...levels,
    ...gainsOf(display),
    black,
    white,
    colourMatrix,
    orientation: orientationOf(display),
  };
}
