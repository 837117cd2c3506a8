import type { LangiumDocument, Module } from 'langium';
import type { LangiumServices, PartialLangiumServices } from 'langium/lsp';
import type { Analysis, Project } from '../../language/project';
import { codeLenses } from './code-lenses';
import { diagnosticsOf } from './diagnostics';

/** Each editor feature is a function of a file's analysis. */
export function providersFor(project: Project): Module<LangiumServices, PartialLangiumServices> {
  const analyse = ({ uri, textDocument }: LangiumDocument): Analysis =>
    project.analyse(uri.toString()) ?? project.analyseText(uri.toString(), textDocument.getText());
  return {
    validation: {
      DocumentValidator: () => ({ validateDocument: async document => diagnosticsOf(analyse(document)) }),
    },
    lsp: {
      CodeLensProvider: () => ({ provideCodeLens: document => codeLenses(analyse(document)) }),
    },
  };
}
