import { EXAMPLE_MODELS } from '../src/model/examples.js';

/**
 * `provider:id`, where the id has a digit. That spares placeholders, such as `openai:MODEL`, and
 * one that ends a sentence keeps its full stop.
 */
const NAMED_MODEL = new RegExp(
  String.raw`(?<![\w-])(${Object.keys(EXAMPLE_MODELS).join('|')}):(?=[\w.:/@-]*\d)[\w.:/@-]*\w`,
  'g',
);

/** The text with today's example in place of each model that it names. */
export function withExampleModels(text: string): string {
  return text.replace(
    NAMED_MODEL,
    (_, provider: keyof typeof EXAMPLE_MODELS) => EXAMPLE_MODELS[provider],
  );
}
