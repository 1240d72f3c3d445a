export function spaces(text: string): string {
  if (!text.includes('\n')) return ' '.repeat(text.length);
  return text
    .split('\n')
    .map((line) => ' '.repeat(line.length))
    .join('\n');
}

/** A string literal with only its first and last character left. */
export function emptied(literal: string): string {
  if (literal.length < 2) return literal;
  return literal.charAt(0) + spaces(literal.slice(1, -1)) + literal.slice(-1);
}
