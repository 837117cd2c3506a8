import type { Verification, VerifiedProperty } from '../messages/verify';
import { coverageOf, propertyText } from '../verify/report';
import { columns, findingText, plural } from './output';

/** Each of `places` ends the sentence that says where a violation's counterexample is. */
export function verificationText(verification: Verification, places: string[]): string {
  const { scenario, protocol, complete, limits, violations, properties, networks, unchecked } = verification;
  const verdict = violations.length > 0 ? plural(violations.length, 'violation') : 'no violation';
  const isJudged = ({ kind }: VerifiedProperty): boolean => kind !== 'end' || verification.ends > 0;
  const sound = properties.filter(each => isJudged(each) && each.failing.length === 0).map(propertyText);
  return [
    `${scenario} under ${protocol}: ${complete ? verdict : `incomplete, ${verdict} so far`}`,
    columns([...limits.map(limit => ['stopped', limit]), ...coverageOf(verification)], '  '),
    ...(sound.length > 0 ? [`  ${complete ? 'holds' : 'held so far'}: ${sound.join('; ')}`] : []),
    ...unchecked.map(line => `  note: ${line}`),
    ...violations.flatMap((violation, index) => {
      const { kind, name, nodes, steps, isShortest } = violation;
      const { failing } = properties.find(each => each.kind === kind && each.name === name)!;
      return [
        `  FAIL  ${propertyText(violation)}${networks > 1 ? `, in ${failing.length} of ${networks} networks` : ''}`,
        `        ${findingText(violation)}`,
        `        ${isShortest ? 'a shortest' : 'a'} counterexample, of ${plural(steps, 'event')} on ${plural(nodes, 'node')}, ${places[index]}`,
      ];
    }),
  ].join('\n');
}
