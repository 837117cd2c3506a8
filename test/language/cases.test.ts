import { expect, test } from 'vitest';
import { failuresOf, run } from '../../server/runs/run';
import { partsText } from '../../server/simulator/core/run-fault';
import { analyse } from '../support';
import { CASE_FILES, readCase, runsOf } from './marked-files';

test.each(CASE_FILES)('%s', name => {
  const marks = readCase(name);
  const { text, others, mended } = marks;
  const diagnostics = analyse(text, others).diagnostics.map(({ code, message, span: { range } }) => ({
    line: range.start.line + 1,
    from: range.start.character,
    to: range.end.character,
    code,
    message,
  }));
  expect(diagnostics).toEqual(
    marks.diagnostics.map(mark => ({ ...mark, message: expect.stringContaining(mark.message) })),
  );
  if (mended) expect(analyse(mended, others).diagnostics.map(({ message }) => message)).toEqual([]);

  const logs = {};
  const { plans } = runsOf(marks);
  const outcomes = plans.map(plan =>
    run(plan, {
      invariants: true,
      tracers: ({ spec, hosts }) => [
        {
          logged(node, site, values) {
            const { manifest } = hosts[node];
            const line = manifest.sites[site].span.range.start.line + 1;
            (logs[line] ??= []).push(partsText(values, site, spec, manifest));
          },
        },
      ],
    }),
  );
  const failures = outcomes
    .flatMap(failuresOf)
    .map(({ message, span }) => ({ line: span!.range.start.line + 1, text: message }))
    .sort((a, b) => a.line - b.line);
  expect(failures).toEqual(marks.failures.map(mark => ({ ...mark, text: expect.stringMatching(mark.text) })));
  expect(logs).toEqual(marks.logs);
  const counted = ({ results }) => results?.counters;
  expect(
    plans.map(plan => counted(run(plan))),
    'when nothing watches',
  ).toEqual(outcomes.map(counted));
  const verdicts = outcomes.flatMap(outcome => outcome.verdicts);
  expect([diagnostics, failures, verdicts, Object.keys(logs)].flat(), 'the case checks nothing').not.toEqual(
    [],
  );
});
