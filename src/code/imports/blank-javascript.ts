import { emptied, spaces } from './spaces.js';

const COMMENT = /\/\/.*|\/\*[^]*?(?:\*\/|$)/y;
const STRING = /"(?:[^"\\\n]|\\[^])*"|'(?:[^'\\\n]|\\[^])*'/y;
const REGULAR_EXPRESSION = /\/(?:[^/\\[\n]|\\.|\[(?:[^\]\\\n]|\\.){0,500}\]){1,1000}\//y;
const BEFORE_EXPRESSION = /(?:^|[(,=:[!&|?{;]|=>|\b(?:return|case|typeof))\s*$/;
const TEMPLATE_TEXT = /(?:[^`\\$]|\\[^]|\$(?!\{))*(?:`|\$\{|\\?$)/y;
const SCRIPT =
  /^---\n([^]*?)\n---|<!--[^]*?(?:-->|$)|<script\b(?:[^>"]|"[^"]*"){0,500}>([^]*?)(?:<\/script>|$)/dgi;

/** Templates nest and a slash has three meanings, so one pattern cannot do this. */
export function blankJavaScript(text: string): string {
  const [outside, inside] = [/["'`/]/g, /["'`/{}]/g];
  /** The braces that are open since the outermost `${`: true for a template's own. */
  const braces: boolean[] = [];
  let [code, position] = ['', 0];
  for (;;) {
    const opener = braces.length === 0 ? outside : inside;
    opener.lastIndex = position;
    const start = opener.exec(text)?.index;
    if (start === undefined) return code + text.slice(position);
    const token = blankedToken(text, start, braces);
    code += text.slice(position, start) + token;
    position = start + token.length;
  }
}

/** Of a component, only its scripts and Astro's front matter. */
export function blankOutsideScripts(text: string): string {
  let code = '';
  for (const { indices } of text.matchAll(SCRIPT)) {
    const range = indices?.[1] ?? indices?.[2];
    if (range) code += spaces(text.slice(code.length, range[0])) + text.slice(...range);
  }
  return code + spaces(text.slice(code.length));
}

function blankedToken(text: string, start: number, braces: boolean[]): string {
  const sign = text.charAt(start);
  if (sign === '{') braces.push(false);
  if (sign === '`' || (sign === '}' && braces.pop() === true)) {
    const part = sign + (matchAt(TEMPLATE_TEXT, text, start + 1) ?? '');
    if (part.endsWith('${')) braces.push(true);
    return emptied(part);
  }
  if (sign !== '/') return emptied(matchAt(STRING, text, start) ?? sign);
  const comment = matchAt(COMMENT, text, start);
  if (comment !== undefined) return spaces(comment);
  const mayBePattern = BEFORE_EXPRESSION.test(text.slice(Math.max(0, start - 40), start));
  return mayBePattern ? emptied(matchAt(REGULAR_EXPRESSION, text, start) ?? sign) : sign;
}

function matchAt(pattern: RegExp, text: string, offset: number): string | undefined {
  pattern.lastIndex = offset;
  return pattern.exec(text)?.[0];
}
