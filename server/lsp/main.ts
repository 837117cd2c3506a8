import { startLanguageServer } from 'langium/lsp';
import { ProposedFeatures, createConnection } from 'vscode-languageserver/node';
import { addRequests } from './requests';
import { createServices } from './services';

const connection = createConnection(ProposedFeatures.all);
const { shared, project } = createServices(connection);
addRequests(connection, project);
startLanguageServer(shared);
