// Searches for the editor, saves the counterexamples, and puts the result into the command's words.

import { dirname } from 'node:path';
import { verificationText } from '../cli/verification-text';
import { pathOf } from '../files';
import type { FoundViolation, Verification } from '../messages/verify';
import type { ShownViolation, VerifyEnding, VerifyOrder } from '../messages/verify-editor';
import { changeFiles } from '../output/change-files';
import { identityOf } from '../output/paths';
import { InputError, UsageError, isSystemError, systemErrorText } from '../runs/errors';
import { propertyText } from '../verify/report';
import { counterexampleFile } from '../verify/save';
import { fileOf } from '../verify/scenario-text';
import type { VerifySettings } from '../verify/verify';
import { verifyInProcesses } from './processes';

/** `place` ends the sentence that says where the counterexample is. */
type Saved = ShownViolation & { place: string };

function save(verification: Verification, violation: FoundViolation, { run, unsaved }: VerifyOrder): Saved {
  const { message, span, items } = violation;
  const shown = (scenario: string, place: string, file?: string): Saved => {
    const declaration = fileOf(scenario, message, items, [], '');
    return { property: propertyText(violation), message, span, scenario, declaration, file, place };
  };
  const inDocument = `${verification.scenario}Failure`;
  const { uri } = run.target;
  if (!uri.startsWith('file:') || !verification.sources.every(pathOf))
    return shown(inDocument, 'belongs at the end of the document, which has no folder');
  try {
    const edited = new Set(unsaved.map(identityOf));
    for (let count = 1; ; count++) {
      const named = { ...verification, scenario: `${verification.scenario}${count > 1 ? count : ''}` };
      const { path, scenario, text, isNew } = counterexampleFile(named, violation, dirname(pathOf(uri)!));
      // The editor would run, and later save, its own text in the place of this one.
      if (edited.has(identityOf(path))) continue;
      if (isNew) changeFiles([[path, text]]);
      return shown(scenario, `is in ${path}`, path);
    }
  } catch (error) {
    if (!isSystemError(error)) throw error;
    return shown(inDocument, `was not saved. ${systemErrorText(error)}`);
  }
}

export async function answerTo(order: VerifyOrder, settings: VerifySettings): Promise<VerifyEnding> {
  const { program, options } = order.run;
  try {
    const verification = await verifyInProcesses({ program, options, bounds: order.bounds }, settings);
    const violations = verification.violations.map(each => save(verification, each, order));
    const text = verificationText(
      verification,
      violations.map(({ place }) => place),
    );
    return { kind: 'done', answer: { text, complete: verification.complete, violations } };
  } catch (error) {
    if (error instanceof InputError) return { kind: 'refused', findings: error.findings };
    if (error instanceof UsageError) return { kind: 'refused', findings: [{ message: error.message }] };
    throw error;
  }
}
