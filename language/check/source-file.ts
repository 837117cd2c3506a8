import type * as ast from '../generated/ast';
import type { Protocol } from '../lowered/declarations';
import type { Experiment } from '../lowered/experiment';
import type { Scenario } from '../lowered/scenario';
import { TOP } from '../runtime/source';
import { checkExperiment } from './experiments';
import type { FileContext } from './file-context';
import { checkProtocol } from './protocols';
import { checkScenario } from './scenarios';

export type Declared = Protocol | Scenario | Experiment;

const KINDS = { Protocol: 'protocol', Scenario: 'scenario', Experiment: 'experiment' } as const;

/** Checks a file's declarations, each after those that it names. */
export class DeclarationChecker {
  private readonly results = new Map<ast.Declaration, Declared | undefined>();
  private readonly underway = new Set<ast.Declaration>();
  private readonly nodes: ast.Declaration[];

  /** `importHint` tells how a name that is not imported could be. Without it, imports have failed. */
  constructor(
    root: ast.SourceFile,
    private readonly imported: Declared[],
    private readonly file: FileContext,
    private readonly importHint?: (name: string) => string | undefined,
  ) {
    this.nodes = root.declarations.filter(node => node.name?.text);
  }

  checkAll(): Declared[] {
    const seen = new Set<string>();
    for (const { name, $type } of this.nodes) {
      const key = `${KINDS[$type]} '${name.text}'`;
      if (seen.has(key))
        this.file.report(
          'repeated-name',
          this.file.span(name),
          `This file already has a ${key}. Choose another name.`,
        );
      seen.add(key);
    }
    return this.nodes.flatMap(node => this.check(node) ?? []);
  }

  private check(node: ast.Declaration): Declared | undefined {
    if (!this.results.has(node)) {
      this.underway.add(node);
      const outer = this.file.protocol;
      this.file.protocol = undefined;
      this.results.set(
        node,
        this.file.tolerant(() => this.lower(node)),
      );
      this.file.protocol = outer;
      this.underway.delete(node);
    }
    return this.results.get(node);
  }

  /** Without its base, nearly every name in a declaration would be one more error. */
  private lower(node: ast.Declaration): Declared | undefined {
    if (node.$type === 'Protocol') {
      const bases = node.bases.map(name => this.find(name, 'protocol'));
      return bases.every(base => base !== undefined) ? checkProtocol(node, bases, this.file) : undefined;
    }
    if (node.$type === 'Experiment') {
      return checkExperiment(
        node,
        { protocol: name => this.find(name, 'protocol'), scenario: name => this.find(name, 'scenario') },
        this.file,
      );
    }
    const base = node.base && this.find(node.base, 'scenario');
    if (node.base && !base) return undefined;
    return checkScenario(node, base, name => this.find(name, 'protocol'), this.file);
  }

  /** The file's own declarations hide imported ones. */
  private find<K extends Declared['kind']>(name: ast.Name, kind: K): (Declared & { kind: K }) | undefined {
    const { file } = this;
    const own = this.nodes.filter(node => KINDS[node.$type] === kind);
    const node = own.find(candidate => candidate.name.text === name.text);
    if (node && this.underway.has(node)) {
      file.report(
        'cyclic-extends',
        file.span(name),
        `'${name.text}' would extend itself. Extend another ${kind}, or rename this one.`,
      );
      return undefined;
    }
    const imported = this.imported.filter(declared => declared.kind === kind);
    const found = node ? this.check(node) : imported.find(declared => declared.name === name.text);
    if (found) return file.note(name, found) as Declared & { kind: K };
    if (node || !this.importHint) return undefined;
    const path = this.importHint(name.text);
    const candidates = [
      ...own.flatMap(other => (this.underway.has(other) ? [] : (this.check(other) ?? []))),
      ...imported,
    ];
    if (path) {
      const fix = { title: `Import "${path}"`, range: TOP, text: `import "${path}"\n` };
      file.report(
        'unknown-name',
        file.span(name),
        `'${name.text}' is not imported. Add: import "${path}"`,
        fix,
      );
    } else {
      file.unresolved(name, candidates, `There is no ${kind} '${name.text}'.`, 'unknown-name');
    }
    return undefined;
  }
}
