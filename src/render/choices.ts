import type { Orientation } from '../layout/orientation';
import type { Look } from './tone';

export const TONES = ['auto', 'none', 'log'] as const;

/** How a team or a user wants a picture shown. Whatever is left out is automatic. None of it changes a reported value. */
export interface DisplayChoices
  extends Partial<Orientation>, Partial<Pick<Look, 'view' | 'demosaic' | 'colourMap' | 'colourMatrix'>> {
  tone?: (typeof TONES)[number];
  black?: number;
  white?: number;
  /** The gains of red and blue against green. */
  balance?: [red: number, blue: number];
}
