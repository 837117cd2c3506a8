import js from '@eslint/js';
import globals from 'globals';
import ts from 'typescript-eslint';

/** Holds the import directions of docs/architecture.md. */
const forbid = (files, regex, message) => ({
  files,
  rules: { 'no-restricted-imports': ['error', { patterns: [{ regex, message }] }] },
});

export default ts.config(
  { ignores: ['dist', '.cache', '**/generated', 'test/fixtures/release-1'] },
  js.configs.recommended,
  ts.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: { '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }] },
  },
  {
    files: ['{client,language,media,server}/**/*.{ts,tsx}'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/consistent-type-imports': 'error',
      eqeqeq: 'error',
    },
  },
  {
    files: ['language/**', 'server/{simulator,runs,formats,search}/**'].map(folder => `${folder}/*.ts`),
    rules: {
      'no-restricted-syntax': [
        'error',
        ...[
          'BinaryExpression[operator="**"]:not([left.value=2][right.type="Literal"])',
          'AssignmentExpression[operator="**="]',
          'MemberExpression[object.name="Math"][property.name=/^(pow|exp|log|a?(sin|cos|tan)|hypot|cbrt)/]',
        ].map(selector => ({
          selector,
          message: 'Its last bit differs between versions of Node. Use language/runtime/elementary.ts.',
        })),
      ],
    },
  },
  // AssemblyScript has no type-only imports.
  {
    files: ['server/simulator/media/wifi/mac/**'],
    rules: { '@typescript-eslint/consistent-type-imports': 'off' },
  },
  forbid(['language/**'], '(^|/)(server|client|media)/|^vscode$', 'language uses no other part.'),
  forbid(['language/runtime/**'], '^(?!\\./)', 'The runtime stands alone.'),
  forbid(['language/runtime/*/**'], '^(?!\\.\\.?/\\w)', 'The runtime stands alone.'),
  forbid(['language/scenario/**'], '^(?!\\./|\\.\\./runtime/)', 'Scenarios are plain data.'),
  forbid(['server/**'], '^(\\.\\./)+(client|media)/|^vscode$', 'server runs outside the editor.'),
  forbid(
    ['server/simulator/**'],
    'langium|vscode|(^|/)(client|lsp|cli|debug|runs)/|/language/(?!runtime/|scenario/)',
    'The simulator knows only language/runtime and language/scenario.',
  ),
  forbid(
    ['server/simulator/core/**'],
    '^(?!\\./|node:|(\\.\\./)+language/(runtime|scenario)/)',
    'The core knows the models around it only by its own interfaces.',
  ),
  forbid(
    ['client/**', 'media/**'],
    '/language/|/server/(?!messages/)',
    'client and media know server only through server/messages.',
  ),
);
