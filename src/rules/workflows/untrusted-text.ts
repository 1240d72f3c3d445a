const ITEM = String.raw`(?:\[[^\]]*\]|\.\*|\.\d+)`;
const COMMIT = String.raw`(?:head_commit|commits${ITEM})\.(?:message|(?:author|committer)\.(?:name|email))`;
const FREE_TEXT = String.raw`(?:issue|pull_request|discussion)\.(?:title|body)|(?:comment|review|review_comment)\.body|(?:workflow_run\.)?${COMMIT}|workflow_run\.display_title|pages${ITEM}\.page_name|pull_request\.head\.repo\.(?:description|homepage)`;
const BRANCH = String.raw`pull_request\.head\.(?:ref|label|repo\.default_branch)|workflow_run\.head_branch`;
const UNTRUSTED = new RegExp(
  String.raw`\bgithub\.(?:head_ref|event\.(?:${FREE_TEXT}|${BRANCH}))\b|(?<=toJSON\(\s*)github(?:\.event(?:\.(?:issue|pull_request|comment|review|discussion|commits|head_commit))?)?(?=\s*\))`,
  'i',
);

const VALUE = String.raw`(?<![\w.*[\]])[\w.*[\]]+`;
/** Parts of an expression that give only true or false, or are only tested. */
const TESTS = new RegExp(
  String.raw`\b(?:contains|startsWith|endsWith)\((?:[^()]|\([^()]*\))*\)|${VALUE}\s*[=!]=\s*${VALUE}|${VALUE}\s*&&|!\s*${VALUE}`,
  'gi',
);

/** What an expression can give: no literals and no tests. */
export function resultsOf(expression: string): string {
  return expression
    .replace(/\['(\w+)'\]/g, '.$1')
    .replace(/'[^']*'/g, 'text')
    .replace(TESTS, ' ');
}

/** The field, written by anyone who can open an issue or a pull request, that it can give. */
export function untrustedFieldOf(expression: string): string | null {
  return UNTRUSTED.exec(resultsOf(expression))?.[0] ?? null;
}

export function expressionsIn(text: string): string[] {
  return Array.from(text.matchAll(/\$\{\{(.{1,1000}?)\}\}/gs), ([, expression = '']) => expression);
}
