import { z } from 'zod';
import { ROUTES } from '../../findings/finding.js';
import { parseSeverity, SEVERITIES } from '../../findings/severity.js';
import { parseJson } from '../../support/parse-json.js';
import type { Reading, ReplyFormat } from '../../model/question.js';
import { shorten } from '../../support/words.js';

const MAX_FINDINGS = 100;
const MAX_EDITS = 20;
const TOO_MANY = `only the ${MAX_FINDINGS} most serious findings may be reported`;

/** In a document: something that it says is wrong, or something that it needs is missing. */
const FINDING_KINDS = ['error', 'omission'] as const;
export type FindingKind = (typeof FINDING_KINDS)[number];

/** What is asked for. Recorded replies depend on it: fields may be added, never changed. */
const wireFinding = z.object({
  file: z.string(),
  line: z.number(),
  quote: z.string(),
  title: z.string(),
  why: z.string(),
  severity: z.enum(SEVERITIES),
  confidence: z.number(),
  fix: z.string().nullable(),
  more_edits: z.array(z.object({ file: z.string(), quote: z.string(), fix: z.string() })),
  route: z.enum(ROUTES),
  pre_existing: z.boolean(),
});

const CONFIDENCE_WORDS = new Map(Object.entries({ high: 0.85, medium: 0.65, low: 0.4 }));

const text = z.string().trim().min(1);
const remarks = z.array(z.string()).catch([]);

/** Further edits that make no sense. The finding stands, but the rest of its fix is only a part. */
export const UNREADABLE = 'unreadable';

/** An empty `file` is the finding's own. */
const editSchema = z.object({
  file: z.string().trim().catch(''),
  quote: z.string(),
  fix: z.string(),
});
export type RawEdit = z.output<typeof editSchema>;

/** What is accepted: endpoints without structured output bend the schema in small ways. */
const findingSchema = z.object({
  file: text,
  line: z.preprocess((value) => parseInt(String(value), 10), z.number()).catch(0),
  quote: z.string(),
  title: text,
  why: text,
  severity: z.preprocess((value) => parseSeverity(String(value)) ?? value, z.enum(SEVERITIES)),
  confidence: z.union([z.number(), text]).transform(readConfidence).pipe(z.number().min(0).max(1)),
  fix: z.string().nullable().catch(null),
  more_edits: z
    .union([z.array(editSchema).max(MAX_EDITS), z.literal(UNREADABLE)])
    .nullish()
    .catch(UNREADABLE),
  route: z.string().toLowerCase().pipe(z.enum(ROUTES)).nullable().catch(null),
  pre_existing: z.union([z.boolean(), z.stringbool()]).catch(false),
});

const replySchema = z.object({
  findings: z.preprocess(
    (list) => (typeof list === 'string' ? parseJson(list) : list),
    z.array(z.unknown()),
  ),
  residual_risks: remarks,
  testing_gaps: remarks,
});

export type RawFinding = z.output<typeof findingSchema> & { kind?: FindingKind };

export interface FindingsReply {
  findings: RawFinding[];
  invalid: { file: string; title: string; reason: string }[];
  residualRisks: string[];
  testingGaps: string[];
}

export const FINDINGS_FORMAT = findingsFormat(wireFinding, findingSchema);

export const DOCUMENT_FINDINGS_FORMAT = findingsFormat(
  wireFinding.extend({ kind: z.enum(FINDING_KINDS) }),
  findingSchema.extend({ kind: z.enum(FINDING_KINDS).catch('error') }),
);

/** As 0.9, "0.9", 90, "90%" or "high". */
function readConfidence(value: number | string): number {
  const number = CONFIDENCE_WORDS.get(String(value).toLowerCase()) ?? parseFloat(String(value));
  // A number up to ten may be a mark out of five or ten, so the model is asked again.
  return number > 10 ? number / 100 : number;
}

function findingsFormat(
  asked: z.ZodType,
  accepted: z.ZodType<RawFinding>,
): ReplyFormat<FindingsReply> {
  const schema = z.object({
    findings: z.array(asked),
    residual_risks: z.array(z.string()),
    testing_gaps: z.array(z.string()),
  });
  return { name: 'findings', schema, read: (json) => readFindings(json, accepted) };
}

function readFindings(json: unknown, accepted: z.ZodType<RawFinding>): Reading<FindingsReply> {
  const bare = [json].flat();
  const reply = replySchema.safeParse(holdsFinding(bare) ? { findings: bare } : json);
  if (!reply.success) return { value: null, problems: ['The reply has no "findings" list.'] };
  const value: FindingsReply = {
    findings: [],
    invalid: [],
    residualRisks: reply.data.residual_risks,
    testingGaps: reply.data.testing_gaps,
  };
  for (const [index, item] of reply.data.findings.entries()) {
    const finding = accepted.safeParse(item);
    if (index >= MAX_FINDINGS) value.invalid.push(describeInvalid(item, TOO_MANY));
    else if (finding.success) value.findings.push(finding.data);
    else value.invalid.push(describeInvalid(item, listIssues(finding.error)));
  }
  const problems = value.invalid.map(({ title, reason }) => `Finding "${title}": ${reason}`);
  return { value, problems };
}

/** An empty list does not count: prose that mentions `[]` must not pass for "no findings". */
function holdsFinding(list: unknown[]): boolean {
  return list.some((item) => findingSchema.safeParse(item).success);
}

function describeInvalid(item: unknown, reason: string): FindingsReply['invalid'][number] {
  const named = z.object({ file: z.string().catch(''), title: z.string().catch('') });
  const { file, title } = named.catch({ file: '', title: '' }).parse(item);
  return { file, title, reason };
}

function listIssues({ issues }: z.ZodError): string {
  return shorten(
    issues.map(({ path, message }) => `${path.join('.')}: ${message}`).join('; '),
    300,
  );
}
