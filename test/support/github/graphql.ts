import { schema as published } from '@octokit/graphql-schema';
import { buildClientSchema, defaultFieldResolver, graphql, type GraphQLSchema } from 'graphql';
import type { GraphError } from './graph-paging.js';
import { graphRoot } from './graph.js';
import { Refusal, type Reply } from './http.js';
import type { Call } from './routes/route.js';

let schema: GraphQLSchema | undefined;

/** Runs a query against GitHub's published schema. A field that the fake lacks is `unexpected`. */
export async function serveGraphql({ github, identity, body }: Call): Promise<Reply> {
  if (!identity) throw new Refusal(401, 'This endpoint requires you to be authenticated.');
  schema ??= buildClientSchema(published.json as any, { assumeValid: true });
  const { data, errors } = await graphql({
    schema,
    source: body.query,
    variableValues: body.variables,
    rootValue: graphRoot(github, identity),
    fieldResolver(source, fieldArguments, context, field) {
      if (field.fieldName in source) {
        return defaultFieldResolver(source, fieldArguments, context, field);
      }
      const name = `${field.parentType.name}.${field.fieldName}`;
      github.unexpected.push(`GraphQL ${name}`);
      throw new Error(`The fake GitHub does not have ${name}.`);
    },
  });
  const typed = errors?.map((error) => ({
    type: (error.originalError as GraphError | undefined)?.type,
    ...error.toJSON(),
  }));
  return { status: 200, body: { data, errors: typed } };
}
