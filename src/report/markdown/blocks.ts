/** Joins whole blocks, leaving out the empty ones. */
export function joinBlocks(blocks: readonly string[]): string {
  return blocks.filter((block) => block !== '').join('\n\n');
}

/** `label` is HTML, and so must be trusted. */
export function fold(label: string, body: string): string {
  return body === '' ? '' : `<details><summary>${label}</summary>\n\n${body}\n\n</details>`;
}

/** Makes blocks part of the list item above them. */
export function indent(blocks: string): string {
  return blocks.replace(/^(?=.)/gm, '  ');
}
