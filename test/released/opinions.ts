import type { Opinions } from '../support/scenario.js';
import type { ScriptedRequest } from '../support/scripted-model.js';
import { findingsReply, modelFinding } from '../support/panel-script.js';
import { FINDINGS, PLAN } from './project.js';

const { open, dismissed, fixed, uncertain, preExisting } = FINDINGS;

export const PLAN_FINDING = modelFinding({
  file: PLAN,
  quote: 'Prices are kept in cents.',
  title: 'The currency is not settled',
  why: 'Not every currency has cents. Say which ones are supported.',
});

/** A model that says what it told the release, which fills every list of a report. */
export const OPINIONS: Opinions = {
  correctness: findingsReply([open, dismissed, fixed, uncertain, preExisting], {
    residual_risks: ['The rates have no source.'],
    testing_gaps: ['No test has an empty invoice.'],
  }),
  coherence: [PLAN_FINDING],
  verdict: ({ text }: ScriptedRequest) => ({
    json: text.includes(uncertain.title)
      ? { verdict: 'uncertain', reason: 'No caller is in view.' }
      : { verdict: 'confirmed', reason: 'The code does what the claim says.' },
  }),
  rubric: {
    json: { criteria: ['Shows the mean', 'Gives 0 when empty'], scope_limits: ['Search'] },
  },
  completion: {
    json: {
      criteria: [
        { number: 1, mark: 'met', evidence: open, reason: 'It divides the sum.' },
        { number: 2, mark: 'not-met', evidence: null, reason: 'Nothing handles it.' },
      ],
      out_of_scope: [{ file: 'search/weights.js', work: 'Adds search weights' }],
    },
  },
  note: {
    json: {
      problem: 'The last hit was undefined.',
      symptoms: 'Empty results.',
      what_did_not_work: '',
      solution: 'Use at(-1).',
      why_it_works: 'It counts from the end.',
      prevention: 'Test a list of one.',
    },
  },
};
