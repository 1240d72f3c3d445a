import { lintSource } from '@secretlint/core';
import { secretLintProfiler } from '@secretlint/profiler';
import { rules } from '@secretlint/secretlint-rule-preset-recommend';

type Messages = Awaited<ReturnType<typeof lintSource>>['messages'];

// The profiler keeps every mark for ever and searches them all at each new one.
secretLintProfiler.mark = () => undefined;

/**
 * Runs rules of the preset one by one. As a whole it includes `filter-comments`, with which a
 * `secretlint-disable` comment in a change would hide a secret.
 */
export async function lint(
  text: string,
  path: string,
  names: readonly string[],
): Promise<Messages> {
  // Secretlint opens a `.p12` path on disk, so it is told only the one name that it needs.
  const filePath = /(?:^|\/)\.npmrc$/.test(path) ? '.npmrc' : 'text';
  const chosen = rules
    .map((rule) => ({ rule, id: rule.meta.id.replace('@secretlint/secretlint-rule-', '') }))
    .filter(({ id }) => names.includes(id))
    .map((each) => ({ ...each, options: { enableIDScanRule: true } }));
  const { messages } = await lintSource({
    source: { content: text, filePath, ext: '', contentType: 'text' },
    options: { config: { rules: chosen }, noPhysicFilePath: true },
  });
  return messages;
}
