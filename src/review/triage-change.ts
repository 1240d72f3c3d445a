import type { SecretMasker } from '../code/secret-masker.js';
import { maskTree } from '../diff/mask-change.js';
import type { Tool } from '../model/question.js';
import type { PersonaChoice, Triage } from '../report/report.js';
import { messageOf } from '../support/errors.js';
import { briefOnTask, sitsApart, withCompletionChoice } from './completion/select.js';
import { repositoryTools } from '../lookup/tools.js';
import { writeContexts } from '../lookup/write-context.js';
import type { Gathered } from './gather.js';
import { instructionsFrom, readStandards } from '../config/standards.js';
import { detectTechnology } from '../lookup/technology.js';
import { showRequests } from './history/remarks.js';
import { assignBatches } from '../panel/ask/assign-batches.js';
import { packBatches, type Batch } from '../diff/batches.js';
import { listFiles, type Background } from '../panel/ask/code-prompt.js';
import type { Sitting } from '../panel/ask/ask-personas.js';
import { writeSitting } from '../panel/ask/code-questions.js';
import type { ReviewRequest } from './request.js';
import { describeChange } from '../triage/detect-signals.js';
import { deservesSecondOpinion, refinePanel } from '../triage/second-opinion.js';
import { selectPersonas, type Panel } from '../triage/code-personas.js';

export interface PanelPlan {
  triage: Triage;
  sittings: Sitting[];
  /** What the personas will have to do without. */
  risks: string[];
}

/** What the personas read, and how they can read more. */
interface Reading {
  batches: Batch[];
  contexts: ReadonlyMap<Batch, string>;
  tools: Tool[];
  risks: string[];
}

/** Chooses the personas and writes every question, without asking any of them. */
export async function planPanel(request: ReviewRequest, gathered: Gathered): Promise<PanelPlan> {
  const background = await readBackground(request, gathered);
  const batches = packBatches(gathered.scope.readable, request.settings.budget.batch_tokens);
  const [panel, reading] = await Promise.all([
    choosePanel(request, gathered, background),
    prepareReading(request, gathered, batches),
  ]);
  const selected = panel.seats.map(({ persona, reason }) => ({ persona: persona.name, reason }));
  const triage: Triage = {
    selected: await maskReasons(selected, gathered.masker),
    skipped: await maskReasons(panel.skipped, gathered.masker),
  };
  return {
    triage: await withCompletionChoice(triage, request, gathered),
    sittings: writeSittings(gathered, background, panel, reading),
    risks: reading.risks,
  };
}

async function prepareReading(
  request: ReviewRequest,
  gathered: Gathered,
  batches: Batch[],
): Promise<Reading> {
  const { headTree } = gathered.change;
  const hasRepository = batches.length > 0 && (await headTree.paths()).length > 0;
  if (!hasRepository) return { batches, contexts: new Map(), tools: [], risks: [] };
  const tools = repositoryTools(headTree);
  try {
    return { batches, contexts: await writeContexts(request, gathered, batches), tools, risks: [] };
  } catch (error) {
    // The personas still have the whole diff, and the tools to read around it.
    const risk = `The personas were not shown the code around the change: ${messageOf(error)}`;
    return { batches, contexts: new Map(), tools, risks: [await gathered.masker.mask(risk)] };
  }
}

/** A reason may be in the words of the triage model. */
function maskReasons(choices: PersonaChoice[], masker: SecretMasker): Promise<PersonaChoice[]> {
  return Promise.all(
    choices.map(async ({ persona, reason }) => ({ persona, reason: await masker.mask(reason) })),
  );
}

async function readBackground(
  request: ReviewRequest,
  { change, masker, scope, requests, knowledge, isPartial, task }: Gathered,
): Promise<Background> {
  const paths = scope.readable.map((file) => file.path);
  const instructions = instructionsFrom(request.settings).map(async (instruction) => ({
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
      ...(await briefOnTask(request, task)),
    ]),
    today: request.today,
    language: request.settings.language,
    technology: await detectTechnology(change.headTree, paths),
    instructions: await Promise.all(instructions),
    knownPatterns: await knowledge.brief(),
    standards: await readStandards(maskTree(request.trusted, masker), paths),
  };
}

async function choosePanel(
  request: ReviewRequest,
  { scope }: Gathered,
  { standards, technology, briefings }: Background,
): Promise<Panel> {
  const { session, settings, only = [], skip = [] } = request;
  const personas = request.personas.filter((persona) => !sitsApart(persona));
  const wishes = { ...settings.personas, only, skip };
  const facts = describeChange(scope.readable, standards, technology, new Set(briefings.keys()));
  const panel = selectPersonas(facts, personas, wishes);
  if (session === null || !deservesSecondOpinion(facts, wishes)) return panel;
  request.onProgress?.({ stage: 'triage' });
  return refinePanel(panel, facts, { personas, wishes, session });
}

function writeSittings(
  { change, scope }: Gathered,
  background: Background,
  panel: Panel,
  { batches, contexts, tools }: Reading,
): Sitting[] {
  // A single batch shows every readable file itself.
  const otherFiles = listFiles(
    change.files.filter(({ path }) => batches.length > 1 || scope.setAside.has(path)),
  );
  return assignBatches(batches, panel.seats).map(({ batch, personas }) => {
    const context = contexts.get(batch) ?? '';
    return writeSitting(batch, personas, { background, otherFiles, context, tools });
  });
}
