import { sumOf } from '../support/collections.js';
import { FOLLOW_UP_SIGNAL, REQUIRED, type ChangeFacts, type Signal } from './signal.js';

const BRANCH = /\b(?:if|else|for|while|switch|case|match|catch|except|rescue|throw|raise)\b/;

const SCHEMA_CHANGE =
  /\b(?:alter|create|drop) (?:or replace |unique |materialized )?(?:table|index|view|type|trigger|sequence) (?:if |only |concurrently |["`[]|[\w.]+ ?(?:[(;"'`]|$|on |as |add |drop |alter |rename ))|\b(?:add|drop|rename) (?:column|constraint) \S+ ?(?:[;,"'`]|$|\w+[(;,"'`]|[a-z]+ (?:not|null|default))|\btruncate table\b/i;
const SHOUTED_SCHEMA_CHANGE = /\b(?:ALTER|DROP|CREATE) (?:UNIQUE )?(?:TABLE|INDEX)\b/;
/** How frameworks declare one, wherever the file lies. */
const MIGRATION_CODE =
  /ActiveRecord::Migration|\b(?:add|remove|rename|change)_(?:column|index|reference|foreign_key)(?:_null|_default)? :|\b(?:create|drop|change)_table[ (]|\bmigrations\.[A-Z]|\bop\.(?:add|drop|alter|create)_\w+\(|\bSchema::(?:create|table|drop)|\b(?:queryInterface|migrationBuilder|queryRunner)\.\w+\(|\.schema\.(?:create|alter|drop)Table|\b(?:extends|implements|:) \w*Migration(?:Interface)?\b|\bEcto\.Migration|\bAutoMigrate\(|\bgoose (?:Up|Down)\b|<changeSet\b|\bchangeSet:/;

const isThorough = ({ depth }: ChangeFacts): boolean => depth === 'thorough';
const isLong = (change: ChangeFacts): boolean =>
  change.productionLines >= 120 || isThorough(change);

function linesIn(change: ChangeFacts, role: string): number {
  const files = change.files.filter((facts) => facts.role === role);
  return sumOf(files, (facts) => facts.changedCode.length);
}

/** Signals that apply in any language. */
export const GENERAL_SIGNALS: Readonly<Record<string, Signal>> = {
  code: {
    says: 'changes code or configuration',
    weight: REQUIRED + 10,
    roles: ['source', 'test', 'migration', 'manifest', 'config'],
  },
  'risky-path': {
    says: 'touches a security-sensitive path',
    weight: REQUIRED,
    roles: ['source', 'migration', 'config'],
    paths:
      /(?:^|[/_.-])(?:o?auth[nz]?|authenticat\w*|authoriz\w*|login|passwords?|permissions?|security|crypto|secrets?|credentials?|acl|rbac|jwt|saml|sso|payments?|billing)(?:$|[/_.-])/i,
  },
  credentials: {
    says: 'handles credentials or access control',
    weight: 85,
    roles: ['source'],
    lines:
      /passw(?:or)?d|secret|credential|(?:api|access|private)[_ ]?key|(?:access|refresh|auth|id|session|csrf)[_ ]?token|authenticat|authoriz|\b(?:jwt|bcrypt|hmac|csrf|cors|nonce|bearer|cookies?|md5|sha1)\b|is_?admin|has[_ ]?(?:role|permission)|(?:en|de)crypt|InsecureSkipVerify|rejectUnauthorized|verify ?= ?False/i,
  },
  injection: {
    says: 'passes data to a shell, a query, a path or a page',
    weight: 85,
    roles: ['source'],
    lines:
      /\b(?:eval|execSync|execFile|spawn(?:Sync)?|popen|system|shell_exec|unserialize|send_?[fF]ile|redirect(?:_to)?)\(|(?<![.\w])exec\(|subprocess|child_process|exec\.Command|ProcessBuilder|innerHTML|dangerouslySet|html_safe|mark_safe|v-html|pickle\.load|yaml\.load\(|\b(?:SELECT|UPDATE|DELETE|INSERT)\b.*(?:\$\{|["'] ?\+|%s|#\{|\{\w+\})|\breq(?:uest)?\.(?:params|query|body|args|form|GET|POST)\b|\b(?:ValidPath|OpenRoot|EvalSymlinks|IsLocal|realpath|extractall)\b|[sS]aniti[sz]e|remote.debugging/,
  },
  migration: {
    says: 'changes a database schema or migrates its data',
    weight: 90,
    roles: ['migration', 'source', 'config'],
    requiresOfFile: ({ role, changedCode }) =>
      role === 'migration' ||
      changedCode.some((line) =>
        [SCHEMA_CHANGE, SHOUTED_SCHEMA_CHANGE, MIGRATION_CODE].some((pattern) =>
          pattern.test(line),
        ),
      ),
  },
  'dependency-list': { says: 'changes a package manifest', weight: 70, roles: ['manifest'] },
  deployment: {
    says: 'changes CI, containers or deployment settings',
    weight: 75,
    roles: ['config'],
    paths:
      /^\.github\/(?:workflows|actions)\/|(?:^|\/)(?:action\.ya?ml|Dockerfile[^/]*|(?:docker-)?compose[^/]*\.ya?ml|\.gitlab-ci\.yml|Jenkinsfile|\.env[^/]*|\.npmrc|nginx[^/]*\.conf|application[^/]*\.(?:ya?ml|properties))$|\.tf$|(?:^|\/)(?:k8s|helm|charts|deploy|\.circleci)\//,
  },
  'tests-changed': {
    says: 'changes tests',
    weight: 49,
    roles: ['test'],
    requires: (change) => linesIn(change, 'test') >= 10,
  },
  'untested-logic': {
    says: 'changes logic but no test, in a thorough review',
    weight: 50,
    roles: ['source'],
    lines: BRANCH,
    minimumLines: 4,
    requires: (change) => isThorough(change) && linesIn(change, 'test') < 10,
  },
  'failure-handling': {
    says: 'changes error handling, retries, time-outs or logging',
    weight: 60,
    roles: ['source'],
    lines:
      /\b(?:catch|except|rescue|finally|defer|recover|panic)\b|err != nil|retr(?:y|ies)|time_?out|backoff|(?:re|dis)connect|\.(?:close|dispose|shutdown)\(|\blog(?:ger|ging)?\.\w+\(/i,
    minimumLines: 3,
  },
  'public-interface': {
    says: 'changes routes, schemas or exported signatures',
    weight: 58,
    roles: ['source', 'config'],
    paths:
      /\.(?:proto|graphql|gql|d\.ts)$|(?:openapi|swagger)[^/]*$|(?:^|\/)(?:routes|urls)\.(?:rb|py)$/i,
    lines:
      /\b(?:app|router|r|mux)\.(?:get|post|put|patch|delete|route|HandleFunc|GET|POST)\(\s*["'`]\/|@(?:Get|Post|Put|Delete|Request)(?:Mapping)?\(|`json:"|@JsonProperty|serde\(rename/,
  },
  'changed-signature': {
    says: 'removes or alters a public declaration',
    weight: 52,
    roles: ['source'],
    requiresOfFile: ({ file }) =>
      file.hunks.some(({ lines }) =>
        lines.some(
          ({ kind, text }) =>
            kind === 'removed' &&
            /^\s*(?:export (?:default |async )?(?:function|class|interface|type)|public .*\(|pub (?:async )?(?:fn|struct|enum)|func (?:\(.*?\) )?[A-Z]|type [A-Z])/.test(
              text,
            ),
        ),
      ),
  },
  'hot-path': {
    says: 'touches caching, batching or bulk reads',
    weight: 48,
    roles: ['source'],
    lines:
      /\bcache[sd]?\b|[a-z]Cache\b|lru_cache|memoi[sz]|[bB]atch|paginat|throttl|debounc|\b(?:findAll|findMany|fetchall|ReadAll|readFileSync|prefetch_related|select_related)\b|\bsleep\(|\.all\(\)|[bB]enchmark/,
    minimumLines: 3,
  },
  'high-stakes': {
    says: 'touches payments, sign-in, data writes or an outside service',
    weight: 56,
    roles: ['source', 'migration'],
    paths: /(?:^|[/_.-])(?:o?auth|login|payments?|billing|checkout|webhooks?)(?:$|[/_.-])/i,
    lines:
      /stripe|refund|invoice|\bcharge\(|\b(?:INSERT INTO|DELETE FROM|UPDATE \w+ SET)\b|\.(?:deleteMany|updateMany|destroy_all|update_all|transaction)\b|(?<![.\w])fetch\(|\b(?:axios|requests|httpx|http)\.(?:get|post|put|delete)\(/i,
  },
  'much-code': {
    says: 'has 50 or more changed lines of production code',
    weight: 76,
    roles: ['source', 'migration'],
    requires: (change) => change.productionLines >= 50,
  },
  'long-change': {
    says: 'has 120 or more changed lines of production code, or any in a thorough review',
    weight: 77,
    roles: ['source', 'migration'],
    requires: isLong,
  },
  [FOLLOW_UP_SIGNAL]: {
    says: 'is long enough to be read again once the first findings are in',
    weight: 78,
    roles: ['source', 'migration'],
    requires: isLong,
  },
  structure: {
    says: 'adds or reshapes a good deal of code, in a thorough review',
    weight: 51,
    roles: ['source'],
    requires: (change) => isThorough(change) && change.productionLines >= 30,
  },
  standards: {
    says: 'falls under a standards file',
    weight: 62,
    roles: ['source', 'test', 'migration', 'manifest', 'config'],
    requiresOfFile: (facts) => facts.hasStandards,
  },
  docs: { says: 'changes documentation', weight: 40, roles: ['docs'] },
  options: {
    says: 'adds or changes a flag or environment variable',
    weight: 44,
    roles: ['source'],
    lines:
      /\b(?:[gG]etenv|LookupEnv|add_argument|addOption)\(|process\.env\.|os\.environ|\bENV\[|env::var|\.option\(|\b[fF]lags?(?:\(\))?\.(?:String|Bool|Int)|\(\s*["'][A-Z]{2,}_[A-Z_]+["']/,
  },
  'earlier-requests': {
    says: 'has comments from a reviewer',
    weight: REQUIRED,
    roles: [],
    isOccasion: true,
  },
  'stated-task': {
    says: 'links a plan, or an issue with acceptance criteria',
    weight: REQUIRED,
    roles: [],
    isOccasion: true,
  },
  'agent-tools': {
    says: 'changes the tools or prompts of an agent',
    weight: 55,
    roles: ['source', 'config'],
    paths: /(?:^|\/)(?:mcp|agents?\/tools)\/|system[_-]?prompt/i,
    lines:
      /\b(?:registerTool|defineTool|server\.tool|tool_choice|input_schema|inputSchema|system_?[pP]rompt)\b|@(?:mcp\.)?[tT]ool\b|\btool\(\{/,
  },
};
