import type { SecretMasker } from '../code/secret-masker.js';
import { instructionsFrom, readStandards } from '../config/standards.js';
import { packBatches, type Batch } from '../diff/batches.js';
import { maskTree } from '../diff/mask-change.js';
import { detectTechnology } from '../lookup/technology.js';
import { repositoryTools } from '../lookup/tools.js';
import { writeContexts, type BatchContext } from '../lookup/write-context.js';
import type { Tool } from '../model/question.js';
import { assignBatches } from '../panel/ask/assign-batches.js';
import type { BatchQuestions } from '../panel/subject.js';
import { listFiles, type Background } from '../panel/subjects/code-prompt.js';
import { writeRounds } from '../panel/subjects/code-subject.js';
import type { PersonaChoice, Triage } from '../report/report.js';
import { uniqueBy } from '../support/collections.js';
import { messageOf } from '../support/errors.js';
import { selectCodePersonas, type Selection } from '../triage/code-personas.js';
import { describeChange } from '../triage/detect-signals.js';
import { askSecondOpinion, deservesSecondOpinion } from '../triage/second-opinion.js';
import {
  briefOnTask,
  isTaskCompletion,
  withCompletionChoice,
  type CompletionWishes,
} from './completion/select.js';
import { isReplay, type CoverageInputs } from './coverage.js';
import { showRequests } from './history/remarks.js';
import type { Reads } from './material.js';

export interface Triaged {
  triage: Triage;
  batches: BatchQuestions[];
  /** What the personas will have to do without. */
  risks: string[];
}

/** What the personas read, and how they can read more. */
interface Reading {
  batches: Batch[];
  contexts: ReadonlyMap<Batch, BatchContext>;
  tools: Tool[];
  risks: string[];
}

type ReadingInputs = Reads<'change' | 'unmasked' | 'masker' | 'scope' | 'settings' | 'trusted'>;
type BackgroundInputs = Reads<
  | 'change'
  | 'masker'
  | 'scope'
  | 'settings'
  | 'trusted'
  | 'today'
  | 'requests'
  | 'knowledge'
  | 'isPartial'
  | 'task'
  | 'personas'
>;
type ChoosingInputs = CompletionWishes & Reads<'scope' | 'session' | 'personas' | 'onProgress'>;

/** Chooses the personas and writes every question, without asking any of them. */
export async function triageChange(
  review: ReadingInputs & BackgroundInputs & ChoosingInputs & Reads<'plan'>,
): Promise<Triaged> {
  const { scope, settings, masker } = review;
  const background = await readBackground(review);
  const batches = packBatches(scope.readable, settings.budget.batch_tokens);
  const [selection, reading] = await Promise.all([
    choosePersonas(background, review),
    prepareReading(batches, review),
  ]);
  const selected = selection.selected.map(({ persona, reason }) => ({
    persona: persona.name,
    reason,
  }));
  const triage: Triage = {
    selected: await maskReasons(selected, masker),
    skipped: await maskReasons(selection.skipped, masker),
  };
  return {
    triage: await withCompletionChoice(triage, review),
    batches: writeBatches(review, background, selection, reading),
    risks: reading.risks,
  };
}

/** In place of triage, where there is no model. A replay keeps the choice of the last review. */
export function withoutPersonas(review: CoverageInputs & Reads<'personas'>): Triaged {
  const personas = isReplay(review) ? [] : review.personas;
  const skipped = personas.map(({ name }) => ({ persona: name, reason: 'no model' }));
  return { triage: { selected: [], skipped }, batches: [], risks: [] };
}

/** Adds the personas that read the plans, each once. */
export function withDocumentPersonas(
  { selected, skipped }: Triage,
  plans: readonly { triage: Triage }[],
): Triage {
  const choices = [...selected, ...plans.flatMap(({ triage }) => triage.selected)];
  return { selected: uniqueBy(choices, ({ persona }) => persona), skipped };
}

async function prepareReading(batches: Batch[], review: ReadingInputs): Promise<Reading> {
  const { headTree } = review.change;
  const hasRepository = batches.length > 0 && (await headTree.paths()).length > 0;
  if (!hasRepository) return { batches, contexts: new Map(), tools: [], risks: [] };
  const tools = repositoryTools(headTree, review);
  try {
    const sources = { ...review, change: review.unmasked };
    return { batches, contexts: await writeContexts(batches, sources, review), tools, risks: [] };
  } catch (error) {
    // The personas still have the whole diff, and the tools to read around it.
    const risk = `The personas were not shown the code around the change: ${messageOf(error)}`;
    return { batches, contexts: new Map(), tools, risks: [await review.masker.mask(risk)] };
  }
}

/** A reason may be in the words of the triage model. */
function maskReasons(choices: PersonaChoice[], masker: SecretMasker): Promise<PersonaChoice[]> {
  return Promise.all(
    choices.map(async ({ persona, reason }) => ({ persona, reason: await masker.mask(reason) })),
  );
}

async function readBackground(review: BackgroundInputs): Promise<Background> {
  const { change, masker, scope, requests, knowledge, isPartial } = review;
  const paths = scope.readable.map((file) => file.path);
  const instructions = instructionsFrom(review.settings).map(async (instruction) => ({
    ...instruction,
    text: await masker.mask(instruction.text),
  }));
  return {
    change,
    isPartial,
    briefings: new Map([
      ...(requests.length > 0
        ? [['earlier-requests', await showRequests(requests, change)] as const]
        : []),
      ...(await briefOnTask(review)),
    ]),
    today: review.today,
    language: review.settings.language,
    technology: await detectTechnology(change.headTree, paths),
    instructions: await Promise.all(instructions),
    knownPatterns: await knowledge.brief(),
    standards: await readStandards(maskTree(review.trusted, masker), paths),
  };
}

async function choosePersonas(
  { standards, technology, briefings }: Background,
  review: ChoosingInputs,
): Promise<Selection> {
  const { scope, session, settings, only = [], skip = [] } = review;
  const personas = review.personas.filter((persona) => !isTaskCompletion(persona));
  const wishes = { ...settings.personas, only, skip };
  const facts = describeChange(scope.readable, standards, technology, {
    occasions: new Set(briefings.keys()),
    depth: settings.depth,
  });
  const selection = selectCodePersonas(facts, personas, wishes);
  if (session === null || !deservesSecondOpinion(facts, wishes)) return selection;
  review.onProgress?.({ stage: 'triage' });
  return askSecondOpinion(selection, facts, { personas, wishes, session });
}

function writeBatches(
  { scope, settings }: Reads<'scope' | 'settings'>,
  background: Background,
  selection: Selection,
  { batches, contexts, tools }: Reading,
): BatchQuestions[] {
  // A single batch shows every readable file itself.
  const otherFiles = listFiles(
    background.change.files.filter(({ path }) => batches.length > 1 || scope.setAside.has(path)),
  );
  return assignBatches(batches, selection.selected).map(({ batch, personas }) => {
    const context = contexts.get(batch);
    const rounds = settings.depth === 'thorough' ? 2 : 1;
    return writeRounds(batch, personas, { background, otherFiles, context, tools }, rounds);
  });
}
