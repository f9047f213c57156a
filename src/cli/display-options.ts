import { Option } from 'commander';
import { ROTATIONS } from '../layout/orientation';
import type { DisplayChoices } from '../render/choices';
import { COLOUR_MAPS, type ColourMap, DEMOSAICS, TONES } from '../render/tone';

export const NONE = 'none';

export interface DisplayOptions extends Pick<DisplayChoices, 'view' | 'demosaic' | 'tone' | 'mirror'> {
  black?: string;
  white?: string;
  rotate?: string;
  colourMap?: ColourMap | typeof NONE;
  colourMatrix?: string;
}

export const PICTURE_OPTIONS = [
  new Option('--view <name>', 'colour, mosaic, grey, or a channel such as Gr or U'),
  new Option(
    '--tone <mode>',
    '"none" only scales to 8 bits; "log" shows shadows and lamps together; default: auto',
  ).choices(TONES),
  new Option('--demosaic <method>', '"best" is directional; default: bilinear').choices(DEMOSAICS),
  new Option('--colour-map <name>', 'colours for a grey picture or one channel').choices([...COLOUR_MAPS, NONE]),
];

export const PICTURE_AND_DNG_OPTIONS = [
  new Option('--black <n>', "the black level; default: by --tone, or for DNG the sensor's pedestal if one shows"),
  new Option('--white <n>', 'the white level; default: by --tone, or for DNG where the sensor clips'),
  new Option(
    '--colour-matrix <numbers>',
    'from white-balanced camera RGB to sRGB: nine numbers, row by row, or "none"',
  ),
  new Option('--rotate <degrees>', 'turn clockwise').choices(ROTATIONS.map(String)),
  new Option('--mirror', 'mirror left to right, before any turn'),
  new Option('--no-mirror', 'do not, whatever .rawbuf.json says'),
];
