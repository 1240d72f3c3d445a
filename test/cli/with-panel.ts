import { panel } from '../support/panel-script.js';
import { conclaveJson } from '../support/command-line.js';
import type { TestRepository } from '../support/repository.js';
import { startScriptedModel } from '../support/scripted-model.js';

/** Reviews a repository with a scripted model, and returns what the model was asked too. */
export async function reviewWithPanel(
  repository: TestRepository,
  flags: string[] = [],
  script = panel(),
) {
  const model = await startScriptedModel(script);
  const options = { cwd: repository.path, environment: model.environment };
  const result = await conclaveJson(['review', ...flags], options).finally(() => model.close());
  return { ...result, requests: model.requests };
}
