import { builtinModules } from 'node:module';
import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

// The parts of src/, from the top down. Each may import only those after it. Modules that are not listed, such as
// errors.ts and text.ts, are open to all.
const SHELLS = ['extension', 'editor', 'cli', 'host'];
const CORE = ['protocol', 'export', 'analysis', 'rules', 'hints', 'render', 'decode', 'layout', 'formats', 'simd'];
const LAYERS = [...SHELLS, ...CORE];
const LEAVES = ['errors', 'lists', 'numbers', 'schemas', 'text'];
/** Modules beside protocol.ts that both ends of the channel use. */
const SHARED = ['rpc', 'actions'];

const NO_VSCODE = { regex: '^vscode$', message: 'Only src/editor and src/extension.ts import vscode.' };
const NO_NODE = {
  regex: `^(node:.*|${builtinModules.join('|')})$`,
  message: 'This code also runs in a browser, so it imports no Node module.',
};
const NO_WEBVIEW = { regex: '^(\\.\\./)+webview/', message: 'Nothing imports the webview.' };

/** Forbids parts of src/, which a file reaches by a path that starts with `prefix`. */
function noParts(prefix, names, extra) {
  return { regex: `^${prefix}(${names.join('|')})(/|$)`, message: 'Imports run down the layers, never up.', ...extra };
}

function restrict(files, patterns) {
  return { files, rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

function layerRules(name) {
  const isCore = !SHELLS.includes(name);
  const above = LAYERS.slice(0, LAYERS.indexOf(name));
  if (isCore && name !== 'protocol') above.push(...SHARED);
  const common = [NO_WEBVIEW, ...(above.includes('editor') ? [NO_VSCODE] : []), ...(isCore ? [NO_NODE] : [])];
  const topFiles = name === 'protocol' ? [name, ...SHARED] : [name];
  const upwards = prefix => (above.length > 0 ? [noParts(prefix, above)] : []);
  return [
    restrict(
      topFiles.map(file => `src/${file}.ts`),
      [...common, ...upwards('\\./')],
    ),
    restrict([`src/${name}/**`], [...common, ...upwards('(\\.\\./)+')]),
  ];
}

export default defineConfig(
  globalIgnores(['dist', 'out']),
  js.configs.recommended,
  tseslint.configs.strict,
  {
    files: ['{src,webview,scripts}/**/*.ts'],
    // AssemblyScript's own compiler checks these types.
    ignores: ['src/simd/assembly/**'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/switch-exhaustiveness-check': ['error', { considerDefaultExhaustiveForUnions: true }],
    },
  },
  {
    files: ['**/*.ts'],
    rules: {
      '@typescript-eslint/no-non-null-assertion': 'error',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
      eqeqeq: 'error',
    },
  },
  {
    // Tests are not type-checked, and no test runs the evaluation. Some of their functions run in a page.
    files: ['test/**/*.ts'],
    languageOptions: { globals: { ...globals.node, ...globals.browser, NodeJS: false, Thenable: false } },
    rules: { 'no-undef': 'error' },
  },
  {
    files: ['webview/**/*.ts'],
    // Lit calls a template's event listeners with the component as `this`.
    rules: { '@typescript-eslint/unbound-method': 'off' },
  },

  restrict(['src/**'], [NO_VSCODE, NO_WEBVIEW]),
  LAYERS.flatMap(layerRules),
  restrict(
    LEAVES.map(name => `src/${name}.ts`),
    [NO_VSCODE, NO_NODE, NO_WEBVIEW, noParts('\\./', [...LAYERS, ...SHARED])],
  ),
  restrict(
    ['webview/**'],
    [
      NO_VSCODE,
      NO_NODE,
      noParts('(\\.\\./)+src/', SHELLS, { message: 'The webview reaches the host only through protocol.ts.' }),
      noParts('(\\.\\./)+src/', ['export', 'analysis', 'decode'], {
        allowTypeImports: true,
        message: 'The host does this work; the webview may import only its types.',
      }),
    ],
  ),
);
