import { splitWords } from '../support/words.js';

/** Function words: English first, then the commonest of other languages that use spaces. */
export const STOP_WORDS: readonly string[] = splitWords(`
  a about after again against all also an and any are as at be because been before being between
  both but by can cannot could did do does doesn don during each eg either etc even for from had has
  have here how however ie if in into is isn it its itself just may might more most must no nor not
  of on one onto or other our out over own per rather same shall should since so some still such
  than that the their them then there these they this those through thus to too under until up upon
  very via was we were what when where whether which while who whose will with within without won
  would yet you your
  aber als auch auf aus bei das dass dem den der des die durch ein eine einem einen einer es für im
  ist kann kein keine mit nicht oder sich sind sodass und von vor wenn werden wird zu zum zur
  au aux avec ce cette dans de donc du elle en est et il la le les ne ou par pas peut pour que qui
  sans se si sont sur un une
  al con cuando del el las lo los para pero por puede sin su una
  ao com da dos em na não os pode quando sem um uma
  che della di gli non viene
  без для если же за из или как на не но от по поэтому при то что это
`);

/** Words that turn up in a review of anything, and so say little about which defect is meant. */
export const GENERIC_WORDS: readonly string[] = splitWords(`
  actual add affect allow already always appear apply argument assume avoid bad become behavior
  behaviour block break broken bug call caller case cause change check class code condition consider
  contain correct create critical current data defect define different direct effect ensure error
  every exception exist expect explicit fail failure field file first fix function get give handle
  happen implement improper include incorrect input instead intend introduce issue keep lack later
  lead leave let like likely line logic make mean method miss need never new now object occur only
  operation parameter pass possible potential prevent problem produce proper provide raise receive
  remove replace require result return risk run runtime see set silent specific take throw trigger
  try unexpected update use user value variable vulnerability want way work wrong
`);

/** Each row is one idea under several names. */
export const SYNONYMS: readonly (readonly string[])[] = [
  'null nil none undefined nullptr npe nullable',
  'race racy concurrent concurrently simultaneous parallel',
  'lock mutex synchronize synchronise',
  'await unawaited async asynchronous promise',
  'typo misspelled misspelt misspelling spelling',
  'invert reverse opposite backwards negate flip',
  'escape unescaped sanitize sanitise unsanitized unsanitised',
  'interpolate concatenate splice',
  'validate verify unvalidated unverified',
  'permission authorize authorise unauthorized privilege',
  'doc docs docstring documentation document',
  'duplicate twice repeat redundant',
  'unused dead unreachable',
  'ignore swallow discard suppress',
  'stale outdated obsolete',
  'leak close unclosed release dispose',
  'crash panic abort',
  'divide division divisor denominator',
  'compare comparison equal equality',
  'calculate compute',
  'mutate modify overwrite',
  'list array slice',
  'dict dictionary hashmap',
  'loop iterate iteration',
  'hang forever infinite endless indefinitely',
  'secret credential password',
  'test spec untested',
  'db database',
  'config configuration',
  'id identifier',
  'zero 0',
].map(splitWords);
