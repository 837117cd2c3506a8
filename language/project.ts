import { URI, UriUtils } from 'langium';
import { FileContext } from './check/file-context';
import type { Gap, Occurrence } from './check/file-context';
import { checkExperimentValues, checkScenarioValues } from './check/scenario-values';
import { DeclarationChecker } from './check/source-file';
import type { Declared } from './check/source-file';
import { closest } from './diagnostics';
import type { Diagnostic } from './diagnostics';
import type * as ast from './generated/ast';
import { libraryFileIn, libraryFileOf, libraryImport, libraryUri } from './library';
import { lint } from './lint/lint';
import { Computed } from './lowered/scenario';
import type { Scenario } from './lowered/scenario';
import { format } from './syntax/format';
import { parse } from './syntax/services';
import type { Parsed } from './syntax/services';
import { syntaxErrors } from './syntax/syntax-errors';

/** Where a project's text comes from: the disk, the editor, or a test. */
export interface Sources {
  read(uri: string): string | undefined;
  /** Whether a data file is there. Without this, each is taken to be. */
  exists?(uri: string): boolean;
  /** The names of the library's files, without `.hop`. */
  libraryFiles(): string[];
  /** A parse of the present text that the caller already has. */
  parsed?(uri: string, text: string): Parsed | undefined;
}

export interface Analysis {
  uri: string;
  text: string;
  parsed: Parsed;
  /** Every file that an import names, with its analysis if it can be read. */
  imports: Map<string, Analysis | undefined>;
  /** Whether each movement or traffic file was there. */
  dataFiles: Map<string, boolean>;
  declarations: Declared[];
  /** Its own declarations, then all that it imports, directly or not. */
  visible: Declared[];
  diagnostics: Diagnostic[];
  occurrences: Occurrence[];
  gaps: Gap[];
}

export const hasErrors = (analysis: Pick<Analysis, 'diagnostics'>): boolean =>
  analysis.diagnostics.some(({ severity }) => severity === 'error');

/** Undefined where the file has syntax errors. */
export function formatted({ uri, text, parsed }: Analysis): string | undefined {
  return syntaxErrors(uri, parsed, text).length > 0 ? undefined : format(parsed, text);
}

/** A path is relative to the file that names it, with either kind of slash. */
export function resolvePath(from: string, path: string): string {
  const portable = path.replaceAll('\\', '/');
  if (/^[a-z]:\//i.test(portable)) return URI.file(portable).toString();
  return UriUtils.resolvePath(UriUtils.dirname(URI.parse(from)), portable).toString();
}

export function resolveImport(from: string, path: string): string {
  const library = libraryFileIn(path.replace('\\', '/'));
  return library ? libraryUri(library) : resolvePath(from, path.endsWith('.hop') ? path : `${path}.hop`);
}

/** Checks files on demand, and keeps each result until that file or one that it imports changes. */
export class Project {
  private readonly cache = new Map<string, Analysis>();
  private readonly underway = new Set<string>();

  constructor(readonly sources: Sources) {}

  analyse(uri: string): Analysis | undefined {
    return this.refresh(uri, new Map());
  }

  /** The latest analysis of a file, which may be out of date. */
  lastKnown(uri: string): Analysis | undefined {
    return this.cache.get(uri);
  }

  /** Resolves the names and types of a text as if it were the file's, and keeps nothing. */
  analyseText(uri: string, text: string): Analysis {
    return this.during(uri, () => this.check(uri, text, parse(text), new Map(), true));
  }

  private during<T>(uri: string, work: () => T): T {
    this.underway.add(uri);
    try {
      return work();
    } finally {
      this.underway.delete(uri);
    }
  }

  /** `fresh` has what this request has already looked at, so that a file imported twice is read once. */
  private refresh(uri: string, fresh: Map<string, Analysis | undefined>): Analysis | undefined {
    if (fresh.has(uri)) return fresh.get(uri);
    const text = this.sources.read(uri);
    const analysis =
      text === undefined ? undefined : this.during(uri, () => this.reuseOrCheck(uri, text, fresh));
    fresh.set(uri, analysis);
    if (analysis) this.cache.set(uri, analysis);
    else this.cache.delete(uri);
    return analysis;
  }

  private reuseOrCheck(uri: string, text: string, fresh: Map<string, Analysis | undefined>): Analysis {
    const old = this.cache.get(uri);
    if (old?.text !== text)
      return this.check(uri, text, this.sources.parsed?.(uri, text) ?? parse(text), fresh);
    const unchanged = [...old.imports].every(
      ([other, analysis]) => !this.underway.has(other) && this.refresh(other, fresh) === analysis,
    );
    const inCycle = old.diagnostics.some(({ code }) => code === 'cyclic-import');
    const sameFiles = [...old.dataFiles].every(([other, there]) => this.exists(other) === there);
    return unchanged && sameFiles && !inCycle ? old : this.check(uri, text, old.parsed, fresh);
  }

  private check(
    uri: string,
    text: string,
    parsed: Parsed,
    fresh: Map<string, Analysis | undefined>,
    draft = false,
  ): Analysis {
    const syntax = syntaxErrors(uri, parsed, text);
    const file = new FileContext(uri, syntax.length > 0);
    const imports = new Map<string, Analysis | undefined>();
    for (const node of parsed.value.imports) file.tolerant(() => this.load(node, file, imports, fresh));

    const imported = [...new Set([...imports.values()].flatMap(analysis => analysis?.visible ?? []))];
    const importHint = (name: string): string | undefined =>
      this.sources
        .libraryFiles()
        .filter(library => library === libraryFileOf(name))
        .map(libraryImport)[0];
    const checker = new DeclarationChecker(
      parsed.value,
      imported,
      file,
      hasErrors(file) ? undefined : importHint,
    );
    const declarations = checker.checkAll();
    const dataFiles = new Map<string, boolean>();
    // Each stage relies on those before it, and would only repeat their errors in other words.
    const stages = [
      () =>
        declarations.forEach(declared => declared.kind === 'scenario' && checkScenarioValues(declared, file)),
      () =>
        declarations.forEach(
          declared => declared.kind === 'experiment' && checkExperimentValues(declared, file),
        ),
      () =>
        declarations.forEach(
          declared => declared.kind === 'scenario' && this.findDataFiles(declared, file, dataFiles),
        ),
      () => lint(declarations, file.report),
    ];
    for (const stage of stages) if (syntax.length === 0 && !hasErrors(file) && !draft) stage();

    const { occurrences, gaps } = file;
    const diagnostics = syntax.length > 0 ? syntax : file.diagnostics.sort(byPosition);
    return {
      uri,
      text,
      parsed,
      imports,
      dataFiles,
      declarations,
      visible: [...declarations, ...imported],
      diagnostics,
      occurrences,
      gaps,
    };
  }

  private exists(uri: string): boolean {
    return this.sources.exists?.(uri) ?? true;
  }

  private findDataFiles({ spec }: Scenario, file: FileContext, found: Analysis['dataFiles']): void {
    for (const setting of [spec.movement, ...spec.traffic]) {
      const path =
        setting?.kind === 'file' && setting.path instanceof Computed ? setting.path.expr : undefined;
      if (path?.kind !== 'literal' || path.span.uri !== file.uri) continue;
      const uri = resolvePath(file.uri, String(path.value));
      const known = file.diagnostics.some(({ span }) => span === path.span);
      found.set(uri, this.exists(uri));
      if (!found.get(uri) && !known)
        file.report(
          'unknown-file',
          path.span,
          `There is no file "${path.value}". The path starts from this file's folder.`,
        );
    }
  }

  private load(
    node: ast.Import,
    file: FileContext,
    imports: Analysis['imports'],
    fresh: Map<string, Analysis | undefined>,
  ): void {
    const path = node.path.value;
    const span = file.span(node.path);
    const target = resolveImport(file.uri, path);
    const analysis = this.underway.has(target) ? undefined : this.refresh(target, fresh);
    imports.set(target, analysis);
    const firstError = analysis?.diagnostics.find(({ severity }) => severity === 'error');
    if (this.underway.has(target) || firstError?.code === 'cyclic-import') {
      file.report(
        'cyclic-import',
        span,
        `"${path}" leads to a circle of imports. Move what the files share into another one.`,
      );
    } else if (firstError) {
      file.report(
        'broken-import',
        span,
        `"${path}" has errors, the first in line ${firstError.span.range.start.line + 1}.`,
      );
    } else if (!analysis) {
      const libraries = this.sources.libraryFiles().map(libraryImport);
      const meant = libraryImport(path.replace(/^hopstep[/\\]|\.hop$/g, ''));
      const near = libraries.includes(meant) ? meant : closest(meant, libraries);
      const hint = near ? ` Did you mean '${near}'?` : '';
      const fix = near ? { title: `Change to '${near}'`, range: span.range, text: `"${near}"` } : undefined;
      file.report('unknown-import', span, `Cannot read "${path}".${hint}`, fix);
    }
  }
}

function byPosition({ span: { range: a } }: Diagnostic, { span: { range: b } }: Diagnostic): number {
  return a.start.line - b.start.line || a.start.character - b.start.character;
}
