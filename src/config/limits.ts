import type { SessionLimits } from '../model/question.js';
import type { Settings } from './settings.js';

export function limitsOf({ budget }: Settings): SessionLimits {
  const { tokens, concurrency, call_seconds: callSeconds, total_seconds: totalSeconds } = budget;
  return { tokens, replyTokens: budget.reply_tokens, concurrency, callSeconds, totalSeconds };
}
