import { DiagnosticSeverity } from 'vscode-languageserver';
import type { Diagnostic } from 'vscode-languageserver';
import type { Analysis } from '../../language/project';

export function diagnosticsOf({ diagnostics }: Analysis): Diagnostic[] {
  return diagnostics.map(({ severity, code, message, span }) => ({
    severity: severity === 'error' ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
    source: 'hopstep',
    code,
    message,
    range: span.range,
  }));
}
