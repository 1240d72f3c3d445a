import { createHash } from 'node:crypto';
import type { ModelRequest, Turn } from '../../src/model/model.js';
import { REPLY_FORMS } from './reply-file.js';

/** Keys are sorted, because a reply that was read from a file may list them in another order. */
export function hashRequest(request: ModelRequest) {
  const text = JSON.stringify(request, (_, value: unknown) =>
    typeof value === 'object' && value !== null && !Array.isArray(value)
      ? Object.fromEntries(
          Object.entries(value).sort(([first], [second]) => (first < second ? -1 : 1)),
        )
      : value,
  );
  return createHash('sha256').update(text).digest('hex').slice(0, 16);
}

/** All that a model would be sent, unabridged, for someone who answers in its place. */
export function showRequest(request: ModelRequest, replyName: string) {
  const { system, tools, format, shared, task, turns, maxOutputTokens } = request;
  return [
    `Answer in ${replyName}, beside this file, in at most ${maxOutputTokens} tokens:\n${REPLY_FORMS}\n`,
    section('System', system),
    ...tools.map(({ name, description, schema }) =>
      section(`Tool ${name}`, `${description}\n${JSON.stringify(schema)}`),
    ),
    section(`Schema of the answer (${format.name})`, JSON.stringify(format.schema)),
    section('User', `${shared}\n\n${task}`),
    ...turns.flatMap(showTurn),
  ].join('\n');
}

function showTurn(turn: Turn) {
  if (turn.role === 'user') return [section('User', turn.text)];
  if (turn.role === 'tool') {
    return turn.results.map(({ id, name, text }) => section(`Result of ${name} (${id})`, text));
  }
  return turn.parts.map((part) =>
    part.type === 'tool-call'
      ? section(`Assistant calls ${part.name} (${part.id})`, part.input)
      : section('Assistant', part.text),
  );
}

function section(heading: string, text: string) {
  return `===== ${heading} =====\n${text}\n`;
}
