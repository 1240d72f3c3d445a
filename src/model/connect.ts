import type { ModelSettings, NamedChoice } from './choice.js';
import type { Model, Models } from './model.js';
import { loadDialect } from './sdk/dialects.js';
import { createSdkModel } from './sdk/sdk-model.js';
import type { ModelRole } from './usage.js';

/** Loads the chosen providers and no others. It sends no request. */
export async function connectModels(choice: NamedChoice): Promise<Models> {
  // Roles that name one model share it, and with it what was learnt about its endpoint.
  const byName = new Map<string, Model>();
  async function modelFor(role: ModelRole): Promise<Model> {
    const settings = choice.roles[role];
    const model = byName.get(settings.name) ?? (await connect(settings));
    byName.set(settings.name, model);
    return model;
  }
  return {
    review: await modelFor('review'),
    triage: await modelFor('triage'),
    verify: await modelFor('verify'),
  };
}

export async function connect(settings: ModelSettings): Promise<Model> {
  return createSdkModel(settings, await loadDialect(settings));
}
