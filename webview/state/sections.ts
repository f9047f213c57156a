/** The sections of the side panel, with their names in version 1 of a tab's state. Those never change. */
const STORED_NAMES = {
  layout: 'Layout',
  difference: 'Difference',
  display: 'Display',
  statistics: 'Statistics',
  noise: 'Noise',
  pin: 'Pinned pixel',
  bytes: 'Bytes',
};

export type Section = keyof typeof STORED_NAMES;

export function storedName(section: Section): string {
  return STORED_NAMES[section];
}

/** Unknown names are dropped. */
export function sectionsStoredAs(names: string[]): Section[] {
  const sections = Object.keys(STORED_NAMES) as Section[];
  return names.flatMap(name => sections.filter(section => storedName(section) === name));
}
