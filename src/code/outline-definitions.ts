import type { Node } from 'web-tree-sitter';
import { ANONYMOUS_FUNCTIONS, BINDINGS, FUNCTIONS, TYPES, VALUES } from './outline-nodes.js';

export interface Definition {
  name: string;
  kind: 'function' | 'type' | 'value';
  /** The type that it is a member of. */
  owner: string | null;
  /** The lines of the function that it is defined in, outside which nothing can name it. */
  localTo: readonly [number, number] | null;
  line: number;
  /** The last line of what a caller must agree with: the one on which the body opens. */
  signatureEnd: number;
  endLine: number;
}

/** A definition, and the offset of the name that it declares. */
interface Declared {
  definition: Definition;
  nameStart: number;
}

interface Scope {
  end: number;
  owner: string | null;
  localTo: Definition['localTo'];
}

/** The types of node that may define something or open a scope. */
export const DECLARING = [FUNCTIONS, TYPES, VALUES, BINDINGS, ANONYMOUS_FUNCTIONS].flatMap(
  (set) => [...set],
);
const TOP: Scope = { end: Infinity, owner: null, localTo: null };
/** Where a name lies, in the order of trial. C buries it under a chain of declarators. */
const NAME_FIELDS = ['name', 'declarator', 'left', 'key', 'property'];
const PLAIN_NAME = /^[\p{L}_$#][\p{L}\p{N}_$]*[?!]?$/u;

/** In the order of their starts, so an outer definition comes before those inside it. */
export function findDefinitions(nodes: readonly Node[]): Declared[] {
  const found: Declared[] = [];
  const scopes: Scope[] = [];
  for (const node of nodes) {
    while ((scopes.at(-1) ?? TOP).end <= node.startIndex) scopes.pop();
    const scope = scopes.at(-1) ?? TOP;
    const declared = declare(node, scope);
    if (declared !== null) found.push(declared);
    const { kind, name = null } = declared?.definition ?? {};
    const isFunction = kind === 'function' || ANONYMOUS_FUNCTIONS.has(node.type);
    if (isFunction)
      scopes.push({
        end: node.endIndex,
        owner: null,
        localTo: [node.startPosition.row + 1, lastLineOf(node)],
      });
    else if (kind !== undefined) scopes.push({ ...scope, end: node.endIndex, owner: name });
  }
  return found;
}

function declare(node: Node, scope: Scope): Declared | null {
  const value = valueOf(node);
  const kind = kindOf(node, value, scope);
  const name = kind && nameOf(node);
  if (!kind || !name || !PLAIN_NAME.test(name.text)) return null;
  const line = withDecorators(node).startPosition.row + 1;
  const endLine = lastLineOf(node);
  const body = (value ?? node).childForFieldName('body');
  // In Python and Ruby the body has no opening mark, and starts on the line after the signature.
  const beforeBody = body?.previousSibling ?? null;
  const definition: Definition = {
    name: name.text,
    kind,
    owner: statedOwner(node, name) ?? scope.owner,
    localTo: scope.localTo,
    line,
    signatureEnd: beforeBody ? lastLineOf(beforeBody) : name.startPosition.row + 1,
    endLine,
  };
  return { definition, nameStart: name.startIndex };
}

/** A parent is found by walking down from the root, so it is sought only where Python may have one. */
function withDecorators(node: Node): Node {
  const parent = /^(?:function|class)_definition$/.test(node.type) ? node.parent : null;
  return parent?.type === 'decorated_definition' ? parent : node;
}

function valueOf(node: Node): Node | null {
  if (!VALUES.has(node.type) && !BINDINGS.has(node.type)) return null;
  return node.childForFieldName('value') ?? node.childForFieldName('right');
}

function kindOf(node: Node, value: Node | null, scope: Scope): Definition['kind'] | null {
  const { type } = node;
  if (FUNCTIONS.has(type) || ANONYMOUS_FUNCTIONS.has(value?.type ?? '')) return 'function';
  if (VALUES.has(type)) return scope.localTo ? null : 'value';
  // In C, `struct point p` names a type without defining it.
  const isMention = type.endsWith('_specifier') && node.childForFieldName('body') === null;
  return TYPES.has(type) && !isMention ? 'type' : null;
}

function nameOf(node: Node): Node | null {
  if (node.type === 'impl_item') return firstTypeName(node.childForFieldName('type'));
  let name: Node | null = null;
  for (let inner = innerName(node); inner !== null; inner = innerName(inner)) name = inner;
  return name;
}

function innerName(node: Node): Node | null {
  if (node.childCount === 0) return null;
  for (const field of NAME_FIELDS) {
    const child = node.childForFieldName(field);
    if (child !== null) return child;
  }
  return /^(?:reference_declarator|const_element)$/.test(node.type) ? node.firstNamedChild : null;
}

/** Go and C++ name a method's type beside the method, not around it. */
function statedOwner(node: Node, name: Node): string | null {
  const receiver = node.childForFieldName('receiver');
  if (receiver !== null) return firstTypeName(receiver)?.text ?? null;
  if (node.type !== 'function_definition') return null;
  return name.parent?.childForFieldName('scope')?.text ?? null;
}

function firstTypeName(node: Node | null): Node | null {
  return node?.descendantsOfType('type_identifier')[0] ?? null;
}

/** A preprocessor line ends at the start of the next one. */
function lastLineOf({ endPosition }: Node): number {
  return endPosition.row + (endPosition.column === 0 ? 0 : 1);
}
