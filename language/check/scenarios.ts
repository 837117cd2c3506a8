import type * as ast from '../generated/ast';
import { newLocal } from '../lowered/build';
import { BUILT_IN_LAYER, builtIn } from '../lowered/built-in-layer';
import { memberOf, membersOf } from '../lowered/declarations';
import type { Protocol } from '../lowered/declarations';
import { alongside, flatten } from '../lowered/flatten';
import { guestsOf, isGuest } from '../lowered/scenario';
import type { Scenario } from '../lowered/scenario';
import { blankSpec } from '../scenario/scenario';
import type { FileContext } from './file-context';
import { checkParamValue } from './params';
import { problemWith } from './protocol-choice';
import { ScenarioContext } from './scenario-context';
import { checkItem } from './scenario-items';
import { checkInheritedRoles, declareRole, withGuests } from './scenario-roles';
import { checkLabelled } from './scenario-settings';
import { declaredTypes, resolveType } from './type-names';

const NO_PROTOCOL = flatten(builtIn('', ''), [BUILT_IN_LAYER], () => undefined);

/** A scenario takes everything from its base but the expectations, which are about the base's own run. */
function derive(node: ast.Scenario, base: Scenario | undefined, file: FileContext): Scenario {
  const heading = file.describe(node, node.name.text);
  const inherited = base?.spec ?? blankSpec();
  const lists = Object.entries(inherited).map(([key, value]) => [
    key,
    Array.isArray(value) ? [...value] : value,
  ]);
  const where = { ...inherited.where, item: heading.span };
  return {
    kind: 'scenario',
    ...heading,
    params: [...(base?.params ?? [])],
    protocol: base?.protocol,
    protocols: new Map(base?.protocols),
    baselines: [],
    nodes: [...(base?.nodes ?? [])],
    roles: [...(base?.roles ?? [])],
    spec: { ...Object.fromEntries(lists), name: heading.name, where, expectations: [] },
    conditions: [],
  };
}

export function checkScenario(
  node: ast.Scenario,
  base: Scenario | undefined,
  findProtocol: (name: ast.Name) => Protocol | undefined,
  file: FileContext,
): Scenario {
  const scenario = derive(node, base, file);
  const context = new ScenarioContext(scenario, file, NO_PROTOCOL, findProtocol);
  const each = <T>(items: T[], work: (item: T) => void): void =>
    items.forEach(item => file.tolerant(() => work(item)));
  const choices = new Map<ast.ProtocolChoice, Protocol | undefined>();
  each(node.items, item => {
    const choice = item.$type === 'Role' ? item.choice : item;
    if (choice?.$type === 'ProtocolChoice') choices.set(choice, findProtocol(choice.name));
  });
  const network = [...choices.values(), scenario.protocol, ...guestsOf(scenario)].filter(
    protocol => protocol !== undefined,
  );
  for (const [choice, protocol] of choices) choices.set(choice, protocol && alongside(protocol, network));
  for (const [key, protocol] of scenario.protocols) scenario.protocols.set(key, alongside(protocol, network));
  scenario.protocol &&= alongside(scenario.protocol, network);
  const main = [...choices.keys()].find(choice => choice.nodes.length === 0 && !roleOf(choice));
  if (main) scenario.protocol = choices.get(main);
  context.protocol = scenario.protocol ?? NO_PROTOCOL;
  file.protocol = scenario.protocol;

  file.tolerant(() => declareNodes(node, context));
  each(node.items, item => item.$type === 'Param' && declareParam(item, context));
  checkInheritedRoles(context);
  each(node.items, item => item.$type === 'Role' && declareRole(item, context));
  each([...choices], ([choice, protocol]) => protocol && chooseProtocol(choice, protocol, context));
  if (scenario.protocol) context.protocol = scenario.readable = withGuests(scenario.protocol, scenario);
  const errors = file.diagnostics.length;
  each(
    node.items,
    item =>
      item.$type !== 'Param' &&
      item.$type !== 'ProtocolChoice' &&
      item.$type !== 'Role' &&
      checkItem(item, context),
  );
  checkSingleItems(node, file);
  if (file.diagnostics.length === errors) checkChoices(choices, context);

  const lacks = (what: string): void =>
    file.report('incomplete-scenario', scenario.span, `${scenario.name} needs ${what}.`);
  if (!main && !node.base) lacks("a protocol, as in 'protocol Aodv'");
  else if (!scenario.spec.where?.duration && !node.base) lacks("a length, as in 'run 10s'");
  else if (scenario.nodes.length === 0 && !context.numbered && scenario.spec.verify?.kind === 'networks')
    // The search makes its own networks. A plain run gets the smallest of them.
    Object.assign(scenario.spec, { nodeCount: 2, links: [[0, 1]] });
  else if (scenario.nodes.length === 0 && !context.numbered && !node.base)
    lacks("nodes: give 'links', 'node' or 'nodes'");
  file.protocol = undefined;
  return file.note(node.name, scenario, true);
}

/** A node is declared by its first mention in `links` or `node`. */
function declareNodes(node: ast.Scenario, context: ScenarioContext): void {
  const { scenario, file } = context;
  context.numbered =
    scenario.spec.nodeCount !== null ||
    scenario.spec.movement?.kind === 'file' ||
    node.items.some(
      item =>
        item.$type === 'NodeCount' ||
        (item.$type === 'Setting' && item.group === 'movement' && item.kind.text === 'file'),
    );
  const names = node.items.flatMap(item =>
    item.$type === 'Links'
      ? item.chains.flatMap(chain => chain.nodes)
      : item.$type === 'Placement'
        ? [item.name]
        : [],
  );
  const known = new Set(scenario.nodes.map(({ name }) => name));
  for (const name of names) {
    if (known.has(name.text) || (context.numbered && /^n\d+$/.test(name.text))) continue;
    known.add(name.text);
    scenario.nodes.push({ name: name.text, origin: scenario.name, doc: '', span: file.span(name) });
  }
  scenario.spec.nodeNames = [...known];
}

function declareParam(node: ast.Param, context: ScenarioContext): void {
  const { scenario, file } = context;
  const described = file.describe(node, scenario.name);
  const index = scenario.params.findIndex(param => param.name === described.name);
  const original = scenario.params[index] as Scenario['params'][number] | undefined;
  if (original && (!node.override || original.origin === scenario.name)) {
    const advice =
      original.origin === scenario.name ? 'Choose another name.' : "Write 'override' before it to change it.";
    return file.report(
      'repeated-name',
      described.span,
      `'${described.name}' is already declared in ${original.origin}. ${advice}`,
    );
  }
  if (node.override && !original) {
    const advice = memberOf(context.protocol, 'param', described.name)
      ? ` Write protocol ${context.protocol.name}(${described.name}: …).`
      : '';
    file.report(
      'nothing-inherited',
      described.span,
      `The scenario inherits no parameter '${described.name}'.${advice}`,
    );
  }
  // An override stands where the original did, so it sees only the parameters before that.
  const hidden = original ? scenario.params.slice(index) : [];
  for (const { name } of hidden) context.params.delete(name);
  const declared =
    original?.type ?? (node.type && resolveType(node.type, declaredTypes(context.protocol), file));
  const value = checkParamValue(node, declared, context.scope('constant', 'a parameter'));
  for (const { name, local } of hidden) context.params.set(name, local);

  const local = file.note(
    node.name,
    original?.local ?? newLocal(described.name, declared ?? value.type, described.span),
    !original,
  );
  scenario.params[original ? index : scenario.params.length] = {
    ...described,
    type: local.type,
    text: file.text(node.value),
    local,
    value,
  };
  context.params.set(local.name, local);
}

const roleOf = ({ $container }: ast.ProtocolChoice): string | undefined =>
  $container.$type === 'Role' ? $container.name.text : undefined;

function chooseProtocol(node: ast.ProtocolChoice, protocol: Protocol, context: ScenarioContext): void {
  const { scenario } = context;
  const settable = membersOf(protocol, 'param').filter(param => !param.constant);
  const main = context.protocol;
  context.protocol = protocol;
  const given = checkLabelled(node.arguments, protocol.name, settable, param => param.type, context);
  context.protocol = main;
  const choice = {
    key: context.use(protocol),
    params: Object.fromEntries([...given].map(([name, { value }]) => [name, value])),
    nodes: node.nodes.map(name => context.address(name)),
    role: roleOf(node),
    ...context.where(node),
  };
  const others = scenario.spec.protocols.filter(isGuest);
  if (isGuest(choice)) scenario.spec.protocols.push(choice);
  else scenario.spec.protocols = [choice, ...others];
}

/** An inherited choice has no place in this scenario's text, so there the error goes to its own protocol. */
function checkChoices(
  choices: Map<ast.ProtocolChoice, Protocol | undefined>,
  { scenario, file, compared }: ScenarioContext,
): void {
  if (!scenario.protocol) return;
  const problem = problemWith(scenario.protocol, scenario);
  const [first] = choices.keys();
  const culprit = [...choices].findLast(([, protocol]) => protocol === problem?.protocol)?.[0] ?? first;
  if (problem && culprit) file.report(problem.code, file.span(culprit.name), problem.message);
  for (const { name, protocol } of problem?.code === 'unrelated-protocols' ? [] : compared) {
    const other = problemWith(protocol, scenario);
    if (other) file.report(other.code, file.span(name), other.message);
  }
}

function singleName(item: ast.ScenarioItem): string | undefined {
  if (item.$type === 'Scalar') return item.keyword;
  if (item.$type === 'NodeCount') return 'nodes';
  if (item.$type === 'Setting' && item.group !== 'traffic') {
    const namesNodes =
      item.group === 'movement' && item.arguments.some(({ label }) => label?.text === 'nodes');
    return namesNodes ? undefined : item.group;
  }
  return item.$type === 'ProtocolChoice' && item.nodes.length === 0 ? 'protocol' : undefined;
}

function checkSingleItems(node: ast.Scenario, file: FileContext): void {
  const seen = new Set<string>();
  for (const item of node.items) {
    const name = singleName(item);
    if (name && seen.has(name))
      file.report('repeated-field', file.span(item), `'${name}' is given twice. Remove one.`);
    if (name) seen.add(name);
  }
}
