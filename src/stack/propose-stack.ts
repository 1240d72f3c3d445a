import { EMPTY_TREE } from '../git/tree.js';
import type { Stack, StackProposal } from '../report/stack.js';
import { layersByCode, type Draft } from './by-code.js';
import { layersByCommits, stepsOf, type Step } from './by-commits.js';
import { consultModel } from './consult-model.js';
import { describeLayers } from './describe-layers.js';
import { judgeLayers, reasonsIn, TESTS_NEEDED } from './four-tests.js';
import { readPieces, weightOf } from './piece.js';
import type { StackRequest } from './request.js';
import { cheapSilence, codemodSilence } from './silences.js';
import { isSound } from './sound-layers.js';
import { surveyChange, type Survey } from './survey.js';

/** A group gets a layer of its own from this share of the change, within these bounds in lines. */
const LEAST_LAYER = { share: 0.04, lowest: 10, highest: 40 };

const INSEPARABLE = 'It is one tightly coupled change: no part of it can land without the rest.';
const COUPLED = 'It is one tightly coupled change, in which any cut parts related work.';
const LITTLE_GAIN = 'A split would gain too little: fewer than two of the four tests hold.';

interface Split extends Draft {
  /** Empty unless the author's commits drew the layers. */
  steps: Step[];
}

/** An ordered split of a change, or the reason why there is none. */
export async function proposeStack(request: StackRequest): Promise<StackProposal> {
  const { change, isAsked } = request;
  if (change.files.length === 0) return none('Nothing changed.');
  if (change.files.length === 1) return none('One file changed, and a layer holds whole files.');
  let silence = await cheapSilence(request);
  if (silence !== null && !isAsked) return none(silence);

  const pieces = await readPieces(request);
  const codemod = codemodSilence(pieces);
  silence ??= codemod;
  if (silence !== null && !isAsked) return none(silence);

  const survey = await surveyChange(pieces, change);
  const split = await drawLayers(survey, request);
  if (split === null || !isSound(split.layers, survey)) return none(codemod ?? INSEPARABLE);
  silence ??= split.isForced ? COUPLED : null;
  if (silence !== null && !isAsked) return none(silence);

  const stack = await completeStack(split, survey, request, silence);
  return stack.isSuggested || isAsked ? { stack } : none(LITTLE_GAIN);
}

function none(reason: string): StackProposal {
  return { stack: null, reason };
}

async function drawLayers(survey: Survey, request: StackRequest): Promise<Split | null> {
  const { share, lowest, highest } = LEAST_LAYER;
  const least = Math.min(highest, Math.max(lowest, share * weightOf(survey.pieces)));
  const { commits } = request.change;
  const files = commits.length > 1 ? await request.commitFiles?.() : null;
  const steps = stepsOf(commits, files ?? null, survey.pieces);
  const layers = layersByCommits(steps, survey, least);
  if (layers !== null) return { layers, steps, isForced: false };
  const draft = layersByCode(survey, least);
  return draft && { ...draft, steps: [] };
}

async function completeStack(
  split: Split,
  survey: Survey,
  { change, session, isAsked }: StackRequest,
  silence: string | null,
): Promise<Stack> {
  const own = judgeLayers(split.layers, survey);
  // Unasked, a call is paid for only where the code sees some gain itself.
  const isWorthAsking = isAsked || reasonsIn(own).length > 0;
  const advice =
    session && isWorthAsking ? await consultModel(session, change, split.layers, survey) : null;
  const reasons = reasonsIn(advice?.judgement ?? own);
  const isSuggested = silence === null && reasons.length >= TESTS_NEEDED;
  return {
    layers: advice?.layers ?? describeLayers(split.layers, survey, split.steps),
    isSuggested,
    reasons: isSuggested ? reasons : [silence ?? LITTLE_GAIN],
    source: advice ? 'model' : split.steps.length > 0 ? 'commits' : 'code',
    checked: change.headTree === EMPTY_TREE ? 'imports-in-diff' : 'imports',
  };
}
