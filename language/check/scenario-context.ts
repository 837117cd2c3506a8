import type { AstNode } from 'langium';
import type * as ast from '../generated/ast';
import { builtIn } from '../lowered/built-in-layer';
import type { Protocol } from '../lowered/declarations';
import { Computed, guestsOf, protocolKey } from '../lowered/scenario';
import type { Scenario } from '../lowered/scenario';
import { statementsOf } from '../lowered/usage';
import { DROP_REASONS } from '../scenario/figures';
import type { Span } from '../runtime/source';
import type { Type } from '../runtime/value-types';
import { checkAs } from './expressions';
import type { FileContext, Provided } from './file-context';
import { Scope } from './scope';
import type { Mode, ScenarioNames } from './scope';
import { alongside } from '../lowered/flatten';

/** What the items of one scenario share while they are checked. */
export class ScenarioContext implements ScenarioNames {
  readonly params: ScenarioNames['params'];
  /** Whether nodes may go by their numbers, as n0, n1 and so on. */
  numbered = false;
  /** The protocols that an experiment runs in place of the scenario's own. */
  substitutes: Protocol[] = [];
  /** The protocols after `under`. */
  readonly compared: { name: ast.Name; protocol: Protocol }[] = [];

  constructor(
    readonly scenario: Scenario,
    readonly file: FileContext,
    /** What expressions see: the scenario's protocol, or nothing but the built-in types. */
    public protocol: Protocol,
    readonly findProtocol: (name: ast.Name) => Protocol | undefined,
  ) {
    this.params = new Map(scenario.params.map(({ name, local }) => [name, local]));
  }

  scope(mode: Mode, place: string): Scope {
    const scope = new Scope({ file: this.file, protocol: this.protocol, scenario: this }, mode, place);
    scope.lenient = !this.scenario.protocol;
    return scope;
  }

  nodes(): Provided[] {
    return this.scenario.nodes.map(node => ({ kind: 'node', ...node, signature: `${node.name}: node` }));
  }

  node(name: string, span: Span): { definition: Provided; address: number } | undefined {
    const address = this.scenario.nodes.findIndex(node => node.name === name);
    if (address >= 0) return { definition: this.nodes()[address], address };
    if (!this.numbered || !/^n(0|[1-9]\d{0,8})$/.test(name)) return undefined;
    const node = Number(name.slice(1));
    this.scenario.spec.numbered.push({ node, where: { item: span } });
    return { definition: { kind: 'node', ...builtIn(name, ''), signature: `${name}: node` }, address: node };
  }

  roles(): Provided[] {
    return this.scenario.roles.map(role => ({ kind: 'node', ...role, signature: `${role.name}: set<node>` }));
  }

  address(name: ast.Name): number {
    const span = this.file.span(name);
    const found = this.node(name.text, span);
    if (found) this.file.note(name, found.definition, found.definition.span.range === span.range);
    else this.file.unresolved(name, this.nodes(), `There is no node '${name.text}'.`, 'unknown-name');
    // Unknown nodes differ from each other and from every node, so that no further error follows.
    return found?.address ?? -1 - this.file.diagnostics.length;
  }

  use(protocol: Protocol): string {
    const key = protocolKey(protocol);
    this.scenario.protocols.set(key, protocol);
    return key;
  }

  protocols(): Protocol[] {
    return [...this.scenario.protocols.values(), ...this.substitutes];
  }

  dropReasons(): string[] {
    const statements = this.protocols().flatMap(statementsOf);
    return [...DROP_REASONS, ...statements.flatMap(each => (each.kind === 'drop' ? each.reason : []))];
  }

  baseline(name: ast.Name): string | undefined {
    const found = this.findProtocol(name);
    if (!found) return undefined;
    const protocol = alongside(found, guestsOf(this.scenario));
    this.compared.push({ name, protocol });
    const key = this.use(protocol);
    if (!this.scenario.baselines.includes(key)) this.scenario.baselines.push(key);
    return key;
  }

  value(node: ast.Expression, type: Type): Computed {
    return new Computed(checkAs(node, type, this.scope('constant', "a scenario's value")));
  }

  valueOr<T>(node: ast.Expression | undefined, type: Type, fallback: T): Computed | T {
    return node ? this.value(node, type) : fallback;
  }

  /** The places of an item and of its values, for messages about impossible values. */
  where(item: AstNode, parts: Record<string, AstNode | undefined> = {}): { where: Record<string, Span> } {
    const given = Object.entries({ item, ...parts }).filter(([, node]) => node !== undefined);
    return { where: Object.fromEntries(given.map(([name, node]) => [name, this.file.span(node)])) };
  }
}
