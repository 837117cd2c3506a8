import { typeText } from '../../language/runtime/value-types';
import { bundledNames, bundledProtocol } from '../bundled';
import { resolveProtocol } from './inputs';
import { EXIT, columns, print } from './output';

const firstSentence = (doc: string): string => doc.replace(/\s+/g, ' ').replace(/(?<=\w\w\.|\)\.) .*/, '');

export async function listCommand(reference: string | undefined): Promise<number> {
  if (reference === undefined) {
    print(columns(bundledNames().map(name => [name, firstSentence(bundledProtocol(name)!.manifest.doc)])));
    return EXIT.done;
  }
  const { doc, lineage, params } = (await resolveProtocol(reference)).manifest;
  print(lineage.toReversed().join(', from '));
  if (doc) print(doc);
  const rows = params.map(({ name, type, text, doc }) => [
    name,
    typeText(type),
    text.replace(/\s+/g, ' '),
    doc.replace(/\s+/g, ' '),
  ]);
  print(rows.length > 0 ? `\n${columns([['PARAMETER', 'TYPE', 'DEFAULT', ''], ...rows])}` : 'No parameters.');
  return EXIT.done;
}
