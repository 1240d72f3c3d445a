import { expect, it } from '@jest/globals';
import type { ScriptedReply } from '../support/scripted-model.js';
import { events, notes, question, scripted } from './harness.js';

const TRICKY = 'use ```js\n{"a": [1]}\n``` here';
const WHOLE = JSON.stringify(notes(TRICKY), null, 2);
const CUT = JSON.stringify(notes('first', 'second')).slice(0, -8);

it.each([
  ['fenced', `\`\`\`json\n${WHOLE}\n\`\`\``],
  ['amid prose', `In f() { return [] } I saw {"port": 80}.\n${WHOLE}\nThat is "all.`],
  ['after thoughts', `<think>Perhaps {"notes": []}?</think>${WHOLE}`],
  ['after thoughts that the template opened', `Perhaps {"notes": [\n</think>\n${WHOLE}`],
  ['after a commentary in JSON', `{"notes": []}\n${WHOLE}`],
  ['after a draft', `${JSON.stringify(notes('draft'))} On second thought: ${WHOLE}`],
  ['written with a comment and a trailing comma', WHOLE.replace(/\]\n\}$/, '], // done\n}')],
  ['wrapped in its own name', `{"notes": ${WHOLE}}`],
  ['written with raw line breaks', WHOLE.replace('\\n{', '\n{')],
  ['encoded twice', JSON.stringify(WHOLE)],
])('reads JSON that is %s', async (_, text) => {
  const { session, requests } = await scripted([{ text }]);
  expect(await session.ask(question())).toEqual({ values: [[TRICKY]], failure: null });
  expect(requests).toHaveLength(1);
});

it.each<[string, ScriptedReply, string[][]]>([
  ['was cut off', { text: CUT, finish: 'length' }, [['first']]],
  ['was cut off', { text: JSON.stringify(notes('first')), finish: 'length' }, [['first']]],
  ['was cut off', events({ choices: [{ delta: { content: CUT } }] }), [['first']]],
  ['was not valid JSON', { text: CUT }, [['first']]],
  [
    'was not valid JSON',
    { text: JSON.stringify(notes('a', 'b', 'c')).replace('"b"', 'b') },
    [['a', 'c']],
  ],
  ['was not valid JSON', { text: 'I found nothing, so: [] or {}' }, []],
  ['was not valid JSON', { text: 'Like {"notes": []}, but: {"notes": [{"ti' }, [[]]],
  ['was empty', { text: '' }, []],
  ['was not valid JSON', { text: '[THINK]Like {"notes": []}, so the loop' }, []],
  ['belie', { text: 'I\'m sorry, I cannot review this. {"notes": []}' }, [[]]],
  ['belie', { text: 'From {"notes": []} I go on: the loop reads past the end of the list.' }, [[]]],
  ['belie', { text: '<tool_call>read_file</tool_call> {"notes": []}' }, [[]]],
  ['belie', { text: `${JSON.stringify(notes('a')).slice(0, -1)}, "notes": []}` }, [[]]],
  ['held more than one answer', { text: `${WHOLE} or {"notes": []}` }, [[]]],
  ['did not match the schema', { json: notes('first', '') }, [['first']]],
  ['did not match the schema', { json: { error: 'no' } }, []],
])('asks once for the repair of a reply that %s (%#)', async (flaw, reply, kept) => {
  const repaired = await scripted([reply, { json: notes('again') }]);
  expect(await repaired.session.ask(question())).toEqual({
    values: [...kept, ['again']],
    failure: null,
  });
  expect(repaired.requests[1]!.lastText).toContain(flaw);
  expect(repaired.session.usage().calls).toMatchObject([{ outcome: 'repaired' }]);

  const stubborn = await scripted([reply]);
  expect(await stubborn.session.ask(question())).toEqual({
    values: [...kept, ...kept],
    failure: { kind: 'unreadable', message: expect.stringContaining(flaw) },
  });
  expect(stubborn.requests).toHaveLength(2);
});

it('reads an answer that a server files under reasoning, but never a draft', async () => {
  const thinking = (reasoning_content: string) =>
    events({ choices: [{ delta: { reasoning_content }, finish_reason: 'stop' }] });
  const whole = await scripted([thinking(WHOLE)]);
  expect(await whole.session.ask(question())).toEqual({ values: [[TRICKY]], failure: null });

  const draft = await scripted([thinking('Maybe {"notes": []}'), { json: notes('again') }]);
  expect(await draft.session.ask(question())).toEqual({ values: [['again']], failure: null });
});

it("takes OpenAI's final answer, whatever its commentary said", async () => {
  const message = (id: string, phase: string, json: object) => {
    const item = { type: 'message', id, phase };
    return [
      { type: 'response.output_item.added', output_index: 0, item },
      { type: 'response.output_text.delta', item_id: id, delta: JSON.stringify(json) },
      { type: 'response.output_item.done', output_index: 0, item },
    ];
  };
  const reply = events(
    ...message('a', 'commentary', notes('a first idea')),
    ...message('b', 'final_answer', notes()),
    { type: 'response.completed', response: { usage: { input_tokens: 9, output_tokens: 1 } } },
  );
  const { session } = await scripted([reply], { model: 'openai:m' });
  expect(await session.ask(question())).toEqual({ values: [[]], failure: null });
});

it('does not let a repair turn a report that was cut off into nothing', async () => {
  const { session } = await scripted([
    { text: '{"notes": [{"title": "Loses da', finish: 'length' },
    { json: notes() },
  ]);
  expect((await session.ask(question())).failure?.message).toContain('lost what it had begun');
});

it('takes an empty answer with a few words around it', async () => {
  const { session } = await scripted([{ text: 'Done:\n```json\n{"notes": []}\n```\nNo issues.' }]);
  expect(await session.ask(question())).toEqual({ values: [[]], failure: null });
});

it('tells the model what was wrong', async () => {
  const { session, requests } = await scripted([{ json: notes('first', '') }]);
  await session.ask(question());
  expect(requests[1]!.lastText).toContain('Note 1 is invalid.');
});

it('keeps the first reply when the repair cannot be had', async () => {
  const { session } = await scripted([{ text: CUT }, { status: 402 }]);
  expect(await session.ask(question())).toMatchObject({
    values: [['first']],
    failure: { kind: 'no-credit' },
  });
});

const RESPONSES_REFUSAL = events(
  { type: 'response.refusal.delta', item_id: 'a', output_index: 0, content_index: 0, delta: 'No.' },
  { type: 'response.completed', response: { usage: { input_tokens: 9, output_tokens: 1 } } },
);

it.each<[string, ScriptedReply]>([
  ['openai-compatible:m', { text: JSON.stringify(notes()), finish: 'content_filter' }],
  [
    'openai-compatible:m',
    events({ choices: [{ delta: { refusal: 'No.' }, finish_reason: 'stop' }] }),
  ],
  ['openai:m', RESPONSES_REFUSAL],
  ['azure:m', RESPONSES_REFUSAL],
  ['google:m', events({ promptFeedback: { blockReason: 'SAFETY' } })],
  [
    'anthropic:m',
    events(
      { type: 'message_start', message: { usage: { input_tokens: 9 } } },
      { type: 'message_delta', delta: { stop_reason: 'refusal' }, usage: { output_tokens: 0 } },
      { type: 'message_stop' },
    ),
  ],
])('never takes a refusal of %s for an empty answer (%#)', async (model, reply) => {
  const { session, requests } = await scripted([reply], { model });
  expect(await session.ask(question())).toMatchObject({ values: [], failure: { kind: 'refused' } });
  expect(requests).toHaveLength(1);
});
