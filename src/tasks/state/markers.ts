import { deflateRawSync, inflateRawSync } from 'node:zlib';
import type { z } from 'zod';

/** `<!-- conclave:KIND:VERSION DATA -->`, where DATA is JSON, deflated, in base64. */
const MARKER = /^<!-- conclave:([a-z]+):(\d+)(?: (\S*))? -->/;
const VERSION = 1;
const MAX_DATA_BYTES = 8 * 2 ** 20;

const KINDS = ['summary', 'finding', 'review', 'reply', 'triage', 'dashboard'] as const;

export type MarkerKind = (typeof KINDS)[number];

/** A comment that starts with a hidden marker. */
export function withMarker(kind: MarkerKind, data: unknown, body: string): string {
  const packed = deflateRawSync(JSON.stringify(data), { level: 9 }).toString('base64');
  return `<!-- conclave:${kind}:${VERSION} ${packed} -->\n${body}`;
}

/** A marker counts only at the very start, where quoted text can never stand. */
export function hasMarker(kind: MarkerKind, body: string): boolean {
  return body.startsWith(`<!-- conclave:${kind}:`);
}

export function kindOfMarker(body: string): MarkerKind | undefined {
  return KINDS.find((kind) => hasMarker(kind, body));
}

/** The text that follows a comment's marker. */
export function withoutMarker(body: string): string {
  return body.replace(MARKER, '').replace(/^\r?\n/, '');
}

/** Null when the marker is absent, damaged, or of a version that this release does not know. */
export function readMarker<Data>(
  kind: MarkerKind,
  body: string,
  schema: z.ZodType<Data>,
): Data | null {
  const [, found, version, packed = ''] = MARKER.exec(body) ?? [];
  if (found !== kind || Number(version) !== VERSION) return null;
  try {
    const json = inflateRawSync(Buffer.from(packed, 'base64'), { maxOutputLength: MAX_DATA_BYTES });
    return schema.parse(JSON.parse(json.toString('utf8')));
  } catch {
    return null;
  }
}
