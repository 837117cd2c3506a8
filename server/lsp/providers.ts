import { AstUtils } from 'langium';
import type { LangiumDocument, Module } from 'langium';
import type { LangiumServices, PartialLangiumServices } from 'langium/lsp';
import type { TextEdit } from 'vscode-languageserver';
import { formatted } from '../../language/project';
import type { Analysis, Project } from '../../language/project';
import { closureOf } from '../compiler/target';
import { codeLenses } from './code-lenses';
import { Colours } from './colours';
import { completions } from './completion';
import { toProtocol } from './diagnostics';
import { inlayHints } from './inlay-hints';
import { definitionAt, hover, references, renamable, rename } from './navigation';
import { outline } from './outline';
import { quickFixes } from './quick-fixes';
import { signatureHelp } from './signature-help';

/** Each editor feature is a function of a file's analysis. Folding is Langium's own. */
export function providersFor(project: Project): Module<LangiumServices, PartialLangiumServices> {
  const analyse = ({ uri, textDocument }: LangiumDocument): Analysis =>
    project.analyse(uri.toString()) ?? project.analyseText(uri.toString(), textDocument.getText());
  /** Every file of the workspace, and all that they import. */
  const everything = ({ shared }: LangiumServices): Analysis[] => {
    const found = new Set<Analysis>();
    for (const document of shared.workspace.LangiumDocuments.all) closureOf(analyse(document), found);
    return [...found];
  };
  const formatDocument = (document: LangiumDocument): TextEdit[] => {
    const analysis = analyse(document);
    const newText = formatted(analysis) ?? analysis.text;
    const range = {
      start: { line: 0, character: 0 },
      end: document.textDocument.positionAt(analysis.text.length),
    };
    return newText === analysis.text ? [] : [{ range, newText }];
  };
  return {
    validation: {
      DocumentValidator: () => ({
        validateDocument: async document => analyse(document).diagnostics.map(toProtocol),
      }),
    },
    lsp: {
      CodeLensProvider: () => ({ provideCodeLens: document => codeLenses(analyse(document)) }),
      CompletionProvider: () => ({
        completionOptions: { triggerCharacters: ['.', '"', '/'] },
        getCompletion: (document, { position }) => ({
          isIncomplete: false,
          items: completions(project, analyse(document), position),
        }),
      }),
      HoverProvider: () => ({
        getHoverContent: (document, { position }) => hover(analyse(document), position),
      }),
      SignatureHelp: () => ({
        signatureHelpOptions: { triggerCharacters: ['(', '[', ','], retriggerCharacters: [':'] },
        provideSignatureHelp: (document, { position }) => signatureHelp(project, analyse(document), position),
      }),
      DefinitionProvider: () => ({
        getDefinition: (document, { position }) => definitionAt(analyse(document), position),
      }),
      ReferencesProvider: services => ({
        findReferences: (document, { position, context }) =>
          references(analyse(document), position, everything(services), context.includeDeclaration),
      }),
      DocumentHighlightProvider: () => ({
        getDocumentHighlight: (document, { position }) =>
          references(analyse(document), position, [analyse(document)], true),
      }),
      RenameProvider: services => ({
        prepareRename: (document, { position }) => renamable(analyse(document), position).span.range,
        rename: (document, { position, newName }) =>
          rename(project, analyse(document), position, newName, everything(services)),
      }),
      DocumentSymbolProvider: () => ({ getSymbols: document => outline(analyse(document)) }),
      SemanticTokenProvider: services => new Colours(services, node => analyse(AstUtils.getDocument(node))),
      InlayHintProvider: () => ({
        getInlayHints: (document, { range }) => inlayHints(analyse(document), range),
      }),
      CodeActionProvider: () => ({
        getCodeActions: (document, { range }) => quickFixes(analyse(document), range),
      }),
      Formatter: () => ({
        formatDocument,
        formatDocumentRange: () => [],
        formatDocumentOnType: () => [],
        formatOnTypeOptions: undefined,
      }),
    },
  };
}
