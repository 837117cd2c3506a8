import type { DebugProtocol } from '@vscode/debugprotocol';
import { closest } from '../../../language/diagnostics';
import type { Manifest, Site } from '../../../language/runtime/manifest';
import type { Span } from '../../../language/runtime/source';
import { BOOL } from '../../../language/types/types';
import { WatchError } from './evaluator';
import type { Evaluator, Expression } from './evaluator';
import { sameSource } from './sources';

/** As the client set it. It has a source and a zero-based line, or a name, or a variable's path. */
export interface Breakpoint {
  id: number;
  place: { path: string; line: number } | { name: string } | { variable: [node: number, ...names: string[]] };
  condition?: string;
  hitCondition?: string;
  logMessage?: string;
}

/** A breakpoint at one site of one protocol, or on a variable. */
export interface Trap {
  breakpoint: Breakpoint;
  manifest: Manifest;
  site?: number;
  condition?: Expression;
  /** Whether the n-th time that the condition holds, counted from the start of the run, is a hit. */
  counts(times: number): boolean;
  message?: (string | Expression)[];
}

/** A breakpoint on a doc comment or a function's heading moves down to its code. */
const MOST_LINES_DOWN = 2;

const isStatement = (site: Site): boolean => site.locals !== undefined;
const covers = ({ range }: Span, line: number): boolean => range.start.line <= line && line <= range.end.line;

function siteAtLine({ sites, rules }: Manifest, path: string, line: number): number | undefined {
  const uris = new Set([...new Set(sites.map(({ span }) => span.uri))].filter(uri => sameSource(path, uri)));
  const here = [...sites.keys()].filter(
    index => isStatement(sites[index]) && uris.has(sites[index].span.uri),
  );
  const lineOf = (index: number): number => sites[index].span.range.start.line;
  here.sort(
    (a, b) =>
      lineOf(a) - lineOf(b) || sites[a].span.range.start.character - sites[b].span.range.start.character,
  );
  const [before, after] = [
    here.findLast(index => lineOf(index) < line),
    here.find(index => lineOf(index) >= line),
  ];
  if (after !== undefined && lineOf(after) === line) return after;
  // Within a rule's header or a long statement, the breakpoint is on that.
  const header = rules.find(rule => rule.site === before && covers(rule.extent, line));
  if (header) return header.site;
  const inside =
    before !== undefined &&
    covers(sites[before].span, line) &&
    (after === undefined || !covers(sites[before].span, lineOf(after)));
  if (inside) return before;
  return after !== undefined && lineOf(after) - line <= MOST_LINES_DOWN ? after : undefined;
}

/** A rule, or the first statement of the newest version of a function or action. */
function siteNamed({ rules, entries }: Manifest, name: string): number | undefined {
  return rules.find(rule => rule.name === name)?.site ?? entries.find(entry => entry.name === name)?.site;
}

function counterOf(hitCondition = ''): Trap['counts'] {
  if (hitCondition.trim() === '') return () => true;
  const [, operator, digits] = /^\s*(==?|>=?|<=?|%)?\s*(\d+)\s*$/.exec(hitCondition) ?? [];
  if (digits === undefined)
    throw new WatchError("A hit count is a number, or one after '>', '>=', '<', '<=' or '%'.");
  const n = Number(digits);
  const tests: Record<string, Trap['counts']> = {
    '>': times => times > n,
    '>=': times => times >= n,
    '<': times => times < n,
    '<=': times => times <= n,
    '%': times => times % n === 0,
  };
  return tests[operator] ?? (times => times === n);
}

/** Finds where a breakpoint applies in a run. `manifestOf` gives a node's protocol. */
export function bind(
  breakpoint: Breakpoint,
  manifests: Manifest[],
  manifestOf: (node: number) => Manifest | undefined,
  evaluator: Evaluator | undefined,
): { traps: Trap[]; status: DebugProtocol.Breakpoint; span?: Span } {
  const { id, place, condition, hitCondition, logMessage } = breakpoint;
  const owner = 'variable' in place ? manifestOf(place.variable[0]) : undefined;
  const places: { manifest: Manifest; site?: number }[] =
    'variable' in place
      ? owner
        ? [{ manifest: owner }]
        : []
      : manifests
          .map(manifest => ({
            manifest,
            site:
              'name' in place
                ? siteNamed(manifest, place.name)
                : siteAtLine(manifest, place.path, place.line),
          }))
          .filter(({ site }) => site !== undefined);
  const refused = (message: string): ReturnType<typeof bind> => ({
    traps: [],
    status: { id, verified: false, message },
  });
  if (places.length === 0) {
    if (!('name' in place))
      return refused('No code of this run is here. Is it overridden, or in another protocol?');
    const near = closest(
      place.name,
      manifests.flatMap(({ rules, entries }) => [...rules, ...entries].map(({ name }) => name)),
    );
    return refused(
      `This run has no rule, function or action '${place.name}'.${near ? ` Did you mean '${near}'?` : ''}`,
    );
  }
  try {
    const traps = places.map(({ manifest, site }): Trap => ({
      breakpoint,
      manifest,
      site,
      condition: condition ? evaluator!.compile(condition, manifest, site, BOOL) : undefined,
      counts: counterOf(hitCondition),
      message: logMessage
        ? logMessage
            .split(/\{([^{}]*)\}/)
            .map((part, index) => (index % 2 === 0 ? part : evaluator!.compile(part, manifest, site)))
        : undefined,
    }));
    const [{ manifest, site }] = places;
    return { traps, status: { id, verified: true }, span: manifest.sites[site ?? -1]?.span };
  } catch (error) {
    if (error instanceof WatchError) return refused(error.message);
    throw error;
  }
}
