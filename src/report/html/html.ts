import { revealHidden } from '../hidden-characters.js';

/** Markup that is safe to insert. Only `markup` makes it, so no text can pass for it. */
class Markup {
  constructor(readonly text: string) {}
}

type Html = Markup;
export type Content = Html | string | number | false | null | undefined | readonly Content[];

/** A template in which every value is escaped, unless it is itself the result of one. */
export function markup(parts: TemplateStringsArray, ...values: Content[]): Html {
  return new Markup(parts.map((part, index) => part + textOf(values[index])).join(''));
}

/** Text with its `code spans` set as code. No other Markdown is read. */
export function prose(text: string): Content {
  return text
    .split(/`([^`\n]+)`/)
    .map((part, index) => (index % 2 ? markup`<code>${part}</code>` : part));
}

export function bullets(items: readonly string[]): Content {
  return (
    items.length > 0 && markup`<ul>${items.map((item) => markup`<li>${prose(item)}</li>`)}</ul>`
  );
}

export function table(head: readonly string[], rows: readonly (readonly Content[])[]): Content {
  const body = rows.map((row) => markup`<tr>${row.map((cell) => markup`<td>${cell}</td>`)}</tr>`);
  const titles = head.map((title) => markup`<th scope="col">${title}</th>`);
  return (
    rows.length > 0 &&
    markup`<table><thead><tr>${titles}</tr></thead><tbody>${body}</tbody></table>`
  );
}

function textOf(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (content === false || content === null || content === undefined) return '';
  if (typeof content === 'object') return content.map(textOf).join('');
  return revealHidden(String(content)).replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);
}
