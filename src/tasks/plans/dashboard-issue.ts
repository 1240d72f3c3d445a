import { isGitHubError } from '../../github/errors.js';
import type { Issue, IssueClient } from '../../github/issue-client.js';
import { hasMarker } from '../state/markers.js';

const TITLE = 'Plan readiness';
const ATTEMPTS = 3;

/** Conclave's identity may be shared with other workflows, so the marker is needed too. */
export function findDashboard(issues: IssueClient): Promise<Issue | undefined> {
  return issues.findOwn((body) => hasMarker('dashboard', body));
}

/** Makes the dashboard exist once, with this text. */
export async function writeDashboard(
  issues: IssueClient,
  body: string,
  known: Issue | undefined,
): Promise<Issue> {
  let existing = known;
  for (let attempt = 1; ; attempt++) {
    try {
      if (existing === undefined) return await issues.create(TITLE, body);
      if (existing.body.trimEnd() === body.trimEnd()) return existing;
      return await issues.rewrite(existing.number, body);
    } catch (error) {
      // The issue was stored despite the error, or somebody has just deleted it: look again.
      if (!isGitHubError(error, 'unavailable', 'not-found') || attempt === ATTEMPTS) throw error;
      existing = await findDashboard(issues);
    }
  }
}
