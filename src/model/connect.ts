import type { ModelSettings, NamedChoice } from './choice.js';
import type { Model, Models } from './model.js';
import { loadDialect } from './sdk/dialects.js';
import { SdkBackedModel } from './sdk/sdk-model.js';

/** Loads the chosen providers and no others. It sends no request. */
export async function connectModels({ roles, fallbacks }: NamedChoice): Promise<Models> {
  // Roles that name one model share it, and with it what was learnt about its endpoint.
  const byName = new Map<string, Promise<Model>>();
  function modelFor(settings: ModelSettings): Promise<Model> {
    const model = byName.get(settings.name) ?? connect(settings);
    byName.set(settings.name, model);
    return model;
  }
  return {
    review: await modelFor(roles.review),
    triage: await modelFor(roles.triage),
    verify: await modelFor(roles.verify),
    fallbacks: await Promise.all(fallbacks.map(modelFor)),
  };
}

export async function connect(settings: ModelSettings): Promise<Model> {
  return new SdkBackedModel(settings, await loadDialect(settings));
}
