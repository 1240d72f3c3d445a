import type { Environment } from '../support/environment.js';
import { UsageError } from '../support/errors.js';
import {
  parseModelName,
  readModelChoice,
  readModelList,
  readModelSettings,
  secretsOfModel,
} from './choice.js';
import type { Model } from './model.js';

const VARIABLE = 'CONCLAVE_RED_TEAM';

export interface RedTeam {
  models: Model[];
  /** The models that cannot be asked, such as for want of a key. */
  absent: { name: string; reason: string }[];
  secretValues: string[];
}

/** The models of CONCLAVE_RED_TEAM, or else the one that reviews. It sends no request. */
export async function accessRedTeam(environment: Environment): Promise<RedTeam> {
  const choice = readModelChoice(environment);
  if (choice.kind !== 'named') {
    throw new UsageError(
      'A red team needs a model.',
      `Set CONCLAVE_MODEL=provider:model, and list the red team's models in ${VARIABLE}.`,
    );
  }
  const main = parseModelName(choice.name, 'CONCLAVE_MODEL');
  const listed = readModelList(environment, VARIABLE);
  const { connect } = await import('./connect.js');
  const team: RedTeam = { models: [], absent: [], secretValues: [] };
  for (const model of listed.length > 0 ? listed : [choice.roles.review]) {
    try {
      const settings = readModelSettings(environment, model, main);
      team.secretValues.push(...secretsOfModel(settings));
      team.models.push(await connect(settings));
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      team.absent.push({ name: model.name, reason: error.message });
    }
  }
  return team;
}
