import type { AstNode } from 'langium';
import { nearestName, reportInto } from '../diagnostics';
import type { Code, Diagnostic, Report } from '../diagnostics';
import type * as ast from '../generated/ast';
import { NOWHERE } from '../lowered/built-in-layer';
import type { Local } from '../lowered/code';
import type { Field, Member, Protocol, State } from '../lowered/declarations';
import { endsOf } from '../syntax/ends';
import type { Experiment } from '../lowered/experiment';
import type { Scenario } from '../lowered/scenario';
import type { Described } from '../runtime/manifest';
import type { Span } from '../runtime/source';
import type { Type } from '../runtime/value-types';

/** A name that no declaration of a protocol stands behind. */
export interface Provided extends Described {
  kind: 'builtInValue' | 'builtInFunction' | 'builtInType' | 'setting' | 'node';
  /** Such as `min(a, b): number`. */
  signature: string;
}

export type Definition = Member | Field | State | Local | Protocol | Scenario | Experiment | Provided;

export interface Occurrence {
  span: Span;
  definition: Definition;
  declares: boolean;
  /** The protocol in which the name has this meaning. */
  protocol?: Protocol;
}

/** A name that meant nothing, and all that could have stood there. */
export interface Gap {
  span: Span;
  candidates: Definition[];
  /** The type that the place asks for. */
  wanted?: Type;
}

/** Collects what checking one file finds. */
export class FileContext {
  readonly diagnostics: Diagnostic[] = [];
  readonly occurrences: Occurrence[] = [];
  readonly gaps: Gap[] = [];
  readonly report: Report = reportInto(this.diagnostics);
  protocol?: Protocol;

  constructor(
    readonly uri: string,
    private readonly hasSyntaxErrors = false,
  ) {}

  span(node: AstNode): Span {
    const [first, last] = endsOf(node);
    if (!first || !last) return { uri: this.uri, range: NOWHERE.range };
    // A name's range stays the one object, by which its occurrences are told to be the same.
    return {
      uri: this.uri,
      range: first === last ? first.range : { start: first.range.start, end: last.range.end },
    };
  }

  /** The source of a node, on one line. */
  text(node: AstNode): string {
    const [first, last] = endsOf(node);
    return (first?.root.fullText.slice(first.offset, last?.end) ?? '').replace(
      /("(?:\\.|[^"\\])*")|(?:\s|\/\/.*)+/g,
      (_, quoted) => quoted ?? ' ',
    );
  }

  /** The `///` lines right above a node. */
  doc(node: AstNode): string {
    if (!node.$cstNode) return '';
    const { root, offset } = node.$cstNode;
    const lines: string[] = [];
    let end = root.fullText.lastIndexOf('\n', offset);
    if (root.fullText.slice(end + 1, offset).trim() !== '') return '';
    while (end > 0) {
      const start = root.fullText.lastIndexOf('\n', end - 1);
      const line = root.fullText.slice(start + 1, end).trim();
      if (!line.startsWith('///')) break;
      lines.unshift(line.replace(/^\/\/\/ ?/, ''));
      end = start;
    }
    return lines.join('\n');
  }

  describe(node: AstNode & { name: ast.Name }, origin: string): Described {
    return { name: node.name.text, origin, doc: this.doc(node), span: this.span(node.name) };
  }

  note<T extends Definition>(name: AstNode, definition: T, declares = false): T {
    this.occurrences.push({ span: this.span(name), definition, declares, protocol: this.protocol });
    return definition;
  }

  /** Finds a name among candidates, or reports `complaint` with a suggestion. */
  resolve<T extends Definition>(
    name: ast.Name,
    candidates: readonly T[],
    complaint: string,
    code: Code = 'unknown-name',
  ): T | undefined {
    const found = candidates.find(candidate => candidate.name === name.text);
    if (found) return this.note(name, found);
    this.unresolved(name, candidates, complaint, code);
    return undefined;
  }

  unresolved(
    name: ast.Name,
    candidates: readonly Definition[],
    complaint: string,
    code: Code,
    wanted?: Type,
  ): void {
    const span = this.span(name);
    const { hint, fix } = nearestName(name.text, candidates, span);
    this.gaps.push({ span, candidates: [...candidates], wanted });
    this.report(code, span, complaint + hint, fix);
  }

  /** A tree with syntax errors lacks parts that its types promise. Editing help still wants the rest checked. */
  tolerant<T>(work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      if (this.hasSyntaxErrors && error instanceof TypeError) return undefined;
      throw error;
    }
  }
}
