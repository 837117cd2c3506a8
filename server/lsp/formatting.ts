import type { Range, TextEdit } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { formatted } from '../../language/project';
import type { Analysis } from '../../language/project';

interface Change {
  start: number;
  end: number;
  newText: string;
}

/** The white space before each other character, and that at the end. */
const gapsOf = (text: string): string[] => text.split(/\S/);

/** What ends a line, the line breaks, and what indents the next line: a selection may hold only some of them. */
const partsOf = (gap: string): string[] | undefined =>
  /^([^\r\n]*)([^]*[\r\n])([^\r\n]*)$/.exec(gap)?.slice(1);

/** The formatter changes only white space, so the gaps of the two texts pair up. */
function changesBetween(before: string, after: string): Change[] {
  const newGaps = gapsOf(after);
  const changes: Change[] = [];
  let start = 0;
  gapsOf(before).forEach((gap, index) => {
    const newGap = newGaps[index];
    const parts = gap === newGap ? [] : [partsOf(gap), partsOf(newGap)];
    const [olds, news] = parts[0] && parts[1] ? [parts[0], parts[1]] : [[gap], [newGap]];
    olds.forEach((old, part) => {
      if (old !== news[part]) changes.push({ start, end: start + old.length, newText: news[part] });
      start += old.length;
    });
    start++;
  });
  return changes;
}

/** Formats the lines that a selection touches as the whole file's formatting would, or without one all lines. */
export function formatting(analysis: Analysis, selection?: Range): TextEdit[] {
  const { uri, text } = analysis;
  const document = TextDocument.create(uri, 'hop', 0, text);
  const { start, end } = selection ?? {
    start: { line: 0, character: 0 },
    end: { line: document.lineCount, character: 0 },
  };
  const nextLine = end.character === 0 && end.line > start.line ? end.line : end.line + 1;
  const from = document.offsetAt({ line: start.line, character: 0 });
  const to = nextLine < document.lineCount ? document.offsetAt({ line: nextLine, character: 0 }) : Infinity;
  return changesBetween(text, formatted(analysis) ?? text)
    .filter(change => from <= change.start && change.start < to && change.end <= to)
    .map(change => ({
      range: { start: document.positionAt(change.start), end: document.positionAt(change.end) },
      newText: change.newText,
    }));
}
