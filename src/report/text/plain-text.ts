import { revealHidden, revealOnOneLine } from '../hidden-characters.js';

/**
 * Text that is safe in a terminal or a CI log: no escape sequence, carriage return, bidirectional
 * control or workflow command. Line breaks and tabs stay.
 */
export function plainText(text: string): string {
  // The break is visible because a runner's string comparison may skip zero-width characters.
  return breakBracketCommands(revealHidden(text)).replace(/^([^\S\n]*)::/gm, '$1\\::');
}

/** The same, on one line. */
export function plainLine(text: string): string {
  return plainText(revealOnOneLine(text));
}

/** Runners obey `##[name]` anywhere in a line. */
export function breakBracketCommands(text: string): string {
  return text.replace(/(##(?:vso)?)\[/gi, '$1\\[');
}
