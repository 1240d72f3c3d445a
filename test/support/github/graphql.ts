import { schema as published } from '@octokit/graphql-schema';
import {
  buildClientSchema,
  defaultFieldResolver,
  execute,
  parse,
  validate,
  GraphQLError,
  type DocumentNode,
  type GraphQLSchema,
} from 'graphql';
import type { GraphError } from './graph-paging.js';
import { graphRoot } from './graph.js';
import { Refusal, type Reply } from './http.js';
import type { Call } from './routes/route.js';

let schema: GraphQLSchema | undefined;
/** Validating takes longer than answering, and the same few queries come again and again. */
const validQueries = new Map<string, DocumentNode>();

/** Runs a query against GitHub's published schema. A field that the fake lacks is `unexpected`. */
export async function serveGraphql({ github, identity, body }: Call): Promise<Reply> {
  if (!identity) throw new Refusal(401, 'This endpoint requires you to be authenticated.');
  schema ??= buildClientSchema(published.json as any, { assumeValid: true });
  const document = readQuery(schema, body.query);
  if (!('kind' in document)) return { status: 200, body: { errors: document } };
  const { data, errors } = await execute({
    schema,
    document,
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

function readQuery(schema: GraphQLSchema, source: string) {
  if (validQueries.has(source)) return validQueries.get(source)!;
  try {
    const document = parse(source);
    const errors = validate(schema, document);
    if (errors.length > 0) return errors;
    validQueries.set(source, document);
    return document;
  } catch (error) {
    if (error instanceof GraphQLError) return [error];
    throw error;
  }
}
