import * as v from 'valibot';
import { ROTATIONS } from '../layout/orientation';
import { Finite } from '../schemas';
import { COLOUR_MAPS, DEMOSAICS, TONES } from './tone';

export const DisplayChoicesSchema = v.partial(
  v.object({
    view: v.string(),
    demosaic: v.picklist(DEMOSAICS),
    tone: v.picklist(TONES),
    black: Finite,
    white: Finite,
    /** The gains of red and blue against green. */
    balance: v.tuple([Finite, Finite]),
    colourMap: v.picklist(COLOUR_MAPS),
    colourMatrix: v.array(Finite),
    rotate: v.picklist(ROTATIONS),
    mirror: v.boolean(),
  }),
);

/** How a picture is to be shown. Whatever is left out is automatic. None of it changes a reported value. */
export type DisplayChoices = v.InferOutput<typeof DisplayChoicesSchema>;
