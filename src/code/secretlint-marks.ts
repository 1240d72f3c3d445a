/**
 * For each rule of secretlint's preset, something that all its secrets hold. Setting a rule up costs
 * more than running it, and most texts need none. Check these against the rules at each upgrade.
 */
const MARKS: Readonly<Record<string, RegExp>> = {
  '1password': /ops_ey/,
  anthropic: /sk-ant-/,
  aws: /A(?:3T[A-Z\d]|KIA|GPA|IDA|ROA|IPA|NPA|NVA|SIA)|(?:ACCESS|[aA]ccess)_?(?:KEY|[kK]ey)/,
  basicauth: /:\/\/[\w-]+:[\w-]+@/,
  // Its schemes come in any case.
  'database-connection-string': /(?:[dD][bB]|[sS][rR][vV]|[qQ][lL][xX]?|[rR][eE][sS]):\/\//,
  databricks: /dapi[\dA-Fa-f]/,
  docker: /dckr_pat_/,
  figma: /figd_/,
  github: /gh[pousr]_|github_pat_/,
  gitlab: /glpat-/,
  grafana: /gl(?:c|sa)_/,
  groq: /gsk_/,
  'hashicorp-vault': /hv[sbr]\./,
  huggingface: /hf_/,
  linear: /lin_api_/,
  notion: /ntn_/,
  npm: /npm_|_authToken=/,
  openai: /T3BlbkFJ/,
  privatekey: /PRIVATE KEY/,
  sendgrid: /SG\./,
  shopify: /shp(?:pa|ca|at|ss)_/,
  slack: /xox[bpaor]-|xapp-|\.[sS][lL][aA][cC][kK]\./,
  vercel: /vc[piark]_/,
};

const ANY_MARK = new RegExp(
  Object.values(MARKS)
    .map(({ source }) => source)
    .join('|'),
);

/** The names of the rules that may find something in a text. */
export function rulesMarkedIn(text: string): string[] {
  if (!ANY_MARK.test(text)) return [];
  return Object.keys(MARKS).filter((name) => MARKS[name]?.test(text));
}
