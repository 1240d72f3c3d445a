import type { ChangeFacts, Signal } from './signal.js';

const SCRIPT = /\.[cm]?[jt]sx?$/;
const ANALYSIS = /\.(?:py|ipynb|r|rmd|qmd|jl|do|ado|sas|m)$/i;

function uses(change: ChangeFacts, ...names: string[]): boolean {
  return change.technology.some((entry) => names.includes(entry.split(' ')[0] ?? ''));
}

/** Signals of one language, framework or field. Using a language is not enough: its traps are. */
export const TECHNOLOGY_SIGNALS: Readonly<Record<string, Signal>> = {
  'typescript-types': {
    says: 'changes TypeScript types or casts',
    weight: 47,
    roles: ['source'],
    only: /\.[cm]?tsx?$/,
    lines:
      /\bas (?!const\b)\w|\bany\b|\w!\.|@ts-|\b(?:interface|enum|type) [A-Z]|JSON\.parse|\w\?: /,
    minimumLines: 2,
  },
  'node-apis': {
    says: "uses Node's files, streams, buffers or processes",
    weight: 53,
    roles: ['source'],
    only: SCRIPT,
    lines:
      /\b(?:fs|Buffer|child_process|worker_threads|EventEmitter)\b|\bprocess\.(?:on|exit|std|kill)|create(?:Read|Write)Stream|\.pipe\(|\bpipeline\(|['"]node:/,
    minimumLines: 2,
  },
  concurrency: {
    says: 'changes concurrent or asynchronous control flow',
    weight: 64,
    roles: ['source'],
    lines:
      /\bPromise\.(?:all|race|any)|new Promise|\w+Promise\b|\.then\(|\bset(?:Timeout|Interval)\(|AbortController|\(async\b|asyncio\.|threading\.|\bgo (?:func|\w+\()|\bsync\.[A-Z]|\bchan\b|<-\w|Mutex|\.R?(?:Lock|Unlock)\(|\bsynchronized\b|\bvolatile\b|\b[aA]tomic[.A-Z]|CompletableFuture|ExecutorService|(?:tokio|thread)::spawn|Task\.(?:Run|WhenAll)/,
  },
  awaits: {
    says: 'changes the order of awaited steps',
    weight: 45,
    roles: ['source'],
    lines: /\bawait\b/,
    minimumLines: 4,
  },
  react: {
    says: 'changes React components or hooks',
    weight: 66,
    roles: ['source'],
    only: SCRIPT,
    lines:
      /\buse(?:State|Effect|LayoutEffect|Memo|Callback|Ref|Context|Reducer)\b|['"]use (?:client|server)['"]|\bclassName=|\bon[A-Z]\w+=\{|getServerSideProps|\bkey=\{/,
  },
  express: {
    says: 'changes Express routes or middleware',
    weight: 66,
    roles: ['source'],
    only: SCRIPT,
    lines:
      /\b(?:app|router)\.(?:get|post|put|patch|delete|use|all)\(|\bres\.(?:status|send|json)\(|\bexpress\b/,
    requires: (change) => change.technology.length === 0 || uses(change, 'express'),
  },
  queries: {
    says: 'changes database queries',
    weight: 68,
    roles: ['source'],
    paths: /\.sql$/,
    lines:
      /\bSELECT\b.*\bFROM\b|\b(?:INSERT INTO|DELETE FROM|UPDATE \w+ SET)\b|\b(?:prisma|knex|sequelize|db|tx|cursor)\.\w+[.(]|\.objects\.\w+\(|\bsession\.(?:query|commit|execute)\(|\.(?:findOne|findMany|find_by|transaction)\b|@(?:Query|Transactional)\b|\bDB::/,
  },
  markup: {
    says: 'changes interactive markup',
    weight: 46,
    roles: ['source'],
    only: /\.(?:[jt]sx|vue|svelte|astro|html?|erb|hbs|twig|cshtml|razor|blade\.php|s?css)$/,
    lines:
      /<(?:button|input|select|textarea|form|img|a|dialog|label|video|table)\b|\baria-|\brole=|\btab[iI]ndex|\bon:?[cC]lick|@click|outline: ?(?:none|0)/,
  },
  python: {
    says: 'changes Python code',
    weight: 55,
    roles: ['source'],
    only: /\.pyi?$/,
    lines: /\S/,
    minimumLines: 10,
  },
  rails: {
    says: 'changes a Rails application',
    weight: 66,
    roles: ['source', 'migration'],
    only: /\.(?:rb|erb|haml|slim|rake)$/,
    paths: /(?:^|\/)(?:app\/(?:models|controllers|views|jobs|mailers|services)|db\/migrate)\//,
    lines: /\b(?:ActiveRecord|ApplicationRecord|ActionController|Rails)\b/,
  },
  estimation: {
    says: 'estimates a statistical model',
    weight: 80,
    roles: ['source'],
    only: ANALYSIS,
    lines:
      /statsmodels|linearmodels|pyfixest|\b(?:OLS|PanelOLS|IV2SLS|ols|feols|felm|plm|lm|glm|ivreg|vcov\w*)\(|\b(?:reghdfe|xtreg|ivregress|ivreg2|regress|cov_type)\b|\bvce\(/,
  },
  numerics: {
    says: 'changes numerical computation',
    weight: 67,
    roles: ['source'],
    only: /\.(?:py|pyx|ipynb|r|jl|m|f90|c|cc|cpp|cu|rs)$/i,
    lines:
      /linalg|scipy\.(?:optimize|integrate|special)|\b(?:np|jnp|torch)\.(?:exp|log|sqrt|dot|cumsum|var|std)\(|cholesky|\beig(?:en|h|vals)\b|hessian|jacobian|log_?lik|logsumexp|\b(?:optim|fminunc|minimize)\(/i,
  },
  'causal-design': {
    says: 'implements a causal research design',
    weight: 72,
    roles: ['source'],
    only: ANALYSIS,
    lines:
      /diff(?:erence)?s?[_ -]in[_ -]diff|event[_ ]?study|rdrobust|2sls|\bivreg|first[_ ]stage|propensity|synthetic[_ ]control|parallel[_ ]trends|\b(?:att_gt|csdid|sunab)\b|treat(?:ed|ment)? ?[*:#_x] ?post/i,
  },
  'research-pipeline': {
    says: 'changes a research pipeline or its random draws',
    weight: 59,
    roles: ['source', 'config'],
    only: /\.(?:py|ipynb|r|rmd|qmd|jl|do|m|smk)$|(?:^|\/)(?:Snakefile|dvc\.yaml)$/i,
    paths: /\.(?:ipynb|rmd|qmd|do|smk)$|(?:^|\/)(?:Snakefile|dvc\.yaml|_targets\.R)$/i,
    lines: /set[. ]seed|np\.random|default_rng|manual_seed|random_state|read_(?:stata|dta)|setwd\(/,
  },
  'research-claims': {
    says: 'changes the results or claims of a paper',
    weight: 61,
    roles: ['docs', 'source'],
    only: /\.(?:tex|rmd|qmd)$|(?:^|\/)(?:paper|manuscript)s?\//i,
    lines: /significan|we (?:find|show|estimate)|coefficient|standard errors?|robust|\beffect\b/i,
  },
};
