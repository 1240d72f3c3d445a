import type { Finding } from '../findings/finding.js';
import { SEVERITY_NAMES, type Severity } from '../findings/severity.js';

interface SarifRule {
  id: string;
  shortDescription: { text: string };
  fullDescription: { text: string };
  help: { text: string };
  properties: { tags: string[]; 'security-severity'?: string };
}

/** Scores inside GitHub's bands for critical, high, medium and low. */
const SECURITY_SCORES: Readonly<Record<Severity, string>> = {
  P0: '9.5',
  P1: '8.0',
  P2: '5.5',
  P3: '2.0',
};

/** GitHub requires a rule even of a run that has no results. */
export const GENERAL_RULE = describeRule('conclave/review', 'Conclave review');

/** Made from who reported the finding and never from its words, which vary between runs. */
export function ruleFor({ reviewers, source, severity }: Finding): SarifRule {
  const names = reviewers.map(toIdentifier).toSorted();
  const securityName = names.find((name) => /security|secret/.test(name));
  const name = securityName ?? names[0];
  if (name === undefined) return GENERAL_RULE;
  const id = `conclave/${source}/${name}`;
  const title = `Finding of the ${name} ${source === 'rule' ? 'rule' : 'reviewer'}`;
  if (securityName === undefined) return describeRule(id, title);
  // GitHub reads the score from the rule and not the result, so each severity needs its own.
  return {
    ...describeRule(`${id}/${SEVERITY_NAMES[severity]}`, title),
    properties: { tags: ['security'], 'security-severity': SECURITY_SCORES[severity] },
  };
}

function describeRule(id: string, title: string): SarifRule {
  return {
    id,
    shortDescription: { text: title },
    fullDescription: { text: `${title}, tied to lines of the change under review.` },
    help: { text: 'The message of each alert says what breaks, and when.' },
    properties: { tags: ['code-review'] },
  };
}

function toIdentifier(name: string): string {
  const hyphenated = name.toLowerCase().replace(/[^\p{L}\d]+/gu, '-');
  return hyphenated.slice(0, 80) || 'unnamed';
}
