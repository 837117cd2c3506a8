// A protocol as an ES module package.

import { createHash } from 'node:crypto';
import { GenMapping, addSegment, toEncodedMap } from '@jridgewell/gen-mapping';
import { libraryFileIn } from '../../../library';
import { packetsOf } from '../../../lowered/declarations';
import type { Protocol } from '../../../lowered/declarations';
import { wireFields } from '../../../runtime/codec';
import type { WireFormat } from '../../../runtime/layouts/format';
import { MODULE_FORMAT } from '../../../runtime/manifest';
import type { Manifest } from '../../../runtime/manifest';
import { isHeight } from '../../../runtime/value-text';
import type { Type } from '../../../runtime/value-types';
import { Writer } from '../../writer';
import type { Line } from '../../writer';
import { quote } from '../names';
import { generateProtocol } from '../protocol';
import { declarationsOf } from './declarations';
import { readmeOf } from './readme';

export interface ModuleInputs {
  /** The text of the protocol's file and of all that it imports, by URI. */
  sources: Map<string, string>;
  /** runtime/standalone.ts as one JavaScript file. */
  runtime: string;
  /** runtime/host.ts as declarations. */
  hostTypes: string;
}

/** Names for the copies of the sources, which say nothing of the author's folders. */
function sourcePaths(uris: string[]): Map<string, string> {
  const paths = new Map<string, string>();
  for (const uri of uris) {
    const library = libraryFileIn(uri);
    const file = decodeURIComponent(uri.split(/[/:]/).at(-1)!).replace(/\.hop$/, '');
    const stem = library ? `hopstep/${library}` : file.replace(/[^\p{L}\p{N}_-]/gu, '_');
    const taken = new Set([...paths.values()].map(path => path.toLowerCase()));
    let path = `sources/${stem}.hop`;
    for (let count = 2; taken.has(path.toLowerCase()); count++) path = `sources/${stem}-${count}.hop`;
    paths.set(uri, path);
  }
  return paths;
}

/** Two packets have the same tag when they have the same name and the same layout throughout. */
function tagOf(packet: string, { records, enums }: Manifest): string {
  const seen = new Set<string>();
  const layout = (type: Type): unknown => {
    if ('element' in type) return [type.kind, layout(type.element)];
    if ('inner' in type) return [type.kind, layout(type.inner)];
    if (type.kind === 'enum') return enums.find(({ name }) => name === type.name)!.values;
    if (type.kind !== 'record') return type.kind === 'quantity' ? type.dimension : type.kind;
    if (seen.has(type.name)) return type.name;
    seen.add(type.name);
    const fields = wireFields(records.find(({ name }) => name === type.name)!).filter(
      ({ name }) => !isHeight(type.name, name),
    );
    return [type.name, ...fields.map(field => [field.name, layout(field.type)])];
  };
  const text = JSON.stringify(layout({ kind: 'record', name: packet }));
  return createHash('sha256').update(text).digest('hex').slice(0, 8);
}

function handlersOf(doc: string, body: Line[]): Writer {
  const out = new Writer();
  out.line("import * as $rt from './runtime.js';");
  out.line();
  out.comment(doc);
  out.line("// In each function, $s is the node's state and $h its host.");
  out.block('export function $create($params)', () => body.forEach(({ text, span }) => out.line(text, span)));
  out.line('//# sourceMappingURL=handlers.js.map');
  return out;
}

function sourceMapOf(lines: Line[], paths: Map<string, string>): object {
  const map = new GenMapping({ file: 'handlers.js' });
  lines.forEach(({ span }, index) => {
    const path = span && paths.get(span.uri);
    if (path) addSegment(map, index, 0, path, span.range.start.line, span.range.start.character);
    else addSegment(map, index, 0);
  });
  return toEncodedMap(map);
}

function indexOf(manifest: Manifest, packets: string[]): string {
  const list = (items: unknown[]): string =>
    `[\n${items.map(item => `  ${JSON.stringify(item)},\n`).join('')}]`;
  return `import { $create } from './handlers.js';
import { ${manifest.wire ? 'addressOf, createWire as wireOf, ' : ''}checkParams, createCodecs } from './runtime.js';

export { BROADCAST, DATA_TTL, Fault, isData } from './runtime.js';

export const name = ${quote(manifest.name)};
export const rules = ${list(manifest.rules.map(({ name }) => name))};

const params = ${list(manifest.params.map(({ name, type }) => ({ name, type })))};
const enums = ${list(manifest.enums)};
const records = ${list(manifest.records)};
const tags = ${list(packets.map(name => [name, tagOf(name, manifest)]))};

export const { codecs, encode, decode } = createCodecs({ records, enums }, tags);

export function createHandlers(values = {}) {
  return $create(checkParams(values, { params, enums }));
}
${manifest.wire ? wireExport(manifest.wire) : ''}`;
}

const wireExport = (wire: WireFormat): string => `
const wire = ${JSON.stringify(wire)};

export function createWire(values = {}, firstAddress = '10.0.0.1') {
  return wireOf({ records, enums }, wire, createHandlers(values).wireValues(), addressOf(firstAddress));
}
`;

export function generateModule(protocol: Protocol, inputs: ModuleInputs): Map<string, string> {
  const { compiled, lines } = generateProtocol(protocol);
  const { manifest } = compiled;
  const packets = packetsOf(protocol).map(({ name }) => name);
  const paths = sourcePaths([...inputs.sources.keys()]);
  const handlers = handlersOf(manifest.doc, lines);
  const description = {
    name: `hopstep-${manifest.name.toLowerCase().replace(/[^a-z\d]/g, '') || 'protocol'}`,
    version: '1.0.0',
    private: true,
    type: 'module',
    exports: { types: './index.d.ts', default: './index.js' },
    types: './index.d.ts',
  };
  const located = JSON.stringify(
    { format: MODULE_FORMAT, manifest: { ...manifest, files: undefined } },
    (key, value) => (key === 'uri' ? (paths.get(value) ?? value) : value),
  );
  return new Map([
    ['package.json', `${JSON.stringify(description, null, 2)}\n`],
    ['README.md', readmeOf(manifest)],
    ['index.js', indexOf(manifest, packets)],
    ['index.d.ts', declarationsOf(manifest, packets)],
    ['host.d.ts', inputs.hostTypes],
    ['handlers.js', `${handlers}\n`],
    ['handlers.js.map', JSON.stringify(sourceMapOf(handlers.lines, paths))],
    ['runtime.js', inputs.runtime],
    ['manifest.json', located],
    ...[...paths].map(([uri, path]): [string, string] => [path, inputs.sources.get(uri)!]),
  ]);
}
