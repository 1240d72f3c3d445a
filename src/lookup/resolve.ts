import type { Definition, Reference } from '../code/outline.js';
import { roleOf } from '../diff/file-role.js';
import type { Library, Located } from './library.js';
import { calledAs, countWords, isCommon, isDistinctive } from './names.js';
import { languageOf, moduleOf, nearness, type SourceFile } from './source-file.js';

/** How sure it is that a use means a definition. */
const TIE = { none: 0, stranger: 1, neighbour: 2, named: 3, sameFile: 4 };
const SELF = /^(?:this|self|Self|cls|static|super|parent|base)$/;
/** Languages in which a bare name may be a member of the surrounding class. */
const IMPLICIT_SELF = new Set(['java', 'c-sharp', 'cpp', 'ruby']);
/** Languages in which a bare name from another file must have been imported. */
const EXPLICIT_IMPORTS = new Set(['typescript', 'python']);
const MOST_NAMESAKES = 50;

export interface Match extends Located {
  /** Higher for a closer file: from 1 to 5. */
  closeness: number;
}

/** The definition that a use means, or null when that is unknown or in doubt. */
export function resolve(library: Library, user: SourceFile, use: Reference): Match | null {
  const namesakes = library.definitionsOf(use.name);
  const [best, ...others] = namesakes
    .filter(({ file }) => namesakes.length <= MOST_NAMESAKES || file === user)
    .map((target) => ({ ...target, closeness: closenessOf(library, user, use, target) }))
    .filter(({ closeness }) => closeness > 0)
    .sort((first, second) => second.closeness - first.closeness);
  const rivals = others.filter(({ closeness }) => closeness === best?.closeness);
  // Overloads are one thing, but the methods of two classes in a file are two.
  const isOther = ({ file, definition }: Match): boolean =>
    file !== best?.file || (isMember(definition) && definition.owner !== best.definition.owner);
  return rivals.some(isOther) ? null : (best ?? null);
}

/** Zero unless there is evidence that the use means this definition. */
export function closenessOf(
  library: Library,
  user: SourceFile,
  use: Reference,
  target: Located,
): number {
  if (!canMean(user, use, target)) return 0;
  const tie = tieOf(user, use, target);
  const isLoneName = isDistinctive(use.name) && library.isSingular(use.name);
  if (tie === TIE.none || (tie === TIE.stranger && !isLoneName)) return 0;
  return tie + nearness(user.path, target.file.path) * 0.9;
}

function canMean(user: SourceFile, use: Reference, { file, definition }: Located): boolean {
  const [first, last] = definition.localTo ?? [0, Infinity];
  if (file.path === user.path)
    return first <= use.line && use.line <= last && fitsUse(user, use, definition);
  if (definition.localTo !== null || languageOf(file.path) !== languageOf(user.path)) return false;
  if (roleOf(file.path) === 'test' && roleOf(user.path) !== 'test') return false;
  if (isPrivateToPackage(file, definition) && nearness(user.path, file.path) < 1) return false;
  // A bare word in lower case is most often a local variable.
  const isNotable = use.isCall || /^[A-Z]/.test(use.name) || isDistinctive(use.name);
  return isNotable && fitsUse(user, use, definition);
}

function isPrivateToPackage({ path }: SourceFile, { name, owner }: Definition): boolean {
  return languageOf(path) === 'go' && [name, owner ?? ''].some((word) => /^[a-z]/.test(word));
}

function fitsUse(user: SourceFile, use: Reference, definition: Definition): boolean {
  // `request.timeout` reads a field, whatever function has that name.
  if (definition.kind === 'function' && !use.isCall && !isDistinctive(use.name)) return false;
  if (use.qualifier !== null || !isMember(definition)) return true;
  return IMPLICIT_SELF.has(languageOf(user.path) ?? '');
}

function tieOf(user: SourceFile, use: Reference, target: Located): number {
  if (use.qualifier === null) return tieOfBareName(user, use, target);
  const { owner } = target.definition;
  if (owner === null) return tieOfModuleMember(user, use.qualifier, target);
  // Every second package has a `Client`, and a variable named after it.
  const isKnownOwner = !isCommon(owner) || isNear(user, target.file);
  if (isKnownOwner && simplify(use.qualifier) === simplify(owner)) return TIE.named;
  return tieOfMember(user, use, target);
}

function tieOfModuleMember(
  user: SourceFile,
  qualifier: string,
  { file, definition: { name } }: Located,
): number {
  const isImported = user.outline.imported.has(qualifier.toLowerCase());
  const needsImport =
    languageOf(user.path) === 'go' || EXPLICIT_IMPORTS.has(languageOf(user.path) ?? '');
  if (file.path === user.path || (needsImport && !isImported)) return TIE.none;
  if (simplify(qualifier) === simplify(moduleOf(file.path))) return TIE.named;
  // The qualifier may be another name for the module, or any other module: as in `errors.New`.
  const isTelling = languageOf(user.path) === 'go' ? isDistinctive(name) : !isCommon(name);
  return isImported && isTelling && imports(user, file) ? TIE.neighbour : TIE.none;
}

function tieOfMember(
  user: SourceFile,
  { name, qualifier, line }: Reference,
  { file, definition }: Located,
): number {
  const [object, owner] = [qualifier ?? '', definition.owner ?? ''];
  const isOwnFile = file.path === user.path;
  if (isOwnFile && (SELF.test(object) || isReceiver(user, object, owner)))
    return tieInFile(user, line, definition);
  if (isCommon(name) || (definition.kind === 'value' && !isOwnFile)) return TIE.none;
  const isClose = isNear(user, file);
  const knowsOwner = isOwnFile || user.names.has(owner);
  if (knowsOwner ? isClose || isDistinctive(owner) : isClose && isDistinctive(name))
    return TIE.neighbour;
  // With two words, as `toVec` or `hasText`, it is as likely to be a library's method.
  return countWords(name) > 2 ? TIE.stranger : TIE.none;
}

function tieOfBareName(
  user: SourceFile,
  { name, line }: Reference,
  { file, definition }: Located,
): number {
  if (file.path === user.path) return tieInFile(user, line, definition);
  const language = languageOf(user.path) ?? '';
  const isNeighbour = nearness(user.path, file.path) === 1;
  if (language === 'go') return isNeighbour ? TIE.named : TIE.none;
  if (isMember(definition)) {
    const mayInherit = definition.kind === 'function' && user.names.has(definition.owner ?? '');
    return mayInherit && !isCommon(name) ? TIE.neighbour : TIE.none;
  }
  const isImported = user.outline.imported.has(name.toLowerCase());
  if (imports(user, file) && (isImported || !isCommon(name))) return TIE.named;
  if (isCommon(name) || (EXPLICIT_IMPORTS.has(language) && !isImported && !isNeighbour))
    return TIE.none;
  return isNeighbour ? TIE.neighbour : TIE.stranger;
}

/** A class's own method is meant before its namesake in another class of the file. */
function tieInFile({ outline }: SourceFile, line: number, { owner }: Definition): number {
  const isInOwner = outline.definitions.some(
    (each) => each.line <= line && line <= each.endLine && each.owner === owner,
  );
  return owner === null || isInOwner ? TIE.sameFile : TIE.named;
}

function isNear(user: SourceFile, file: SourceFile): boolean {
  return imports(user, file) || nearness(user.path, file.path) === 1;
}

function imports(user: SourceFile, file: SourceFile): boolean {
  return user.outline.imported.has(moduleOf(file.path));
}

/** A constructor or a nested type is named as its class is, without an object before it. */
function isMember(definition: Definition): boolean {
  const { owner, kind } = definition;
  return owner !== null && kind !== 'type' && calledAs(definition) !== owner;
}

/** Go has no `this`: by custom a receiver is named after the first letters of its type. */
function isReceiver(user: SourceFile, object: string, owner: string): boolean {
  return (
    languageOf(user.path) === 'go' && object !== '' && simplify(owner).startsWith(simplify(object))
  );
}

function simplify(name: string): string {
  return name.replace(/[_-]/g, '').toLowerCase();
}
