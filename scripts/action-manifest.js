/** What only the App, the command line and the MCP server import. */
const NOT_FOR_THE_ACTION = [
  '@electric-sql/pglite',
  '@modelcontextprotocol/sdk',
  'commander',
  'cron-parser',
  'pg-boss',
  'probot',
  'prom-client',
  'proper-lockfile',
];

/** The project's package.json, cut down to what the Action's bundle is made from and with. */
export function actionManifest({ dependencies, devDependencies, ...rest }) {
  const needed = Object.entries(dependencies).filter(
    ([name]) => !NOT_FOR_THE_ACTION.includes(name),
  );
  return {
    ...rest,
    dependencies: Object.fromEntries(needed),
    devDependencies: { esbuild: devDependencies.esbuild },
  };
}
