import { z } from 'zod';
import { parseSeverity, SEVERITIES } from '../findings/severity.js';
import { isHourlyAtMost } from './cron.js';

export const FAIL_ON = [...SEVERITIES, 'never'] as const;
export type FailOn = (typeof FAIL_ON)[number];

/** The names that the settings may refer to. */
export interface KnownNames {
  personas: readonly string[];
  rules: readonly string[];
}

/**
 * One of some words, in any letter case. A severity may also go by its name. Give it a `prefault`:
 * the JSON Schema, and so the reference page, leaves out the `default` of a transformed value.
 */
function oneOf<const Words extends readonly string[]>(words: Words): z.ZodType<Words[number]> {
  const canonical = (value: unknown): unknown =>
    typeof value === 'string' ? (parseSeverity(value) ?? value.trim().toLowerCase()) : value;
  return z.preprocess(canonical, z.enum(words));
}

export const failOnSchema = oneOf(FAIL_ON);

const globs = z.array(z.string().trim().min(1).max(500)).max(500);

const instruction = z.strictObject({
  paths: globs.min(1).describe('The paths that the text applies to.'),
  text: z.string().trim().min(1).max(8000).describe('What reviewers should know or check there.'),
});

const labels = z.array(z.string().trim().min(1)).default([]);

const skip = z.strictObject({
  drafts: z
    .boolean()
    .default(true)
    .describe('Leave a draft pull request pending until it is ready for review.'),
  authors: z
    .array(z.string().trim().min(1))
    .default([])
    .describe('Logins whose pull requests pass without a review, such as `dependabot[bot]`.'),
  labels: labels.describe('Labels that exempt a pull request, in any letter case.'),
  unless_labels: labels.describe('If any are listed, a pull request with none of them is exempt.'),
});

const inline = z.strictObject({
  max: z
    .int()
    .min(0)
    .max(50)
    .default(15)
    .describe('The most inline comments in one review. The rest go to the summary.'),
  min_severity: oneOf(SEVERITIES).prefault('P2').describe('The lowest severity posted inline.'),
});

export const DEPTHS = ['quick', 'standard', 'thorough'] as const;
export type Depth = (typeof DEPTHS)[number];
export const depthSchema = oneOf(DEPTHS);

const budget = z.strictObject({
  tokens: z
    .int()
    .min(1)
    .default(8_000_000)
    .describe(
      'Input and output tokens for one review; cached input counts a tenth. What does not fit is listed as unreviewed.',
    ),
  batch_tokens: z
    .int()
    .min(1000)
    .default(32_000)
    .describe(
      "The most diff that one call reads. A batch that the model's window cannot hold is split.",
    ),
  reply_tokens: z
    .int()
    .min(256)
    .default(32_000)
    .describe(
      'The cap on one reply, thinking included. It is raised when a reply is cut off, and lowered to fit a window.',
    ),
  concurrency: z.int().min(1).max(64).default(8).describe('Model calls in flight at once.'),
  call_seconds: z
    .int()
    .min(1)
    .max(3600)
    .default(900)
    .describe('The time-out of one model call, without waits for a rate limit.'),
  total_seconds: z
    .int()
    .min(1)
    .max(21_600)
    .default(5400)
    .describe('The time-out of all model calls of one review.'),
});

const gate = z.strictObject({
  fail_on: failOnSchema
    .prefault('P0')
    .describe('A finding of this severity or worse fails the gate.'),
  on_incomplete: oneOf(['fail', 'pass'])
    .prefault('fail')
    .describe('What the gate does when part of the change could not be reviewed.'),
});

const stack = z.strictObject({
  suggest: z
    .boolean()
    .default(true)
    .describe('Suggest a stack of pull requests where a change would gain from a split.'),
});

const plans = z.strictObject({
  paths: globs
    .default(['docs/plans', 'docs/brainstorms'])
    .describe('Where plans and requirements documents are kept.'),
  schedule: z
    .string()
    .trim()
    .max(200)
    .refine(isHourlyAtMost, 'Write five numeric cron fields with one minute, such as "17 6 * * 1".')
    .optional()
    .describe('When the App checks every plan: a cron expression in UTC, hourly at most.'),
});

/** The one definition of the settings file: types, JSON Schema and reference page come from it. */
// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the type is derived from here
export function settingsSchema(names: KnownNames) {
  const personaList = z.array(oneOf(names.personas)).prefault([]);
  const personas = z
    .strictObject({
      always: personaList.describe('Personas that read every change.'),
      never: personaList.describe('Personas that triage never selects.'),
    })
    .superRefine(({ always, never }, context) => {
      for (const name of always.filter((name) => never.includes(name))) {
        const message = `"${name}" is also under "always". Remove it from one list.`;
        context.addIssue({ code: 'custom', path: ['never', never.indexOf(name)], message });
      }
    });
  const rules = z.strictObject({
    disable: z.array(oneOf(names.rules)).prefault([]).describe('Rules that do not run.'),
  });

  return z.strictObject({
    version: z.literal(1).default(1).describe('The version of this format.'),
    ignore: globs
      .default([])
      .describe(
        'Paths that no persona reads. Of the rules, only `secrets` and `invalid-settings` do.',
      ),
    personas: personas.prefault({}),
    triage: oneOf(['auto', 'confirm'])
      .prefault('auto')
      .describe('With `confirm`, an automatic review shows its panel and waits for `/review`.'),
    rules: rules.prefault({}),
    instructions: z.array(instruction).max(100).default([]).describe('Guidance by path.'),
    skip: skip.prefault({}),
    inline: inline.prefault({}),
    comment_when_clean: z
      .boolean()
      .default(true)
      .describe('With `false`, a clean pull request gets its check and no comment.'),
    overview: z
      .boolean()
      .default(false)
      .describe('Put what `/review describe` says in the summary of every pull request.'),
    depth: depthSchema
      .prefault('standard')
      .describe('`quick` is one reader and the verifier. `thorough` spends more to find more.'),
    budget: budget.prefault({}),
    gate: gate.prefault({}),
    stack: stack.prefault({}),
    plans: plans.prefault({}),
    allow_writes: z
      .boolean()
      .default(false)
      .describe('Let commands push branches under `conclave/` and open pull requests.'),
    todos: z
      .strictObject({
        folder: z
          .string()
          .trim()
          .min(1)
          .max(200)
          .refine(
            (path) => !/^(?:[\\/]|\w:)|(?:^|[\\/])\.(?:\.|git)(?:[\\/]|$)/i.test(path),
            'Name a folder inside the repository.',
          )
          .default('todos')
          .describe('Where `conclave todos` writes.'),
      })
      .prefault({}),
    language: z
      .string()
      .trim()
      .min(1)
      .max(40)
      .default('English')
      .describe('The language that findings are written in, as a name or a code.'),
  });
}

export type Settings = z.output<ReturnType<typeof settingsSchema>>;
