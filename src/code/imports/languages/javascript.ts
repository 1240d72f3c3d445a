import { importOf, type Exports, type Import, type Language, type Source } from '../language.js';
import { closingString, firstWordsOf, membersOf, wordsOf } from '../source.js';
import { javascriptResolver } from './javascript-resolver.js';

const STATEMENT =
  /(?<![\w$.])(?:import|export)\b\s*(type\b(?!\s*(?:,|from\b))\s*)?((?:[\w$]+\s*,?\s*)?(?:\{[^{}]*\}|\*(?:\s*as\s+[\w$]+)?)?)\s*\bfrom\s*(["']) *\3|(?<![\w$.])import\s*(["']) *\4/g;
const CALL = /(?<![\w$.])(require|import)\s*\(\s*(["']) *\2(?=\s*[,)])/g;
const BINDING = /(?:const|let|var|import)\s*(?:\{([^{}]*)\}|([\w$]+))\s*=\s*(?:await\s+)?$/;
const DECLARATION =
  /\bexport\s+(?:(?:declare|abstract|async|const(?=\s+enum))\s+)*(?:function\b[\s*]*|(?:class|interface|type|enum|namespace|module|import)\s+)([\p{ID_Continue}$]+)/gu;
const VARIABLES = /\bexport\s+(?:declare\s+)?(?:const|let|var)\b(?!\s+enum\b)/g;
const EXPORT_LIST = /\bexport\s*(?:type\s*)?(?:\{([^{}]*)\}|\*\s*(as\s+[\w$]+))/g;
const FORWARD = /\bexport\s*(?:type\s*)?\*\s*from\s*(["']) *\1/g;
const COMMON_EXPORT = /\bexports\b(?:\.([\w$]+)|\s*=\s*\{([^{}.[]*)\})?/g;
const LOOK_BEHIND = 400;

export const javascript: Language = {
  name: 'javascript',
  extensions: ['ts', 'tsx', 'mts', 'cts', 'js', 'jsx', 'mjs', 'cjs', 'vue', 'svelte', 'astro'],
  configuration: /^(?:package|[tj]sconfig.*)\.json$/,
  readImports: (source) => [
    ...Array.from(source.code.matchAll(STATEMENT), (match) => readStatement(source, match)),
    ...Array.from(source.code.matchAll(CALL), (match) => readCall(source, match)),
  ],
  readExports: (source) =>
    /\bexport\b/.test(source.code) ? readModuleExports(source) : readCommonExports(source),
  resolver: javascriptResolver,
};

function readStatement(source: Source, match: RegExpExecArray): Import {
  const [, typeOnly, clause = ''] = match;
  const list = /\{([^]*)\}/.exec(clause)?.[1] ?? '';
  const namespace = /^import[^]*\*\s*as\s+([\w$]+)/.exec(match[0])?.[1];
  return importOf(...closingString(source, match), {
    names: [
      ...(/^[\w$]/.test(clause) ? ['default'] : []),
      ...firstWordsOf(list.replace(/\btype\s+(?!as\b)(?=\w)/g, '')),
    ],
    members: namespace === undefined ? [] : membersOf(source.code, namespace),
    need: typeOnly === undefined ? 'static' : 'type',
  });
}

function readCall(source: Source, match: RegExpExecArray): Import {
  const { code } = source;
  const before = code.slice(Math.max(0, match.index - LOOK_BEHIND), match.index);
  const end = match.index + match[0].length;
  const isWhole = /^\s*\)(?!\s*[.([])/.test(code.slice(end, end + LOOK_BEHIND));
  const [, list, name] = (isWhole ? BINDING.exec(before) : null) ?? [];
  const isAtTop = match[1] === 'require' && !/\n[ \t][^\n]*$|=>[^\n]*$/.test(before);
  const isTried = /\btry\s*\{(?:[^{}]|\{[^{}]*\})*$/.test(before);
  return importOf(...closingString(source, match), {
    members:
      name === undefined
        ? firstWordsOf(list?.replace(/\.{3}[\w$]+/, '') ?? '')
        : membersOf(code, name),
    need: isTried ? 'optional' : isAtTop ? 'static' : 'deferred',
  });
}

function readModuleExports(source: Source): Exports | null {
  const { code } = source;
  if (/\bexport\s*=|\bmodule\.exports\b|\bdeclare\s+module\b/.test(code)) return null;
  const listed = [...code.matchAll(EXPORT_LIST)].flatMap(([, list, namespace]) =>
    (list ?? namespace ?? '').split(',').map((item) => item.trim().split(/\s+/).at(-1) ?? ''),
  );
  const names = new Set([
    ...Array.from(code.matchAll(DECLARATION), ([, name = '']) => name),
    ...[...code.matchAll(VARIABLES)].flatMap((match) => variablesAt(code, match)),
    ...listed,
    ...(/\bexport\s+default\b/.test(code) ? ['default'] : []),
  ]);
  const forwards = Array.from(code.matchAll(FORWARD), (match) =>
    importOf(...closingString(source, match)),
  );
  return { names, forwards };
}

/** The names in `a = f(b, c), { d, e: [g] } = h`. */
function variablesAt(code: string, match: RegExpExecArray): string[] {
  const tokens = /[\p{ID_Continue}$]+|[[\]{}(),;=]/gu;
  tokens.lastIndex = match.index + match[0].length;
  const names: string[] = [];
  let [depth, isName] = [0, true];
  for (let token = tokens.exec(code)?.[0]; token !== undefined; token = tokens.exec(code)?.[0]) {
    if (token === 'export' || (depth === 0 && token === ';')) break;
    if ('[{('.includes(token)) depth++;
    else if (']})'.includes(token)) depth--;
    else if (depth === 0 && ',='.includes(token)) isName = token === ',';
    else if (isName && token !== ',') names.push(token);
  }
  return names;
}

/** Known only where every use of `exports` sets one name or a flat object. */
function readCommonExports({ code }: Source): Exports | null {
  const uses = [...code.matchAll(COMMON_EXPORT)].map(([, name, list]) => name ?? list);
  if (uses.some((use) => use === undefined || /["']/.test(use))) return null;
  const names = wordsOf(uses.join(' '));
  return { names: uses.length > 0 ? names.add('default') : names, forwards: [] };
}
