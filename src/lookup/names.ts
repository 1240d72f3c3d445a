import type { Definition } from '../code/outline.js';

/** Names that standard libraries and every second class use, in lower case and without `_`. */
const COMMON = new Set(
  `add all any append apply args array assert assertequal assertequals assertfalse asserttrue bool
  boolean buffer build builder byte bytes call catch class clear client clone close code collect concat
  config console constructor contains containskey content context copy count create ctx data date debug
  default delete describe dict each emit empty end entries equal equals err error errorf event exception
  exec execute exists expect false fatal fatalf file filter find first float flush fmt foreach format
  from get getclass getid getmessage getname gettype getvalue handle handler has hashcode hashmap
  arraylist includes index indexof info init input insert int integer into isarray isempty isinstance
  item items iter join json key keys last len length list load lock log logger long main make map match
  math max message min name new next nil none now null number object open option options output
  override params parse path pop print printf println process promise props push put range read record
  reduce remove render replace request require reset resolve response result return run save self send
  set setup size slice some sort split sprintf start startswith endswith state status stop str stream
  string stringify substring super teardown test text then this time tolist tolowercase tostring
  touppercase trim true type undefined unlock unwrap update url value values vec void wait warn write
  useeffect usestate usememo usecallback useref settimeout addeventlistener noerror`.split(/\s+/),
);
const CONSTRUCTOR = /^(?:constructor|__init__|initialize|__construct)$/;

/** Too many things share such a name for the name alone to say which is meant. */
export function isCommon(name: string): boolean {
  return name.length < 3 || COMMON.has(name.replaceAll('_', '').toLowerCase());
}

/** Of several words, as `applyDiscount`: unlikely to be shared by chance. */
export function isDistinctive(name: string): boolean {
  return !isCommon(name) && /[a-z\d][A-Z]|[A-Z]{2}[a-z]|[^_]_[^_]/.test(name);
}

export function countWords(name: string): number {
  return (name.match(/[A-Z]?[a-z\d]+|[A-Z]+(?![a-z])/g) ?? []).length;
}

/** The name that callers write. */
export function calledAs({ name, owner }: Definition): string {
  return owner !== null && CONSTRUCTOR.test(name) ? owner : name;
}

/** Keeps the patterns below quick on a minified line. */
const LONGEST_SIDE = 200;
const DECLARING_WORD =
  /\b(?:def|func|fn|function|class|struct|type|interface|enum|trait|record|module|define|const|let|var|static|final|macro_rules)\b[^=(]*$|^func \([^)]*\) $/;
const TYPE_BEFORE =
  /^\s*(?!return\b|await\b|new\b|else\b|throw\b|yield\b|go\b|defer\b|if\b)\w[\w\s<>[\],*&:?.]*(?:[\w>\]?]\s+[*&]*|[*&]\s*|\s\w+::)$/;

/** A guess from one line, which only decides whether its file is worth parsing. */
export function mayDefine(line: string, name: string): boolean {
  const start = line.indexOf(name);
  if (start < 0 || start > LONGEST_SIDE) return false;
  const before = line.slice(0, start);
  const after = line.slice(start + name.length, start + name.length + LONGEST_SIDE);
  if (/^\s*(?:\/\/|\/?\*|import\b|from\b|use\b)/.test(before)) return false;
  if (DECLARING_WORD.test(before)) return true;
  if (before.trim() === '')
    return /^(?:<.*>)?\(.*\{$|^\s*(?::[^=]+)?=[^=]|^: (?:async|function|\()/.test(after);
  return /^[(<]/.test(after) && TYPE_BEFORE.test(before);
}
