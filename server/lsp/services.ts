import { DefaultDocumentBuilder, DefaultServiceRegistry, URI, inject } from 'langium';
import type { BuildOptions, DocumentState, LangiumCoreServices, LangiumDocument } from 'langium';
import { DefaultLanguageServer, createDefaultModule, createDefaultSharedModule } from 'langium/lsp';
import type { LangiumSharedServices } from 'langium/lsp';
import { NodeFileSystemProvider } from 'langium/node';
import { CancellationToken } from 'vscode-languageserver';
import type { Connection, InitializeParams, InitializeResult } from 'vscode-languageserver';
import { HopGeneratedModule, HopGeneratedSharedModule } from '../../language/generated/module';
import { Project } from '../../language/project';
import { HopSyntaxModule } from '../../language/syntax/services';
import type { Parsed } from '../../language/syntax/services';
import { closureOf } from '../compiler/analyses';
import { exists, libraryFiles, readText } from '../files';
import { DocumentUpdates } from './document-updates';
import { providersFor, workspaceSymbolProvider } from './providers';

/** Reads as the command line does: any encoding, and the library's scheme. */
class HopFileSystem extends NodeFileSystemProvider {
  override async readFile(uri: URI): Promise<string> {
    return readText(uri.toString()) ?? '';
  }
}

/** Checks a file again when one that it imports changes, and loses no work to a cancelled build. */
class HopDocumentBuilder extends DefaultDocumentBuilder {
  constructor(
    private readonly services: LangiumSharedServices,
    private readonly project: Project,
  ) {
    super(services);
  }

  /** A request can come before the document that was just opened has had its turn to be built. */
  protected override async awaitDocumentState(
    state: DocumentState,
    uri: URI,
    cancellation: CancellationToken,
  ): Promise<URI> {
    if (!this.langiumDocuments.hasDocument(uri))
      await this.services.workspace.WorkspaceLock.read(() => undefined);
    return super.awaitDocumentState(state, uri, cancellation);
  }

  /** Langium resumes a cancelled build with its old options, and those of the first build validate nothing. */
  protected override prepareBuild(documents: LangiumDocument[], options: BuildOptions): void {
    super.prepareBuild(documents, options);
    for (const { uri } of documents) this.buildState.get(uri.toString())!.options = options;
  }

  /** No later build repeats a finished phase, so a listener that is skipped would never publish its diagnostics. */
  protected override notifyDocumentPhase(document: LangiumDocument, state: DocumentState): Promise<void> {
    return super.notifyDocumentPhase(document, state, CancellationToken.None);
  }

  protected override shouldRelink(document: LangiumDocument, changed: Set<string>): boolean {
    const analysis = this.project.lastKnown(document.uri.toString());
    const imports = analysis ? [...closureOf(analysis)].flatMap(each => [...each.imports.keys()]) : [];
    return imports.some(uri => changed.has(uri));
  }
}

/** The editor offers "Auto Fix" only when a server names its kinds of action. */
class HopLanguageServer extends DefaultLanguageServer {
  protected override buildInitializeResult(params: InitializeParams): InitializeResult {
    const result = super.buildInitializeResult(params);
    result.capabilities.codeActionProvider = { codeActionKinds: ['quickfix'] };
    return result;
  }
}

/** A file without the .hop ending, such as an untitled one, is still asked about after it is closed. */
class HopServiceRegistry extends DefaultServiceRegistry {
  override getServices(): LangiumCoreServices {
    return this.all[0];
  }

  override hasServices(uri: URI): boolean {
    return uri.path.endsWith('.hop') || this.textDocuments?.get(uri) !== undefined;
  }
}

export function createServices(connection?: Connection): { shared: LangiumSharedServices; project: Project } {
  const project: Project = new Project({
    // The open text, saved or not, goes before the disk.
    read: uri => shared.workspace.TextDocuments.get(uri)?.getText() ?? readText(uri),
    exists,
    libraryFiles,
    parsed: (uri, text) => {
      const result = shared.workspace.LangiumDocuments.getDocument(URI.parse(uri))?.parseResult;
      return result?.value.$cstNode?.root.fullText === text ? (result as Parsed) : undefined;
    },
  });
  const shared: LangiumSharedServices = inject(
    createDefaultSharedModule({ connection, fileSystemProvider: () => new HopFileSystem() }),
    HopGeneratedSharedModule,
    {
      lsp: {
        LanguageServer: (services: LangiumSharedServices) => new HopLanguageServer(services),
        DocumentUpdateHandler: (services: LangiumSharedServices) => new DocumentUpdates(services, project),
        WorkspaceSymbolProvider: (services: LangiumSharedServices) =>
          workspaceSymbolProvider(project, services),
      },
      ServiceRegistry: (services: LangiumSharedServices) => new HopServiceRegistry(services),
      workspace: {
        DocumentBuilder: (services: LangiumSharedServices) => new HopDocumentBuilder(services, project),
      },
    },
  );
  shared.ServiceRegistry.register(
    inject(createDefaultModule({ shared }), HopGeneratedModule, HopSyntaxModule, providersFor(project)),
  );
  return { shared, project };
}
