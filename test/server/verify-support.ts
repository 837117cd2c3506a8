import { Explorer } from '../../server/verify/explorer';
import { problemOf } from '../../server/verify/problem';
import { verify } from '../../server/verify/verify';
import { compile } from '../support';

export const problemIn = (text: string, bounds = {}) =>
  problemOf({ program: compile(text).programs.at(-1)!, options: {}, bounds });

/** Searches the last scenario of the text, in this thread. */
export function verified(text: string, { bounds = {}, reduces = true, ...settings } = {}) {
  const problem = problemIn(text, bounds);
  const explorer = new Explorer(problem, undefined, reduces);
  return verify(problem, [async job => explorer.explore(job)], settings);
}
