import type { CredentialForm } from './credential-files.js';

/** Blank, the edge of a key, or the marker of a conflict. */
const FRAME = /^\s*(?:-----(?:BEGIN|END) [A-Z ]+-----\s*)?$|^(?:<{7}|>{7}|\|{7})(?: |$)|^={7}$/;
const STRUCTURE = /^[\s{}[\],#-]*$|^\[[\w .-]+\]\s*$/;
const NAME = String.raw`(?:"[\w.@/:-]{1,200}"|(?://[\w./-]{1,200}:|@[\w-]+:)?[A-Za-z_][\w.-]{0,100})`;
/** The start of a line, up to its value. A comment may be a setting that was switched off. */
const LEAD = new RegExp(
  String.raw`^\s*(?:(?:[#;]+ *)?(?:export +)?${NAME}[ \t]*=|(?:- )?${NAME}:(?:(?<=":)|(?=\s|$)))[ \t]*`,
);
/** Nothing, a switch, the start of a block, or the name of a variable that holds the value. */
const TELLS_NOTHING =
  /^(?:(["']?)(?:true|false|null|\$\{[A-Z_][A-Z\d_]*\})?\1|[{[|>]|\{\}|\[\]),?\s*$/;
/** The padding of base64 looks like an assignment. */
const ENCODED = /^\s*(?=[^=]*[a-z])[A-Za-z\d]{12,}==?\s*$/;
const SECRET_NAME = /pass|pwd|secret|token|auth|key|credential|BUNDLE_\w+__/i;

type IsLast = (line: string) => boolean;

/**
 * Masks what a credential file holds, and keeps its names and its lines. The text may be a hunk or
 * a search hit, so a line that is not understood is masked whole.
 */
export function maskCredentials(text: string, form: CredentialForm, mask: string): string {
  let endsValue: IsLast | null = null;
  let blockMargin = Infinity;
  return text.replace(/[^\r\n]+/g, (line) => {
    const isInValue = endsValue !== null || marginOf(line) > blockMargin;
    if (endsValue?.(line)) endsValue = null;
    if (FRAME.test(line)) return line;
    if (form === 'lines' || isInValue) return mask;
    blockMargin = Infinity;
    const lead = ENCODED.test(line) ? undefined : LEAD.exec(line)?.[0];
    if (form === 'named' && !SECRET_NAME.test(lead ?? line)) return line;
    if (lead === undefined) return STRUCTURE.test(line) ? line : mask;
    const value = line.slice(lead.length);
    endsValue = /^\s*[#;]/.test(lead) ? null : endOf(value);
    if (/^[|>][+-]?\s*$/.test(value)) blockMargin = marginOf(line);
    return TELLS_NOTHING.test(value) ? line : lead + mask;
  });
}

/** For a value that goes on past its line, the test for its last one. */
function endOf(value: string): IsLast | null {
  const word = /^<<-?["']?(\w+)/.exec(value)?.[1];
  if (word !== undefined) return (line) => line.trim() === word;
  const quote = /^(?:"""|'''|["'`])/.exec(value)?.[0];
  if (quote === undefined) return value.endsWith('\\') ? (line) => !line.endsWith('\\') : null;
  const closes: IsLast = (line) => line.replace(/\\./g, '').includes(quote);
  return closes(value.slice(quote.length)) ? null : closes;
}

function marginOf(line: string): number {
  return line.search(/\S/);
}
