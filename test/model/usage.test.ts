import { expect, it } from '@jest/globals';
import { notes, question, scripted } from './harness.js';

it('lists the calls in one order, whichever was asked first', async () => {
  const questions = [
    question({ role: 'triage', persona: 'triage' }),
    question({ shared: 'One batch.' }),
    question({ shared: 'The other batch, which is a good deal longer.' }),
    question({ persona: 'security' }),
    question({ role: 'verify', persona: 'verifier', task: 'A claim.' }),
    question({ role: 'verify', persona: 'verifier', task: 'Another claim, at greater length.' }),
  ];
  const callsOf = async (asked: typeof questions) => {
    const { session } = await scripted([{ json: notes() }]);
    await Promise.all(asked.map((each) => session.ask(each)));
    return session.usage().calls.map((call) => ({ ...call, milliseconds: 0 }));
  };

  const calls = await callsOf(questions.toReversed());

  expect(calls).toEqual(await callsOf(questions));
  expect(calls.map(({ persona }) => persona)).toEqual(questions.map(({ persona }) => persona));
});
