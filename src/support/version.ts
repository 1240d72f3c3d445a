import manifest from '../../package.json' with { type: 'json' };

export const VERSION: string = manifest.version;

/** The release workflow records the repository, as `github:OWNER/REPO`. A plain clone has none. */
const { repository } = manifest as { repository?: string };

/** What a workflow writes after `uses:`. */
export const ACTION_REFERENCE: string | undefined =
  repository && `${repository.replace(/^github:/, '')}@v${VERSION.split('.')[0] ?? ''}`;
