import { DiagnosticSeverity, DiagnosticTag } from 'vscode-languageserver';
import type * as lsp from 'vscode-languageserver';
import type { Diagnostic } from '../../language/diagnostics';

export function toProtocol({ severity, code, message, span }: Diagnostic): lsp.Diagnostic {
  return {
    severity: severity === 'error' ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
    source: 'hopstep',
    code,
    message,
    range: span.range,
    tags: code === 'never-read' ? [DiagnosticTag.Unnecessary] : undefined,
  };
}
