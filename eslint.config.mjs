import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** The server's folders, lowest first. Each may import only from those in an earlier row. */
const LAYERS = [
  ['bytes'],
  ['words'],
  ['chart', 'pdf'],
  ['scan'],
  ['analysis', 'tables'],
  ['findings', 'search'],
  ['rows'],
  ['plot'],
  ['export', 'report', 'viewer', 'store'],
  ['mend'],
  ['state'],
  ['lsp', 'cli'],
];

const forbid = (files, patterns) => ({ files, rules: { 'no-restricted-imports': ['error', { patterns }] } });

const layerRules = LAYERS.flatMap((row, level) =>
  row.map((layer) => {
    const above = LAYERS.slice(level)
      .flat()
      .filter((other) => other !== layer);
    const patterns = [
      {
        regex: `^(\\.\\./)+(${above.join('|')})/`,
        message: 'Imports point down the layers: see docs/architecture.md.',
      },
      { regex: '^vscode$|/client/', message: 'The server knows nothing of VS Code.' },
    ];
    if (layer !== 'lsp') patterns.push({ regex: '^vscode-|/protocol$', message: 'Only lsp/ knows the protocol.' });
    return forbid([`server/src/${layer}/**`], patterns);
  }),
);

export default defineConfig(
  { ignores: ['dist', '.cache', 'server/generated'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: 'error' } },
  { files: ['**/*.js'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  {
    files: ['client/**/*.ts', 'server/src/**/*.ts'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  // AssemblyScript's 64-bit literals are exact, and its decorators stand on functions.
  { files: ['server/kernel/**'], rules: { 'no-loss-of-precision': 'off' } },
  layerRules,
  forbid(
    ['client/**'],
    [{ regex: '/server/(?!src/(protocol|wording)$)', message: 'The client imports only protocol.ts and wording.ts.' }],
  ),
  forbid(
    ['client/webview/plot/**'],
    [
      {
        regex: '/server/(?!src/(protocol|wording|markup|chart/.*|report/page/parts)$)',
        message: 'The plot adds only what draws.',
      },
    ],
  ),
);
