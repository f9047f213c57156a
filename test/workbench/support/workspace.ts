import fs from 'node:fs';
import path from 'node:path';

/** File contents by path inside the workspace. */
export type Files = Record<string, Uint8Array | string>;

export type Theme = 'dark' | 'light' | 'high-contrast';

const THEME_IDS: Record<Theme, string> = {
  dark: 'Default Dark Modern',
  light: 'Default Light Modern',
  'high-contrast': 'Default High Contrast',
};

/** Settings go in the workspace because the user's are shared by every window of a server. */
export function writeWorkspace(folder: string, files: Files, theme: Theme, settings: Record<string, unknown>): void {
  const allSettings = {
    'files.exclude': { '.vscode': true },
    'workbench.colorTheme': THEME_IDS[theme],
    'workbench.editor.enablePreview': false,
    ...settings,
  };
  for (const [name, content] of Object.entries({ '.vscode/settings.json': JSON.stringify(allSettings), ...files })) {
    const file = path.join(folder, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, content);
  }
}
