import { groupBy } from '../support/collections.js';
import { countOf } from '../support/words.js';

export interface DocumentFacts {
  path: string;
  text: string;
  unitCount: number;
  requirementCount: number;
}

export interface DocumentSignal {
  /** Completes "the document …". */
  says: string;
  /** The evidence, which may be empty, or null when the signal is absent. */
  detect: (document: DocumentFacts) => string | null;
}

const BROAD = { units: 6, requirements: 10 };
/** One word in passing is no topic. */
const LEAST = { terms: 2, mentions: 4 };

export const RED_TEAM_SIGNAL = 'red-team';

export const DOCUMENT_SIGNALS: Readonly<Record<string, DocumentSignal>> = {
  'any-plan': { says: 'is a plan or a requirements document', detect: () => '' },
  'requirements-document': {
    says: 'decides what to build',
    detect: ({ path, unitCount }) =>
      unitCount === 0 && /brainstorm|requirements|\bprd\b|proposal/i.test(path) ? '' : null,
  },
  users: {
    says: 'makes claims about users or the market',
    detect: byTerms(
      /\b(?:customers?|user (?:stor(?:y|ies)|research|needs?)|adoption|churn|conversion rate|engagement|pricing|revenue|competitors?|onboarding|success metrics?|pain points?|target (?:users?|audience))\b/gi,
    ),
  },
  interface: {
    says: 'describes an interface that people use',
    detect: byTerms(
      /\b(?:UI|UX|screens?|buttons?|modals?|dialogs?|dropdowns?|sidebars?|tooltips?|wireframes?|mock-?ups?|figma|user flows?|empty states?|responsive|accessibility|dashboards?|menus?)\b/gi,
    ),
  },
  trust: {
    says: 'touches access, secrets or personal data',
    detect: byTerms(
      /\b(?:auth[nz]?|authenticat\w+|authori[sz]\w+|oauth|sso|jwt|log-?ins?|passwords?|credentials?|secrets?|api keys?|(?:access|bearer|refresh) tokens?|permissions?|encrypt\w*|pii|personal data|payments?|webhooks?|tenants?|uploads?|injection)\b/gi,
    ),
  },
  breadth: { says: 'is broad', detect: detectBreadth },
  [RED_TEAM_SIGNAL]: { says: 'is sent to a red team with --red-team', detect: () => null },
};

function byTerms(pattern: RegExp): DocumentSignal['detect'] {
  return ({ text }) => {
    const mentions = text.match(pattern) ?? [];
    const terms = [...groupBy(mentions, (term) => term.toLowerCase().replace(/s$/, '')).values()];
    if (terms.length < LEAST.terms || mentions.length < LEAST.mentions) return null;
    const commonest = terms.sort((first, second) => second.length - first.length).slice(0, 3);
    return commonest.map(([term]) => term).join(', ');
  };
}

function detectBreadth({ text, unitCount, requirementCount }: DocumentFacts): string | null {
  if (unitCount >= BROAD.units) return countOf(unitCount, 'unit');
  if (requirementCount >= BROAD.requirements) return countOf(requirementCount, 'requirement');
  return /\b(?:stretch goals?|nice[- ]to[- ]haves?)\b/i.exec(text)?.[0] ?? null;
}
