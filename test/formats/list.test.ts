import { expect, it } from 'vitest';
import schema from '../../schemas/template.schema.json';
import { FORMATS } from '../../src/formats';

it('the schema and the list of formats name the same formats', () => {
  const names = schema.definitions.layout.properties.format.enum;
  expect(Object.entries(FORMATS).map(([key, { name }]) => [key, name])).toEqual(names.map((name) => [name, name]));
});
