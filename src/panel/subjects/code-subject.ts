import { packBatches, sizeOfFile, type Batch } from '../../diff/batches.js';
import { showPath } from '../../diff/show-diff.js';
import type { Claim } from '../../findings/finding.js';
import { estimatePrefix } from '../../model/estimate.js';
import { fence } from '../../model/fence.js';
import type { BatchContext } from '../../lookup/write-context.js';
import type { Question, Tool } from '../../model/question.js';
import type { Persona } from '../../personas/persona.js';
import { sumOf, unique } from '../../support/collections.js';
import { countOf, estimateTokens, shorten } from '../../support/words.js';
import { readsLast } from '../../triage/detect-signals.js';
import { FOLLOW_UP_SIGNAL } from '../../triage/signal.js';
import { FINDINGS_FORMAT, type FindingsReply, type RawFinding } from '../ask/findings-format.js';
import { advisesDeletingRecords } from '../join/protected-records.js';
import type { BatchQuestions, Subject } from '../subject.js';
import {
  listFiles,
  PANEL_SYSTEM,
  PANEL_SYSTEM_WITH_TOOLS,
  writeShared,
  writeTask,
  type Background,
} from './code-prompt.js';

/** In tokens. A smaller piece of a diff is not worth a call. */
const SMALLEST_PART = 100;
/** Tools are worth their place only where this much diff fits beside them. */
const ROOM_FOR_TOOLS = 1500;
/** Text is often denser than estimated, and a look-up needs room too. */
const SHARE_OF_ROOM = 0.8;
const MOST_FOUND = 60;
const LEAST_ASIDE_CHARACTERS = 600;

/** What a prompt holds beside its diff. */
export interface Surroundings {
  background: Background;
  otherFiles: string;
  context?: BatchContext;
  tools: readonly Tool[];
}

export function codeSubject(
  batches: BatchQuestions[],
  known: readonly Claim[],
  { change, masker }: Pick<Subject, 'change' | 'masker'>,
): Subject {
  const confidence = { usual: 0.6, critical: 0.5 };
  return {
    batches,
    change,
    masker,
    known,
    confidence,
    hasPlaces: true,
    isProtected: advisesDeletingRecords,
  };
}

/** `rounds` is how often the personas that read last are asked, each time knowing more. */
export function writeRounds(
  batch: Batch,
  personas: readonly Persona[],
  surroundings: Surroundings,
  rounds: number,
): BatchQuestions {
  const last = personas.filter(readsLast);
  const followUpAfter = (round: number): Pick<BatchQuestions, 'followUp'> => {
    if (round === rounds || last.length === 0) return {};
    const followUp = (found: readonly RawFinding[]): BatchQuestions => {
      const { background } = surroundings;
      const briefings = new Map(background.briefings).set(
        FOLLOW_UP_SIGNAL,
        showFound(found, round),
      );
      const told = { ...surroundings, background: { ...background, briefings } };
      return { ...writeBatchQuestions(batch, last, told), ...followUpAfter(round + 1) };
    };
    return { followUp };
  };
  const first = personas.filter((persona) => !readsLast(persona));
  return { ...writeBatchQuestions(batch, first, surroundings), ...followUpAfter(0) };
}

function showFound(found: readonly RawFinding[], round: number): string {
  const rows = unique(
    found.map(({ file, line, title }) => `${showPath(file)}:${line}: ${shorten(title, 200)}`),
  );
  const list = fence('found', rows.slice(0, MOST_FOUND).join('\n') || 'Nothing.');
  return `Found in ${countOf(round + 1, 'reading')} so far:\n${list}`;
}

function writeBatchQuestions(
  batch: Batch,
  personas: readonly Persona[],
  surroundings: Surroundings,
): BatchQuestions {
  const questions = writeQuestions(batch, personas, surroundings);
  return {
    batch,
    questions,
    split(promptRoom) {
      const size = largestOf(questions);
      const room = Math.min(promptRoom ?? size * 0.6, size * 0.9) * SHARE_OF_ROOM;
      const parts = splitBatch(batch, personas, surroundings, room);
      return parts.some((part) => largestOf(part.questions) < size * 0.95) ? parts : [];
    },
  };
}

/** The diff is never shortened, only parted. What stands around it gives way first. */
function splitBatch(
  batch: Batch,
  personas: readonly Persona[],
  { background, tools }: Surroundings,
  room: number,
): BatchQuestions[] {
  const asideCharacters = Math.max(LEAST_ASIDE_CHARACTERS, Math.floor(room / 3));
  const lean: Surroundings = {
    background: { ...background, knownPatterns: '', asideCharacters },
    otherFiles: listFiles(background.change.files, asideCharacters),
    tools,
  };
  const diffTokens = sumOf(batch, sizeOfFile) / 4;
  const roomBeside = (surroundings: Surroundings): number =>
    room - (largestOf(writeQuestions(batch, personas, surroundings)) - diffTokens);
  const chosen = roomBeside(lean) >= ROOM_FOR_TOOLS ? lean : { ...lean, tools: [] };
  const tokens = Math.max(roomBeside(chosen), Math.min(diffTokens / 2, room / 8), SMALLEST_PART);
  return packBatches(batch, tokens).map((part) => writeBatchQuestions(part, personas, chosen));
}

function writeQuestions(
  batch: Batch,
  personas: readonly Persona[],
  { background, otherFiles, context, tools }: Surroundings,
): Question<FindingsReply>[] {
  const shared = writeShared(
    background,
    context?.diff ?? batch,
    otherFiles,
    context?.related ?? '',
  );
  return personas.map((persona) => ({
    role: 'review',
    persona: persona.name,
    system: tools.length > 0 ? PANEL_SYSTEM_WITH_TOOLS : PANEL_SYSTEM,
    tools,
    shared,
    task: writeTask(background, batch, persona),
    format: FINDINGS_FORMAT,
  }));
}

function largestOf(questions: readonly Question<unknown>[]): number {
  return Math.max(...questions.map((each) => estimatePrefix(each) + estimateTokens(each.task)));
}
