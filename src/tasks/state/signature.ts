import { z } from 'zod';
import { codeSpan } from '../../report/markdown/code.js';
import { kindOfMarker, readMarker, withMarker, withoutMarker, type MarkerKind } from './markers.js';

/** Jobs that hold one token post as one account, so each marker says which of them wrote it. */
const signatureSchema = z.object({
  /** Empty for the default job. */
  name: z.string(),
  /** These three tell apart jobs of a workflow that would otherwise have one name. */
  inputs: z.string().optional(),
  origin: z.string().optional(),
  run: z.string().optional(),
});

const signedData = z.looseObject({ job: signatureSchema.optional() });

export type Signature = z.output<typeof signatureSchema>;

/** For a reply that any job would give alike, so that only the first does. */
export const EVERY_JOB: Signature = { name: '*' };

const LABEL = /^<sub>Job: .*<\/sub>\s+/;

/** A named job also says its name to the reader. Its threads go by that of their review. */
export function sign(body: string, signature: Signature): string {
  const marker = readSigned(body);
  if (marker === null || marker.data.job !== undefined) return body;
  const { kind, data } = marker;
  const isLabelled = signature.name !== '' && kind !== 'finding';
  const label = isLabelled ? `<sub>Job: ${codeSpan(signature.name)}</sub>\n\n` : '';
  return withMarker(kind, { ...data, job: signature }, label + withoutMarker(body));
}

/** Undefined for what was written before markers were signed. */
export function signatureOf(body: string): Signature | undefined {
  return readSigned(body)?.data.job;
}

/** The text as it was before `sign`, so that it can be compared with a new one. */
export function unsign(body: string): string {
  const marker = readSigned(body);
  if (marker?.data.job === undefined) return body;
  const data = { ...marker.data, job: undefined };
  return withMarker(marker.kind, data, withoutMarker(body).replace(LABEL, ''));
}

function readSigned(body: string): { kind: MarkerKind; data: z.output<typeof signedData> } | null {
  const kind = kindOfMarker(body);
  const data = kind && readMarker(kind, body, signedData);
  return kind && data ? { kind, data } : null;
}
