// Checks the manual against the product.
//
// A ```hop sample is a whole file. If its first line is a comment such as `// name.hop`, it is saved under
// that name for the later samples and commands of its page. One that declares nothing at the left margin
// is a fragment, and need only parse as members, statements or items.
//
// A `hopstep` command in a ```sh block is checked against --help. It is also run if it is of a quick
// kind and its files are there, and must succeed unless its comment says `exits with 1`. A ```text
// block straight after it has lines of its output.

import { cpSync, existsSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { FIGURES } from '../language/scenario/figures';
import { SETTINGS } from '../language/scenario/settings';
import type { KindTable } from '../language/scenario/settings';
import { LAYERS, TCP_FIGURES } from '../language/scenario/transport';
import { builtInsFor } from '../language/check/built-ins';
import { RESERVED_WORDS } from '../language/syntax/tokens';
import { UNITS } from '../language/types/units';
import { scripts } from '../package.json';
import { PACKAGE_ROOT } from '../server/files';
import { planRun } from '../server/runs/plan';
import { failuresOf, run } from '../server/runs/run';
import { analyse, compile, hopstep, scratch } from './support';

const FENCE = /^( *)```(\w*).*\n([^]*?)^ *```$/gm;
const PAGES = [
  'README.md',
  'media/listing.md',
  'media/walkthrough/variant.md',
  ...readdirSync(join(PACKAGE_ROOT, 'docs')).flatMap(name => (name.endsWith('.md') ? `docs/${name}` : [])),
];

const read = (page: string) => readFileSync(join(PACKAGE_ROOT, page), 'utf8').replaceAll('\r', '');
const proseOf = (page: string) => read(page).replace(FENCE, '');

function blocksOf(page: string) {
  const text = read(page);
  return [...text.matchAll(FENCE)].map(({ 0: whole, 1: indent, 2: language, 3: body, index }) => ({
    language,
    text: body.replace(new RegExp(`^${indent}`, 'gm'), ''),
    line: text.slice(0, index).split('\n').length,
    output: /^\s*```text\n([^]*?)```/.exec(text.slice(index + whole.length))?.[1] ?? '',
  }));
}

const fileNameOf = (sample: string) => /^\/\/ ([\w-]+\.hop)\n/.exec(sample)?.[1];

function checkSample(text: string, files: Record<string, string>) {
  if (/^(import "|(protocol|scenario|experiment) .*\{)/m.test(text)) {
    for (const program of compile(text, files).programs.filter(({ scenario }) => scenario.expectations > 0))
      expect(failuresOf(run(planRun(program), { invariants: true }))).toEqual([]);
    return;
  }
  const settings = [
    'protocol P {\n#}',
    'protocol P { action a() {\n#}}',
    'scenario S {\n#}',
    'experiment E {\n#}',
  ];
  const parses = (setting: string) =>
    analyse(setting.replace('#', () => text)).diagnostics.every(({ code }) => code !== 'syntax');
  expect(settings.some(parses), `a fragment that does not parse:\n${text}`).toBe(true);
}

function commandsIn(script: string) {
  const lines = script.replaceAll('\\\n', ' ').split('\n');
  return lines.flatMap(line => {
    const [code, comment = ''] = line.split(/(?:^|\s)#/);
    return [...code.matchAll(/(?:^|\s)(?:hopstep|node dist\/cli\.cjs) ([^|;&>]+)/g)].map(([, call]) => ({
      words: call.trim().split(/\s+/),
      plain: /^(hopstep|node) [^$*{"'|;&>]*$/.test(code),
      status: Number(/exits with (\d+)/.exec(comment)?.[1] ?? 0),
    }));
  });
}

const helps = new Map<string, string>();

function helpOf(...command: string[]) {
  const key = command.join();
  if (!helps.has(key)) helps.set(key, hopstep([...command, '--help']).stdout.split('Examples:')[0]);
  return helps.get(key)!;
}

function checkUsage(words: string[]) {
  const command = words[0].startsWith('-') ? [] : [words[0]];
  for (const name of command) expect(helpOf()).toMatch(new RegExp(`^  ${name} `, 'm'));
  const flags = (text: string) => text.match(/(?<![\w-])--[a-z-]+/g) ?? [];
  for (const flag of flags(words.join(' '))) expect(flags(helpOf(...command))).toContain(flag);
}

/** Shards, searches and the bundled examples' long runs are left to the other tests. */
function isRunnable([command, ...words]: string[], folder: string) {
  const inputs = words.filter(word => /\.(hop|tcl)$/.test(word));
  const slow = words.some(word => /^examples\/?$|^examples\/(papers|hundred)|^test\//.test(word));
  const quick =
    command === 'experiment'
      ? !words[0].startsWith('examples') && !words.includes('--shard')
      : ['check', 'run', 'import', 'why', 'test', 'format', 'list', 'export', 'examples', 'verify'].includes(
          command,
        ) && !words.includes('--seeds');
  const placeholders = words.some(word => /^\[|^[A-Z]+(\.\.\.)?$/.test(word));
  return quick && !slow && !placeholders && inputs.every(path => existsSync(join(folder, path)));
}

function anchorsOf(page: string) {
  const headings = [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) => heading.toLowerCase());
  return headings.map(heading => heading.replace(/[^\p{L}\p{N} _-]/gu, '').replaceAll(' ', '-'));
}

describe.each(PAGES)('%s', page => {
  const blocks = blocksOf(page);

  test('its samples compile, and their expectations hold', () => {
    const files: Record<string, string> = {};
    for (const { text } of blocks.filter(({ language }) => language === 'hop')) {
      // One that needs what `hopstep import` writes is run by the page's commands.
      if (!text.includes('import "./imported/')) checkSample(text, files);
      files[fileNameOf(text) ?? 'unnamed.hop'] = text;
    }
  });

  test('its commands exist, and the quick ones work as shown', () => {
    const folder = scratch();
    cpSync(join(PACKAGE_ROOT, 'examples'), join(folder, 'examples'), { recursive: true });
    for (const { language, text, line, output } of blocks) {
      const name = language === 'hop' && fileNameOf(text);
      if (name) writeFileSync(join(folder, name), text);
      let printed: string | undefined;
      for (const { words, plain, status } of language === 'sh' ? commandsIn(text) : []) {
        if (!plain || !isRunnable(words, folder)) {
          checkUsage(words);
          continue;
        }
        const result = hopstep(words, folder);
        expect(result.status, `${page}:${line}: hopstep ${words.join(' ')}\n${result.stderr}`).toBe(status);
        printed = (printed ?? '') + result.stdout + result.stderr;
      }
      if (printed !== undefined)
        for (const shown of output.split(/\n|…/)) expect(printed, `${page}:${line}`).toContain(shown.trim());
    }
  });

  test('its npm scripts exist', () => {
    for (const [, name] of read(page).matchAll(/npm run (?:-s )?([\w:-]*\w)/g))
      expect(Object.keys(scripts)).toContain(name);
  });

  test('its links lead somewhere', () => {
    const links = [...proseOf(page).matchAll(/(?<!`[^`\s]*)\[[^\]]*\]\((?![a-z]+:)([^)\s]+)\)/g)];
    const broken = links.filter(([, link]) => {
      const [path, anchor] = decodeURI(link).split('#');
      const target = path ? join(dirname(page), path) : page;
      if (!existsSync(join(PACKAGE_ROOT, target))) return true;
      return anchor && target.endsWith('.md') && !anchorsOf(target).includes(anchor);
    });
    expect(broken.map(([, link]) => link)).toEqual([]);
  });
});

const namesIn = (kinds: KindTable) =>
  Object.entries(kinds).flatMap(([kind, { options }]) => [kind, ...Object.keys(options)]);

test.each([
  [
    'docs/language.md',
    [...UNITS.keys(), ...RESERVED_WORDS, ...builtInsFor({ mode: 'observer' }).map(({ name }) => name)],
  ],
  ['docs/scenarios.md', [...Object.keys(FIGURES), ...namesIn(SETTINGS.battery)]],
  ['docs/radio.md', namesIn(SETTINGS.medium)],
  ['docs/movement.md', namesIn(SETTINGS.movement)],
  [
    'docs/traffic.md',
    [...Object.keys(TCP_FIGURES), ...[SETTINGS.traffic, LAYERS.over, LAYERS.bursts].flatMap(namesIn)],
  ],
])('%s names everything that is built in', (page, names) => {
  const code = [...proseOf(page).matchAll(/`([^`]+)`/g)].map(([, text]) => text.normalize('NFKC'));
  const words = new Set(code.flatMap(text => text.split(/[\s(:,]/)));
  expect(names.filter(name => !words.has(name.normalize('NFKC')))).toEqual([]);
});

test("every example in a command's --help works as printed", () => {
  const folder = scratch();
  cpSync(join(PACKAGE_ROOT, 'examples'), join(folder, 'examples'), { recursive: true });
  // The one run of the merged shard is not the whole experiment.
  const incomplete = 'merge shard-1 --out merged';
  const commands = [...helpOf().matchAll(/^ {2}(?!help)([a-z]+) /gm)].map(([, name]) => name);
  expect(commands).toContain('run');
  for (const name of commands) {
    const examples = [...hopstep([name, '--help']).stdout.matchAll(/^ {2}hopstep (.*)/gm)].map(
      ([, line]) => line,
    );
    expect(examples.length, name).toBeGreaterThan(0);
    for (const line of examples) {
      const { status, stderr } = hopstep(line.split(' '), folder);
      expect(status, `${line}\n${stderr}`).toBe(line === incomplete ? 1 : 0);
    }
  }
}, 300_000);
