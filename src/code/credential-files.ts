/**
 * How a file holds its credentials: as the value of every name, among ordinary settings whose names
 * tell them apart, or in lines of which no part is safe to show.
 */
export type CredentialForm = 'values' | 'named' | 'lines';

const anyName = (...names: string[]): RegExp =>
  new RegExp(`(?:^|/)(?:${names.join('|')})(?:[._-](?:bak|backup|old|orig|local|save)|~)?$`);

const FORMS: readonly [CredentialForm, RegExp][] = [
  [
    'lines',
    anyName(
      String.raw`[._]netrc|\.authinfo|\.pgpass|pgpass\.conf|\.git-credentials|\.?htpasswd`,
      String.raw`\.vault[-_](?:token|pass(?:word)?)(?:\.txt)?`,
      String.raw`id_(?:rsa|dsa|ecdsa|ed25519)[\w-]*|[^/]*\.(?:key|pem|ppk|p8|secret)`,
    ),
  ],
  [
    'values',
    anyName(
      String.raw`\.env(?:rc|\d+)?(?:[._ -][^/]*)?|[^/]+\.env(?:\.[\w-]+)?`,
      String.raw`\.flaskenv|\.renviron|\.dev\.vars(?:\.[\w-]+)?|\.secrets`,
      String.raw`\.npmrc|\.pypirc|\.s3cfg|\.boto|\.my\.cnf|\.pg_service\.conf|\.databrickscfg`,
      String.raw`\.dockercfg|\.docker/config\.json|\.kube/config|(?:[^/]*\.)?kubeconfig`,
      String.raw`[^/]*\.tf(?:vars(?:\.json)?|state)|\.terraformrc|key(?:store)?\.properties`,
    ),
  ],
  ['named', anyName(String.raw`\.yarnrc(?:\.yml)?|(?:gradle|local)\.properties|\.bundle/config`)],
];

/** These names are also given to workflows, charts, translations and scripts. */
const COMMON_NAME = anyName(
  String.raw`\.?credentials|client_secret[^/]*\.json|service[-_]?account[^/]*\.json`,
  String.raw`(?:[^/]*[._-])?(?:credentials|secrets)(?:\.[\w-]+)?\.(?:json|ya?ml|toml|ini|cfg|conf|properties|xml|csv|txt)`,
);
const HOLDS_NO_CREDENTIALS =
  /(?:^|\/)(?:\.github|templates|locales?|i18n|lang|translations|schemas?|bin)\//;
const TEMPLATE = /(?:^|[._-])(?:examples?|samples?|template|tmpl|tpl|dist|schema)(?:$|[._-])/;
/** Or a program could escape its review by its name. */
const PROGRAM_OR_PROSE = /\.(?:[cm]?[jt]sx?|py|rb|go|rs|java|kt|cs|php|mdx?|rst)$/;

/** Null for any other file, and for a template such as `.env.example`. */
export function credentialFormOf(path: string): CredentialForm | null {
  const lowered = path.toLowerCase();
  const name = lowered.slice(lowered.lastIndexOf('/') + 1);
  if (TEMPLATE.test(name) || PROGRAM_OR_PROSE.test(name)) return null;
  if (lowered.startsWith('.github/workflows/') && /\.ya?ml$/.test(name)) return null;
  const form = FORMS.find(([, names]) => names.test(lowered))?.[0];
  if (form !== undefined) return form;
  return COMMON_NAME.test(lowered) && !HOLDS_NO_CREDENTIALS.test(lowered) ? 'values' : null;
}
