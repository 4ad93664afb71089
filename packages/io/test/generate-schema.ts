// Makes plan.schema.json: the shapes come from the tables of fields that validation uses, and the names and
// descriptions from the types beside them.
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { PLAN_FIELDS } from '../../graph/src/plan/fields';

const TYPES = fileURLToPath(new URL('../../graph/src/plan/plan.ts', import.meta.url));

export function generateSchema() {
  const program = ts.createProgram([TYPES], { strict: true, lib: ['lib.es5.d.ts'], types: [] });
  const checker = program.getTypeChecker();
  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(TYPES)));
  const definitions = {};
  const isObject = (type) => type.flags & ts.TypeFlags.Object;

  function withProperties(schema, type) {
    const properties = Object.entries(schema.properties).map(([name, field]) => {
      const property = type.getProperty(name);
      const comment = ts.displayPartsToString(property.getDocumentationComment(checker)).replace(/\s+/g, ' ');
      const described = describe(field, checker.getTypeOfSymbol(property), name);
      return [name, comment === '' ? described : { description: comment, ...described }];
    });
    return { ...schema, properties: Object.fromEntries(properties) };
  }

  function describe(schema, union, field) {
    if (schema === undefined) throw new Error(`What is expected of ${field} has no schema.`);
    if (schema.anyOf) return { anyOf: schema.anyOf.map((choice) => describe(choice, union, field)) };
    const type = (union.isUnion() ? union.types : [union]).find(isObject);
    if (schema.type === 'array') return { ...schema, items: describe(schema.items, type.getNumberIndexType(), field) };
    if (schema.type !== 'object') return schema;
    if (!schema.properties)
      return {
        ...schema,
        additionalProperties: describe(schema.additionalProperties, type.getStringIndexType(), field),
      };
    if (!type.isClassOrInterface()) return withProperties(schema, type);
    const name = type.symbol.name.replace(/^./, (initial) => initial.toLowerCase());
    definitions[name] = withProperties(schema, type);
    return { $ref: `#/definitions/${name}` };
  }

  const plan = checker.getDeclaredTypeOfSymbol(exported.find(({ name }) => name === 'Plan'));
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'netplan plan',
    description:
      'The shape of a plan. Rules that relate its fields, such as known ids and no cycles, are checked by validatePlan.',
    ...withProperties(PLAN_FIELDS.schema, plan),
    definitions,
  };
}
