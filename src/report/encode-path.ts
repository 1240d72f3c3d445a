/** A repository path as a relative URL that can also stand between Markdown's parentheses. */
export function encodePath(path: string): string {
  // The round trip replaces lone surrogates, on which encodeURIComponent throws.
  const wellFormed = Buffer.from(path).toString();
  return encodeURIComponent(wellFormed)
    .replaceAll('%2F', '/')
    .replace(/[!'()*]/g, (sign) => `%${sign.charCodeAt(0).toString(16).toUpperCase()}`);
}
