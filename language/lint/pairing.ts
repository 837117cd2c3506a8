import type { Report } from '../diagnostics';
import { membersOf, subjectsOf, timersOf } from '../lowered/declarations';
import type { Protocol, Rule, Trigger } from '../lowered/declarations';
import type { Described } from '../runtime/manifest';
import { recordNames } from '../types/types';
import { continues, runnableCode } from './reachable';

/** What sets something off needs a rule that takes it, and the other way round. */
export function whatIsSentIsHandled(
  family: Protocol[],
  isOwn: (part: Described) => boolean,
  report: Report,
): void {
  const [protocol] = family;
  const code = family.map(runnableCode);
  const statements = code.flatMap(each => each.statements);
  const rules = family.flatMap(each => each.rules);
  const takers = (kinds: Trigger['kind'][], subject: string): Rule[] =>
    rules.filter(({ trigger }) => kinds.includes(trigger.kind) && subjectsOf(trigger).includes(subject));
  /** The declaration if it is this protocol's, or else its own rule for it. */
  const culprit = (declared: Described, handlers: Rule[]): Described | undefined =>
    [declared, ...handlers].find(isOwn);

  const layouts = family.flatMap(({ wire }) => [...(wire?.layouts.values() ?? [])]);
  const sent = new Set([
    ...statements.flatMap(each => (each.kind === 'send' ? recordNames(each.packet.type) : [])),
    ...layouts.flatMap(({ rows }) => rows.flatMap(row => (row.kind === 'also' ? row.record : []))),
  ]);
  const takesAll = takers(['receive'], 'Packet').some(rule => !continues(rule));
  for (const packet of membersOf(protocol, 'record').filter(record => record.packet && record.origin)) {
    const { name } = packet;
    const handlers = takers(['receive', 'overhear'], name);
    const span = culprit(packet, handlers)?.span;
    if (span && sent.has(name) && handlers.length === 0 && !takesAll) {
      report(
        'unhandled-packet',
        span,
        `${name} is sent, but no rule takes it. Add one with 'on receive packet: ${name}'.`,
      );
    } else if (span && !sent.has(name) && handlers.length > 0) {
      report(
        'unsent-packet',
        span,
        `A rule waits for ${name}, but none sends it. Add a 'broadcast' or 'send'.`,
      );
    }
  }

  const sending = statements.flatMap(each => (each.kind === 'send' ? (each.timer?.store ?? []) : []));
  const started = new Set([
    ...sending,
    ...statements.flatMap(each => (each.kind === 'start' ? each.store : [])),
  ]);
  const consulted = new Set(
    code.flatMap(each => each.expressions).flatMap(expr => (expr.kind === 'query' ? expr.store : [])),
  );
  for (const timer of timersOf(protocol)) {
    const { name, store } = timer;
    const handlers = takers(['timer'], store);
    const span = culprit(timer, handlers)?.span;
    if (
      span &&
      started.has(store) &&
      handlers.length === 0 &&
      !consulted.has(store) &&
      !sending.includes(store)
    ) {
      report(
        'unhandled-timer',
        span,
        `'${name}' is started, but no rule takes it. Add one with 'on timer ${name}'.`,
      );
    } else if (span && !started.has(store) && handlers.length > 0) {
      report(
        'unstarted-timer',
        span,
        `A rule waits for '${name}', but none starts it. Add 'start ${name} after …'.`,
      );
    }
  }

  const raised = new Set(statements.flatMap(each => (each.kind === 'raise' ? each.event : [])));
  for (const event of membersOf(protocol, 'event')) {
    const handlers = takers(['event'], event.name);
    const span = culprit(event, handlers)?.span;
    if (!span || raised.has(event.name) === handlers.length > 0) continue;
    const message =
      handlers.length > 0
        ? `A rule waits for '${event.name}', but none raises it. Add a 'raise'.`
        : `'${event.name}' is raised, but no rule takes it. Add one.`;
    report('unpaired-event', span, message);
  }
}
