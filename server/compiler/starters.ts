// The first text of a new variant.

import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { URI, UriUtils } from 'langium';
import { libraryFileIn, libraryFileOf, libraryImport, libraryUri } from '../../language/library';
import { rulesFor } from '../../language/lowered/declarations';
import type { Protocol } from '../../language/lowered/declarations';
import { oraclesOf } from '../../language/lowered/usage';
import type { Project } from '../../language/project';
import { PACKAGE_ROOT, pathOf, uriOf } from '../files';
import type { Declaration, StartingPoint } from '../messages/language-server';

const WORKED_EXAMPLES = join(PACKAGE_ROOT, 'examples', 'worked');

export const protocolsIn = (project: Project, uri: string): Protocol[] =>
  project.analyse(uri)?.declarations.filter(declared => declared.kind === 'protocol') ?? [];

export const firstParagraph = (doc: string): string => doc.split('\n\n')[0].replaceAll('\n', ' ');

/** One spelling for each file, the one that imports resolve to. */
const workedExamples = (): string[] =>
  readdirSync(WORKED_EXAMPLES)
    .filter(name => name.endsWith('.hop'))
    .sort()
    .map(name => URI.parse(uriOf(join(WORKED_EXAMPLES, name))).toString());

/** The library's protocols, and then those of the worked examples. */
export function startingPoints(project: Project): StartingPoint[] {
  const examples = workedExamples();
  return [...project.sources.libraryFiles().map(libraryUri), ...examples].flatMap(uri =>
    protocolsIn(project, uri).map(({ name, doc }) => ({
      uri,
      name,
      summary: firstParagraph(doc),
      isExample: examples.includes(uri),
    })),
  );
}

/** A whole worked example, in which one protocol has a new name. */
function renamedExample(project: Project, base: Declaration, name: string): string {
  const word = new RegExp(`(?<![\\p{L}\\p{N}_])${base.name}(?![\\p{L}\\p{N}_])`, 'gu');
  return project
    .analyse(base.uri)!
    .text.replace(word, name)
    .replaceAll(` ${basename(pathOf(base.uri)!)}`, ` ${libraryFileOf(name)}.hop`);
}

/** The text of a new file at `uri`. Undefined if the base is not there. */
export function starterOf(
  project: Project,
  base: Declaration,
  { name, uri }: Declaration,
): string | undefined {
  const protocol = protocolsIn(project, base.uri).find(each => each.name === base.name);
  if (!protocol) return undefined;
  if (workedExamples().includes(base.uri)) return renamedExample(project, base, name);
  return variantText(protocol, name, `./${UriUtils.relative(UriUtils.dirname(URI.parse(uri)), base.uri)}`);
}

/** A protocol that asks for positions needs nodes with places, and the scenario's grant. */
function networkItems(base: Protocol): string[] {
  const names = base.members.has('nextHops') ? ['S', 'A', 'D'] : ['S', 'D'];
  const oracles = oraclesOf(base);
  if (oracles.length === 0) return [`links { ${names.join(' - ')} }`];
  return [
    ...oracles.map(oracle => `oracle ${oracle}`),
    ...names.map((name, index) => `node ${name} at (${200 * index}m, 0m)`),
  ];
}

/** A variant with one rule, and a scenario that passes. `path` leads from the new file to the base's. */
function variantText(base: Protocol, name: string, path: string): string {
  const library = libraryFileIn(base.span.uri);
  const fresh = (wanted: string): string => (base.members.has(wanted) ? fresh(`${wanted}Again`) : wanted);
  const [counter, rule] = [fresh('handovers'), fresh('noteHandover')];
  const first = rulesFor(base, 'originate', 'Data')[0];
  return `import ${JSON.stringify(library ? libraryImport(library) : path)}

/// Say here what ${name} changes in ${base.name}.
protocol ${name} extends ${base.name} {
    counter ${counter}

    /// A first rule, which looks on and then lets the inherited rules have the packet.
    /// To change one of those, run "Hopstep: Override Rule".
    rule ${rule}${first ? ` before ${first.name}` : ''}
        on originate data: Data
    {
        count ${counter}
        continue
    }
}

scenario FirstSteps {
    protocol ${name}
    ${networkItems(base).join('\n    ')}
    flow S -> D at 2/s from 1s
    run 20s

    expect fired ${rule} at S
    expect counted(${counter}) == sent
}
`;
}
