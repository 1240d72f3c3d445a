import { toolCallsOf, type ModelReply, type ModelRequest } from '../model.js';

const QUESTION: Omit<ModelRequest, 'maxOutputTokens'> = {
  system: 'This is a connection test.',
  tools: [
    {
      name: 'read_file',
      description: 'Reads a file.',
      schema: { type: 'object', properties: { path: { type: 'string' } }, required: ['path'] },
    },
  ],
  format: {
    name: 'tool_test',
    schema: {
      type: 'object',
      properties: { word: { type: 'string' } },
      required: ['word'],
      additionalProperties: false,
    },
  },
  shared: '',
  task: 'Call read_file on word.txt, and only then answer with the word that it holds.',
  turns: [],
};

/**
 * Where a schema is enforced as a grammar, it can make a tool call impossible, with no error. That
 * shows only as a model that never looks anything up, so it is given a question that needs a look-up.
 */
export async function schemaBlocksTools(
  maxOutputTokens: number,
  ask: (request: ModelRequest, withSchema: boolean) => Promise<ModelReply>,
): Promise<boolean> {
  const callsTool = async (withSchema: boolean): Promise<boolean> =>
    toolCallsOf((await ask({ ...QUESTION, maxOutputTokens }, withSchema)).parts).length > 0;
  return !(await callsTool(true)) && (await callsTool(false));
}
