import { timeText } from '../../language/runtime/value-text';
import { UsageError } from '../runs/errors';
import type { Answer } from '../why/answers';
import { whyPacket } from '../why/packet';
import { whyRule } from '../why/rule';
import { packetText, ruleText, warningsOf } from '../why/text';
import { planChosenRun } from './choose-run';
import type { RunChoice } from './choose-run';
import { EXIT, findingText, print, warn } from './output';

export interface WhyFlags extends RunChoice {
  packet?: number;
  rule?: string;
  node?: string;
  at?: number;
  json?: boolean;
}

export async function whyCommand(path: string, flags: WhyFlags): Promise<number> {
  const { packet, rule, node, at } = flags;
  if ((packet === undefined) === (rule === undefined))
    throw new UsageError('Ask about one thing: give either --packet or --rule.');
  if (packet !== undefined && node !== undefined)
    throw new UsageError('--node goes with --rule, not with --packet.');
  const plan = await planChosenRun(path, flags);
  for (const warning of plan.warnings) warn(findingText(warning, 'warning'));
  if (at !== undefined && at > plan.spec.duration)
    throw new UsageError(`The run ends at ${timeText(plan.spec.duration)}, before the time of --at.`);
  const tell = <A extends Answer>(answer: A, text: (answer: A) => string): number => {
    print(flags.json ? JSON.stringify(answer) : text(answer));
    for (const line of warningsOf(answer)) warn(line);
    return answer.fault ? EXIT.failed : EXIT.done;
  };
  return rule === undefined
    ? tell(whyPacket(plan, packet!, at), packetText)
    : tell(whyRule(plan, { rule, node, at }), ruleText);
}
