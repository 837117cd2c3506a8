import { membersOf } from '../lowered/declarations';
import type { Protocol } from '../lowered/declarations';
import { inDependencyOrder } from '../lowered/dependencies';
import type { FileContext } from './file-context';

/** Every handler ends and every value is finite, because nothing refers back to itself. */
export function checkCycles(protocol: Protocol, file: FileContext): void {
  const members = [
    ...membersOf(protocol, 'param'),
    ...membersOf(protocol, 'record'),
    ...[...protocol.versions.values()].flat(),
  ];
  inDependencyOrder(members, protocol, chain => {
    const own = chain.find(member => member.origin === protocol.name);
    const start = Math.max(0, own ? chain.indexOf(own) : 0);
    const names = [...chain.slice(start), ...chain.slice(0, start + 1)].map(({ name }) => name).join(' → ');
    const { kind } = chain[0];
    const span = own?.span ?? protocol.span;
    if (kind === 'record') file.report('invalid-type', span, `A record cannot contain itself: ${names}.`);
    else if (kind === 'param')
      file.report('recursion', span, `A parameter cannot depend on itself: ${names}.`);
    else {
      const advice =
        chain.length === 1 && 'override' in chain[0] && chain[0].override
          ? "Call the original as 'super(…)'."
          : "Use 'for' instead.";
      file.report(
        'recursion',
        span,
        `There is no recursion, so that every handler ends: ${names}. ${advice}`,
      );
    }
  });
}
