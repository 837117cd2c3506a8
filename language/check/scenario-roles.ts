import type * as ast from '../generated/ast';
import type { Member, Protocol } from '../lowered/declarations';
import { guestsOf } from '../lowered/scenario';
import type { Scenario } from '../lowered/scenario';
import type { NodeGroup } from '../scenario/settings';
import { INT, REAL } from '../types/types';
import { builtInsFor } from './built-ins';
import type { ScenarioContext } from './scenario-context';

function isTaken(name: string, { scenario, numbered }: ScenarioContext): boolean {
  const others = [...scenario.params, ...scenario.nodes];
  return others.some(other => other.name === name) || (numbered && /^n\d+$/.test(name));
}

/** The scenario's own nodes and parameters must not hide a role of its base. */
export function checkInheritedRoles(context: ScenarioContext): void {
  const { scenario, file } = context;
  for (const role of scenario.roles) {
    const clash = [...scenario.params, ...scenario.nodes].find(({ name }) => name === role.name);
    if (clash?.origin === scenario.name)
      file.report(
        'repeated-name',
        clash.span,
        `'${role.name}' is a role of ${role.origin}. Choose another name.`,
      );
  }
}

export function declareRole(node: ast.Role, context: ScenarioContext): void {
  const { scenario, file } = context;
  const described = file.describe(node, scenario.name);
  const { name } = described;
  if (isTaken(name, context) || scenario.roles.some(role => role.name === name))
    return file.report(
      'repeated-name',
      described.span,
      `'${name}' is already a role, a node or a parameter. Choose another name.`,
    );
  const earlier = context.roles();
  scenario.roles.push(described);
  file.note(node.name, context.roles().at(-1)!, true);

  const among =
    node.among && file.resolve(node.among, earlier, `There is no earlier role '${node.among.text}'.`);
  const listed: number[] = [];
  for (const each of node.nodes) {
    const address = context.address(each);
    if (listed.includes(address))
      file.report('repeated-field', file.span(each), `'${each.text}' is given twice. Remove one.`);
    listed.push(address);
  }
  scenario.spec.roles.push({
    name,
    listed,
    size: context.valueOr(node.size, node.percent ? REAL : INT, null),
    isPercent: node.percent,
    among: among?.name ?? null,
    ...context.where(node, { size: node.size }),
  });
}

/** A role, a node, or a list of those. */
export function checkNodeGroup(node: ast.Expression, context: ScenarioContext): NodeGroup {
  const { file } = context;
  const items = node.$type === 'List' && node.items.length > 0 ? node.items : [node];
  return items.flatMap((item): NodeGroup => {
    if (item.$type !== 'Identifier') {
      file.report('wrong-arguments', file.span(item), 'Name a role or a node, or list some, as in [A, B].');
      return [];
    }
    const { name } = item;
    const found = context.node(name.text, file.span(name));
    if (found) {
      file.note(name, found.definition);
      return [found.address];
    }
    const candidates = [...context.roles(), ...context.nodes()];
    const role = file.resolve(name, candidates, `There is no role or node '${name.text}'.`);
    return role ? [role.name] : [];
  });
}

/**
 * The protocol, with the members that only the variants of roles and single nodes have. Whether a node has one is
 * asked as it is read. A member that would hide a name of the scenario's, or a built-in, is left out.
 */
export function withGuests(protocol: Protocol, scenario: Scenario): Protocol {
  const guests = guestsOf(scenario);
  if (guests.length === 0) return protocol;
  const names = [...scenario.nodes, ...scenario.roles, ...builtInsFor({ mode: 'expectation' })];
  const hides = ({ name }: Member): boolean =>
    /^n\d+$/.test(name) || names.some(other => other.name === name);
  const [members, versions] = [new Map(protocol.members), new Map(protocol.versions)];
  for (const guest of guests) {
    for (const [name, member] of guest.members) {
      if (members.has(name) || hides(member)) continue;
      members.set(name, member);
      if (guest.versions.has(name)) versions.set(name, guest.versions.get(name)!);
    }
  }
  return { ...protocol, members, versions };
}
