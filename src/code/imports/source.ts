import { unique } from '../../support/collections.js';
import { stripByteOrderMark } from '../../support/decode-text.js';
import { blankNonCode } from './blank.js';
import type { Source } from './language.js';

export function sourceOf(path: string, original: string): Source {
  const text = stripByteOrderMark(original).replaceAll('\r\n', '\n');
  let [knownOffset, knownLine] = [0, 1];
  return {
    text,
    code: blankNonCode(path, text),
    // Readers mostly move forwards, so the count goes on from the last answer.
    lineAt(offset) {
      if (offset < knownOffset) [knownOffset, knownLine] = [0, 1];
      let end = text.indexOf('\n', knownOffset);
      for (; end !== -1 && end < offset; end = text.indexOf('\n', end + 1)) knownLine++;
      knownOffset = offset;
      return knownLine;
    },
  };
}

/** The contents of the string with which a match in the code ends, and its line. */
export function closingString(source: Source, match: RegExpExecArray): [string, number] {
  const end = match.index + match[0].length - 1;
  const start = source.code.lastIndexOf(source.code.charAt(end), end - 1) + 1;
  return [source.text.slice(start, end), source.lineAt(start)];
}

/** `a` and `b` from `a as c, b`. */
export function firstWordsOf(list: string): string[] {
  return list.split(',').flatMap((item) => /[\p{ID_Continue}$]+/u.exec(item)?.[0] ?? []);
}

export function wordsOf(code: string): Set<string> {
  return new Set(code.match(/[\p{ID_Continue}$]+/gu));
}

/** `open` from `store.open()`, for the owner `store`. An assignment takes nothing. */
export function membersOf(code: string, owner: string): string[] {
  const prefix = `${owner}.`;
  const members: string[] = [];
  for (let at = code.indexOf(prefix); at !== -1; at = code.indexOf(prefix, at + 1)) {
    if (/[\w$.]/.test(code.charAt(at - 1))) continue;
    const start = at + prefix.length;
    const member = /^[\w$]+(?![\w$]| *=[^=])/.exec(code.slice(start, start + 200))?.[0];
    if (member !== undefined) members.push(member);
  }
  return unique(members);
}
